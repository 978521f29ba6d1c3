package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A tape says how each letter of a finished word looks at some point of the script.
type tape struct {
	// symbols has, for each letter, its symbol or dfa.Skip.
	symbols []int
	// done are the letters that have been made, and guessed those that stand under a guess.
	done, guessed dfa.Set
	// exposed are the letters in whose place a guess may wrongly stand.
	exposed dfa.Set
	// missable are the letters whose guess a word may have gone without.
	missable dfa.Set
}

func (t tape) clone() tape {
	t.symbols = slices.Clone(t.symbols)
	return t
}

// A scene is what one step sees.
type scene struct {
	tape
	// sides is what the contexts see. With // or \\, one of them is the tape after the step.
	sides regex.View
	// made are the letters that the step makes.
	made dfa.Set
}

// A role says what a task must do at a letter.
type role int

const (
	// ignored letters are not the task's to change.
	ignored role = iota
	// tested letters are changed, or caught, just where the rule holds.
	tested
	// spared letters look like tested ones, but must be left alone.
	spared
	// missed letters should be caught, but cannot be seen.
	missed
)

// A reach is what a task acts on in a scene.
type reach struct {
	// changed are the symbols of its heads, and caught those that it turns into a clash.
	changed, caught dfa.Set
	// watched are the letters that it must catch here.
	watched dfa.Set
	// mistaken are the letters in whose place it may meet a wrong guess, or the lack of a right one.
	mistaken dfa.Set
}

func (p *problem) reach(t *task, s *scene) (r reach) {
	r.watched = t.watched.Minus(s.made)
	for head := range t.heads.All() {
		if symbol := s.symbols[head]; symbol != dfa.Skip {
			r.changed = r.changed.With(symbol)
		}
		if s.guessed.Has(head) {
			r.mistaken = r.mistaken.Or(p.rivals(head).And(s.exposed))
		} else if !s.missable.IsEmpty() && !t.inserts {
			r.mistaken = r.mistaken.Or(p.rivals(head).And(s.missable))
		}
		// A guess that should have been made and was not has left the default.
		if resting := p.Resting[p.pair[head]]; s.guessed.Has(head) && t.forbids.Minus(t.deferred).Has(resting) {
			r.watched = r.watched.With(resting)
		}
	}
	for letter := range r.watched.All() {
		if symbol := s.symbols[letter]; symbol != dfa.Skip && !r.changed.Has(symbol) {
			r.caught = r.caught.With(symbol)
		}
	}
	return r
}

func (p *problem) role(t *task, s *scene, r reach, letter int) role {
	symbol, isDone := s.symbols[letter], s.done.Has(letter)
	switch {
	case t.heads.Has(letter), r.caught.Has(symbol) && t.forbids.Has(letter):
		return tested
	case r.watched.Has(letter) && (isDone || t.heads.IsEmpty()):
		return missed
	case r.caught.Has(symbol):
		return spared
	case r.mistaken.Has(letter) && (!isDone || !r.changed.Has(symbol)):
		return tested
	case !r.changed.Has(symbol):
		return ignored
	case isDone:
		return spared
	case t.forbids.Has(letter):
		return tested
	case !t.heads.Meets(p.letters[p.pair[letter]]):
		return tested
	case s.made.Has(letter), t.optional:
		// Another rule makes the same pair, and no harm is done if this one does too.
		return ignored
	}
	return spared
}

// An exercise is a sample as a scene shows it.
type exercise struct {
	sample
	task  *task
	tests []test
	sides [2][]int
	want  bool
	// hopeless means that no reading can be right.
	hopeless bool
}

// exercise returns what a sample asks of a task, if anything.
func (p *problem) exercise(t *task, tests []test, s *scene, r reach, x sample) (e exercise, asks bool) {
	e = exercise{sample: x, task: t, tests: tests}
	from, to := x.at, x.at+1
	if x.gap || t.heads.Has(x.word[x.at]) && s.symbols[x.word[x.at]] == dfa.Skip {
		from, to = gapAround(s, x.word, x.at)
		asks = p.askOfGap(t, s, &e, from, to)
	} else {
		role := p.role(t, s, r, x.word[x.at])
		e.want = role != spared && p.words.Holds(t.truth, x.word[:from], x.word[to:])
		e.hopeless, asks = role == missed, role != ignored && (role != missed && !t.deferred.Has(x.word[x.at]) || e.want == (role == missed))
	}
	if asks {
		e.sides = [2][]int{p.seen(s.sides[regex.Left], regex.FromFarEnd(x.word[:from], regex.Right)), p.seen(s.sides[regex.Right], x.word[to:])}
	}
	return e, asks
}

// seen returns the symbols of some letters, and then the edge.
func (p *problem) seen(view []int, letters []int) []int {
	symbols := make([]int, 0, len(letters)+1)
	for _, letter := range letters {
		if view[letter] != dfa.Skip {
			symbols = append(symbols, view[letter])
		}
	}
	return append(symbols, p.Edge())
}

// gapAround returns the run of invisible letters at a position.
func gapAround(s *scene, word []int, at int) (from, to int) {
	for from = at; from > 0 && s.symbols[word[from-1]] == dfa.Skip; from-- {
	}
	for to = at; to < len(word) && s.symbols[word[to]] == dfa.Skip; to++ {
	}
	return from, to
}

// askOfGap says whether an insertion must apply between two symbols of the tape.
func (p *problem) askOfGap(t *task, s *scene, e *exercise, from, to int) (asks bool) {
	inside := dfa.SetOf(e.word[from:to]...)
	for at := from; at < to; at++ {
		if t.heads.Has(e.word[at]) {
			e.want = p.words.Holds(t.truth, e.word[:at], e.word[at+1:])
			// Beside a symbol that is gone, nothing says which comes first, and a gap takes one insertion.
			others := dfa.SetOf(slices.Concat(e.word[from:at], e.word[at+1:to])...)
			e.hopeless = others.Meets(p.crowding(s))
			return true
		}
	}
	if inside.And(s.made).Meets(p.lettersOf(p.pairsOf(t.heads))) {
		return false
	}
	for at := from; at <= to && !e.want; at++ {
		e.want = p.words.Holds(t.truth, e.word[:at], e.word[at:])
	}
	return true
}

// crowding returns the letters that may not share a gap with one that the step inserts.
func (p *problem) crowding(s *scene) dfa.Set {
	return dfa.SetWhere(len(p.pair), func(letter int) bool {
		return s.symbols[letter] == dfa.Skip && (s.done.Has(letter) || s.made.Has(letter))
	})
}
