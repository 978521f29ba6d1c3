package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A tape says how each letter of a finished word looks at some point of the script.
// The search makes many, so those of one layout share their tables.
type tape struct {
	// unmade and spelled have, for each letter, its symbol or dfa.Skip before and after it is made.
	unmade, spelled []int
	// done are the letters that have been made, and guessed those that stand under a guess.
	done, guessed dfa.Set
	// missable are the letters whose guess a word may have gone without.
	missable dfa.Set
	// beforeGuess is the tape that the latest guesses met, or nil. Hidden are the symbols that they replaced, counted from dfa.Skip.
	beforeGuess *tape
	hidden      dfa.Set
}

func (t *tape) symbol(letter int) int {
	if t.done.Has(letter) {
		return t.spelled[letter]
	}
	return t.unmade[letter]
}

// exposed returns those of some letters in whose place a guess may wrongly stand.
func (t *tape) exposed(letters dfa.Set) dfa.Set {
	var exposed dfa.SetBuilder
	for letter := range letters.All() {
		for at := t; at.beforeGuess != nil; at = at.beforeGuess {
			if at.hidden.Has(at.beforeGuess.symbol(letter) - dfa.Skip) {
				exposed.Add(letter)
				break
			}
		}
	}
	return exposed.Take()
}

// doneBeforeGuess returns the letters that had been made when a guessed letter was guessed.
func (t *tape) doneBeforeGuess(letter int) dfa.Set {
	for t.guessed.Has(letter) {
		t = t.beforeGuess
	}
	return t.done
}

// untouched returns the first tape of a script with some marks.
func (p *Planner) untouched(marks []int) tape {
	t := tape{unmade: p.resting, spelled: make([]int, len(p.pair))}
	p.spell(t, marks, p.changing)
	return t
}

// spell gives some letters their marks on a tape, and on all that share its tables.
func (p *Planner) spell(t tape, marks []int, letters dfa.Set) {
	for letter := range letters.All() {
		if t.spelled[letter] = marks[p.pair[letter]]; t.spelled[letter] == dfa.None {
			t.spelled[letter] = p.plain(p.pair[letter])
		}
	}
}

// after returns the tape once some letters are made.
func (t tape) after(made dfa.Set) tape {
	t.done, t.guessed = t.done.Or(made), t.guessed.Minus(made)
	return t
}

func (t tape) guessing(guesses []guess) tape {
	if guesses == nil {
		return t
	}
	var hidden []int
	t.beforeGuess, t.unmade = new(t), slices.Clone(t.unmade)
	for _, g := range guesses {
		for letter := range g.letters.All() {
			hidden, t.unmade[letter] = append(hidden, t.beforeGuess.symbol(letter)-dfa.Skip), g.symbol
		}
		t.guessed, t.missable = t.guessed.Or(g.letters), t.missable.Or(g.letters)
	}
	t.hidden = dfa.SetOf(hidden...)
	return t
}

// tapes returns the tape before each step, and after the last.
func (p *Planner) tapes(l *layout) []tape {
	tapes := append(make([]tape, 0, len(l.steps)+1), p.untouched(l.marks))
	for i, st := range l.steps {
		tapes = append(tapes, tapes[i].after(st.made()).guessing(st.guesses))
	}
	return tapes
}

// A scene is what one step sees.
type scene struct {
	tape
	// made are the letters that the step makes. Fed has them for each side that sees them made.
	made dfa.Set
	fed  [2]dfa.Set
	// shown are the letters that stand under their own marks, on either side and at the centre.
	shown plan.Needs
	pair  []int
}

func (p *Planner) scene(t tape, made dfa.Set, feeding plan.Feeding) *scene {
	s := &scene{tape: t, made: made, pair: p.pair}
	for _, side := range bothSides {
		if feeding.Feeds(side) {
			s.fed[side] = made
		}
	}
	return s
}

func (p *Planner) scenes(l *layout) []*scene {
	tapes := p.tapes(l)
	scenes := make([]*scene, len(l.steps))
	for k, st := range l.steps {
		scenes[k] = p.scene(tapes[k], st.made(), st.feeding)
	}
	return scenes
}

// symbol returns what a letter looks like at the centre.
func (s *scene) symbol(letter int) int {
	if s.shown[plan.Earlier].Has(letter) {
		return s.pair[letter]
	}
	return s.tape.symbol(letter)
}

// beside returns what a letter looks like in a context.
func (s *scene) beside(side regex.Side, letter int) int {
	switch {
	case s.shown[side].Has(letter):
		return s.pair[letter]
	case s.fed[side].Has(letter):
		return s.spelled[letter]
	}
	return s.tape.symbol(letter)
}

// appendView appends beside for all letters.
func (s *scene) appendView(symbols []int, side regex.Side) []int {
	symbols = append(symbols, s.unmade...)
	view := symbols[len(symbols)-len(s.unmade):]
	for letter := range s.done.Or(s.fed[side]).All() {
		view[letter] = s.spelled[letter]
	}
	for letter := range s.shown[side].All() {
		view[letter] = s.pair[letter]
	}
	return symbols
}

// revealing returns the scene with the needed letters under their marks.
func (s *scene) revealing(n plan.Needs) *scene {
	shown, earlier := *s, n[plan.Earlier]
	shown.shown = s.shown.Or(n).Or(plan.Needs{earlier, earlier})
	shown.tape, shown.made = s.after(earlier), s.made.Minus(earlier)
	return &shown
}
