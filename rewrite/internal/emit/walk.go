package emit

// This file writes automata as they are, in text that grows only in step with their size.

import (
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A walker writes a script that tries all pairs, and keeps the strings that some automata accept.
type walker struct {
	*writer
	// letters are the pairs, and states the marks for the states of the largest automaton.
	letters dfa.Set
	states  []string
	// pairName and stateName are the names of those two sets.
	pairName, stateName string
}

// WriteWalks returns the script for a grammar of which only the pairs, names and comments count. Each rule has a minimal automaton instead.
func WriteWalks(tape *plan.Tape, automata []*dfa.DFA, options Options) Script {
	w := &walker{writer: blankWriter(&plan.Plan{Tape: tape}, options), letters: dfa.Below(tape.Edge()).Without(twolc.UnknownLetter)}
	w.pairName, w.stateName = w.names.claim("Pair"), w.names.claim("State")
	for _, d := range automata {
		for len(w.states) < d.States()-1 {
			w.states = append(w.states, w.mark("at", strconv.Itoa(len(w.states)+1)))
		}
	}
	// The choice of pairs refuses unknown symbols, but does not say which are found in a word.
	var steps []Step
	if options.Alphabet != nil && len(options.Alphabet.Unread) > 0 {
		steps = w.gate()
	}
	steps = append(steps, w.choosing())
	for i, d := range automata {
		steps = append(steps, w.walk(w.Rules[i], d))
	}
	steps = append(steps, w.spelledPairs()...)

	var text paragraphs
	text.add(Remark("No short rules were found for these tables, so the script works as they do. It tries every pair for each symbol, with a mark for each change. " +
		"Each table then keeps the strings that have a walk through its states, which are numbered anew."))
	text.add(w.ontoPreamble()...)
	text.add(w.notes.take(preamble)...)
	text.section("Notes on the alphabet", w.notes.take(alphabet))
	if len(w.states) > 0 && !w.letters.IsEmpty() {
		pairs, _ := w.write(cover{rest: w.letters})
		text.section("Sets", []string{define(w.pairName, row{text: pairs}), define(w.stateName, row{text: strings.Join(w.states, " |"+soft)})})
	}
	chain := w.addSteps(&text, steps)
	text.section("Notes on what the script does without", w.leftoverNotes())
	text.add(w.ending(chain)...)
	script := Script{Body: strings.Join(text, "\n\n") + "\n", Steps: steps}
	for letter := range w.letters.All() {
		if script.Suspects = append(script.Suspects, sparse.Uppers(w.Pairs[letter:letter+1])); w.IsMark(letter) {
			script.Guesses = append(script.Guesses, Invention{Symbol: unquoted(w.spelling(letter)), Rejects: true})
		}
	}
	for _, state := range w.states {
		script.Marks = append(script.Marks, Invention{Symbol: unquoted(state), Rejects: true})
	}
	return script
}

// side writes one side of a pair.
func (w *walker) side(symbol string) string {
	if symbol == sparse.Epsilon {
		return "0"
	}
	return w.spellShown(symbol)
}

func (w *walker) choosing() Step {
	var choices []string
	for letter := range w.letters.All() {
		if choices = append(choices, w.symbol(letter)); w.IsMark(letter) {
			choices[len(choices)-1] = w.side(w.Pairs[letter].Upper) + ":" + w.symbol(letter)
		}
	}
	if choices == nil {
		choices = []string{"0"}
	}
	step := w.step("AnyPair", "Each symbol may become any of its pairs.", row{text: "[" + strings.Join(choices, " |"+soft) + "]*"})
	step.Blind = 1
	return step
}

// walk returns the filter for one automaton. It puts a state between any two pairs, keeps what has only the automaton's moves, and takes the states out.
func (w *walker) walk(rule *twolc.Rule, d *dfa.DFA) Step {
	name := w.nameFor("", rule.Name, []*twolc.Rule{rule})
	step := Step{Name: name, Rules: []*twolc.Rule{rule}, Filters: true, comments: w.introduce([]*twolc.Rule{rule}), Text: define(name, row{text: `\?`})}
	if d.IsEmpty() {
		return step
	}
	var moves []row
	var finals []string
	for state := int32(1); int(state) < d.States(); state++ {
		if ways := w.waysFrom(d, state); ways != nil {
			moves = append(moves, row{text: w.states[state-1] + " [" + strings.Join(ways, " |"+soft) + "]"})
		}
		if d.Final(state) {
			finals = append(finals, w.states[state-1])
		}
	}
	if moves == nil {
		step.Text = define(name, row{text: "0"})
		return step
	}
	movesName, move := w.names.claim(clipName(name, longestName-len("Moves"))+"Moves"), w.pairName+" "+w.stateName
	step.Text = define(movesName, separated(moves, " |")...) + "\n" + define(name,
		row{text: "[[" + w.states[d.Start()-1] + " [" + move + "]* &" + soft + "?* [" + strings.Join(finals, " |"+soft) + "]]"},
		row{lead: "- ", text: "$[" + w.stateName + " " + move + " - " + movesName + "]"},
		row{lead: ".o. ", text: "[" + w.pairName + " | [" + w.stateName + " .x. 0]]*].l"})
	return step
}

// waysFrom returns, for each state that one leads to, the pairs that lead there and its mark.
func (w *walker) waysFrom(d *dfa.DFA, state int32) (ways []string) {
	for rest := dfa.SetWhere(w.Edge(), func(letter int) bool { return d.Step(state, letter) != dfa.Dead }); !rest.IsEmpty(); {
		target := d.Step(state, rest.First())
		alike := dfa.SetWhere(w.Edge(), func(letter int) bool { return d.Step(state, letter) == target })
		text := w.list(alike)
		if others := w.letters.Minus(alike); others.IsEmpty() {
			text = w.pairName
		} else if others.Len()+1 < alike.Len() {
			text = "[" + w.pairName + " - " + w.list(others) + "]"
		}
		ways, rest = append(ways, text+" "+w.states[target-1]), rest.Minus(alike)
	}
	return ways
}

func (w *walker) spelledPairs() []Step {
	var rows []row
	for letter := range w.letters.All() {
		if !w.Pairs[letter].IsCopy() {
			rows = append(rows, row{text: w.symbol(letter) + " -> " + w.side(w.Pairs[letter].Lower)})
		}
	}
	if rows == nil {
		return nil
	}
	return []Step{w.lastStep(rows, true)}
}
