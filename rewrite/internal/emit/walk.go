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

// A walker writes filters that keep the strings which some automata accept.
type walker struct {
	*writer
	// letters are the symbols for pairs, and states the marks for the states of the largest automaton so far.
	letters dfa.Set
	states  []string
	// pairName and stateName are the names of those two sets.
	pairName, stateName string
	// columnNames has those that were given, by their letters.
	columnNames map[string]string
}

// walker returns one for strings of some symbols. No table reads an unknown one.
func (w *writer) walker(symbols dfa.Set) *walker {
	return &walker{writer: w, letters: symbols.Without(twolc.UnknownLetter), pairName: w.names.claim("Pair"), stateName: w.names.claim("State"), columnNames: map[string]string{}}
}

// sets defines the two that the walks so far have named.
func (w *walker) sets() []string {
	if len(w.states) == 0 || w.letters.IsEmpty() {
		return nil
	}
	pairs, _ := w.write(w.cover(w.letters, w.ever.Or(w.letters), w.own, false))
	return []string{define(w.pairName, row{text: pairs}), define(w.stateName, row{text: strings.Join(w.states, " |"+soft)})}
}

func (w *walker) inventions() (marks []Invention) {
	for _, state := range w.states {
		marks = append(marks, Invention{Symbol: unquoted(state), Rejects: true})
	}
	return marks
}

// WriteWalks returns a script that tries all pairs, for a grammar each of whose rules is a table.
func WriteWalks(tape *plan.Tape, options Options) Script {
	w := blankWriter(&plan.Plan{Tape: tape}, options).walker(dfa.Below(tape.Edge()))
	// The choice of pairs refuses unknown symbols, but does not say which are found in a word.
	var steps []Step
	if options.Alphabet != nil && len(options.Alphabet.Unread) > 0 {
		steps = w.gate()
	}
	steps = append(steps, w.choosing())
	for _, rule := range w.Rules {
		steps = append(steps, w.walk(rule, rule.Variants[0].Table, ""))
	}
	steps = append(steps, w.spelledPairs()...)

	var text paragraphs
	text.add(Remark("No short rules were found for these tables, so the script works as they do. It tries every pair for each symbol, with a mark for each change. " +
		"Each table then keeps the strings that have a walk through its states, which are numbered anew."))
	text.add(w.ontoPreamble()...)
	text.add(w.notes.take(preamble)...)
	text.section("Notes on the alphabet", w.notes.take(alphabet))
	text.section("Sets", w.sets())
	chain := w.addSteps(&text, steps)
	text.section("Notes on what the script does without", w.leftoverNotes())
	text.add(w.ending(chain)...)
	script := Script{Body: strings.Join(text, "\n\n") + "\n", Steps: steps, Marks: w.inventions()}
	for letter := range w.letters.All() {
		if script.Suspects = append(script.Suspects, sparse.Uppers(w.Pairs[letter:letter+1])); w.IsMark(letter) {
			script.Guesses = append(script.Guesses, Invention{Symbol: unquoted(w.spelling(letter)), Rejects: true})
		}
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

// walk returns the filter for one minimal automaton. It puts a state between any two pairs, keeps what has only the automaton's moves, and takes the states out.
func (w *walker) walk(rule *twolc.Rule, d *dfa.DFA, prefix string) Step {
	for len(w.states) < d.States()-1 {
		w.states = append(w.states, w.mark("at", strconv.Itoa(len(w.states)+1)))
	}
	name := w.nameFor(prefix, rule.Name, []*twolc.Rule{rule})
	step := Step{Name: name, Rules: []*twolc.Rule{rule}, Filters: true, comments: w.introduce([]*twolc.Rule{rule}), Text: define(name, row{text: `\?`})}
	if d.IsEmpty() {
		return step
	}
	var moves []row
	var finals []string
	columns, definitions := w.columnsOf(d)
	for state := int32(1); int(state) < d.States(); state++ {
		if ways := w.waysFrom(d, state, columns); ways != nil {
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
	step.Text = strings.Join(append(definitions, define(movesName, separated(moves, " |")...)), "\n") + "\n" + define(name,
		row{text: "[[" + w.states[d.Start()-1] + " [" + move + "]* &" + soft + "?* [" + strings.Join(finals, " |"+soft) + "]]"},
		row{lead: "- ", text: "$[" + w.stateName + " " + move + " - " + movesName + "]"},
		row{lead: ".o. ", text: "[" + w.pairName + " | [" + w.stateName + " .x. 0]]*].l"})
	return step
}

// A column is letters that an automaton treats alike, by one of them. Its terms are a name, or a short list.
type column struct {
	letter int
	terms  []string
}

// longestColumn is the longest list that is repeated for each state. A longer one gets a name.
const longestColumn = 16

// columnsOf returns the columns of an automaton, and the definitions of the names that no earlier one has.
func (w *walker) columnsOf(d *dfa.DFA) (columns []column, definitions []string) {
	for rest := w.letters; !rest.IsEmpty(); {
		first := rest.First()
		alike := dfa.SetWhere(w.Space.Here, func(letter int) bool { return rest.Has(letter) && d.Alike(letter, first) })
		if key := alike.Key(); w.columnNames[key] == "" && alike.Len() > 1 && w.cost(alike) > longestColumn {
			text, isName := w.write(w.cover(alike, w.letters, w.own, true))
			if w.columnNames[key] = text; !isName {
				w.columnNames[key] = w.names.claim("Column" + strconv.Itoa(len(w.columnNames)))
				definitions = append(definitions, define(w.columnNames[key], row{text: text}))
			}
		}
		c := column{first, []string{w.columnNames[alike.Key()]}}
		if c.terms[0] == "" {
			c.terms = nil
			for letter := range alike.All() {
				c.terms = append(c.terms, w.symbol(letter))
			}
		}
		columns, rest = append(columns, c), rest.Minus(alike)
	}
	return columns, definitions
}

// waysFrom returns, for each state that one leads to, the columns that lead there and its mark.
func (w *walker) waysFrom(d *dfa.DFA, state int32, columns []column) (ways []string) {
	done := dfa.SetOf(int(dfa.Dead))
	for _, c := range columns {
		target := d.Step(state, c.letter)
		if done.Has(int(target)) {
			continue
		}
		var leading, others []string
		for _, other := range columns {
			if d.Step(state, other.letter) == target {
				leading = append(leading, other.terms...)
			} else {
				others = append(others, other.terms...)
			}
		}
		text := choice(leading)
		if others == nil {
			text = w.pairName
		} else if len(others)+1 < len(leading) {
			text = "[" + w.pairName + " - " + choice(others) + "]"
		}
		ways, done = append(ways, text+" "+w.states[target-1]), done.With(int(target))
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
