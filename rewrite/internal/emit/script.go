package emit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// Options adjust a script.
type Options struct {
	// Onto names a network that stands first in the chain, or is empty.
	Onto string
	// Reserved are symbols, beyond the grammar's, that no name or mark may be spelled as.
	Reserved []string
	// Respelled has the pieces of each symbol that foma would find in a typed word, where the grammar does not.
	Respelled map[string][]string
	// WhyDropped says in a clause why the script does without a rule.
	WhyDropped func(*twolc.Rule) string
	// WhyNeedless says so for a context or an exception.
	WhyNeedless string
	// Alphabet, if not nil, has the only symbols that a word may hold.
	Alphabet *Alphabet
	// FromTables means that the rules are those of tables, several to a name. Their definitions are long and seldom read, so they all come first.
	FromTables bool
}

// An Alphabet has the symbols that are read, and those that are found in a word and then refused.
type Alphabet struct{ Read, Unread []string }

// A Script is the text of a draft or a plan, but for the header that says whether it was proved.
type Script struct {
	Body  string
	Steps []Step
	// Marks and Guesses are the symbols that it invents.
	Marks, Guesses []Invention
	// Suspects are inputs that are likely to need a filter.
	Suspects [][]string
}

// An Invention is a symbol, with the rule that needs it and an input that shows so. Either may be nil.
type Invention struct {
	Symbol  string
	Watcher *twolc.Rule
	Input   []string
	// Rejects means that it serves a filter, whose word is its word too.
	Rejects bool
	// Outputs may be two that the grammar gives Input.
	Outputs [][]string
}

// Write returns the script for a plan.
func Write(c *plan.Plan, options Options) Script {
	w := newWriter(c, options)
	var steps []Step
	for k := range len(c.Stages) + 1 {
		if steps = append(steps, w.filterSteps(k)...); k < len(c.Stages) {
			steps = append(steps, w.stageStep(k))
		}
	}
	steps = append(steps, w.closing()...)
	steps = append(w.opening(w.StandIns(false)), steps...)
	definitions := w.defineDefinitions(w.Present(len(w.Stages)))
	derived := w.defineDerived()
	own := w.defineOwn()
	functions := w.defineFunctions()
	steps = slices.Concat(w.gate(), w.respelling(), w.declaration(), w.reservation(), steps)

	var text paragraphs
	text.add(w.legend())
	text.add(w.ontoPreamble()...)
	text.add(w.notes.take(preamble)...)
	text.section("Notes on the alphabet", w.notes.take(alphabet))
	text.section("Sets", own)
	text.section("Sets by what their members start or end up as", derived)
	text.section("Definitions", definitions)
	text.section("Functions for filters", functions)
	chain := w.addSteps(&text, steps)
	text.section("Notes on sets and definitions that the script does without", w.leftoverNotes())
	text.add(w.ending(chain)...)
	script := Script{Body: strings.Join(text, "\n\n") + "\n", Steps: steps}
	w.listInventions(&script)
	return script
}

// addSteps writes the steps, and the rules that need none. It returns the lines of the chain: a step, or those of one process.
func (w *writer) addSteps(text *paragraphs, steps []Step) (chain []string) {
	if len(*text) > 0 && len(steps) > 0 {
		text.heading("Rules, in the order in which they apply")
	}
	for i, step := range steps {
		if !step.Slip {
			text.add(append(step.comments, step.Text)...)
		}
		if last := len(chain) - 1; w.options.FromTables && i > 0 && step.continues(steps[i-1]) && width(chain[last]+step.Name) < lineWidth-2*len("  .o. ") {
			chain[last] += " .o. " + step.Name
		} else {
			chain = append(chain, step.Name)
		}
	}
	w.listDropped(text, steps)
	return chain
}

// leftoverNotes returns the comments that nothing has taken, but for those on the definitions of tables, which nobody wrote.
func (w *writer) leftoverNotes() []string {
	for _, definition := range w.Definitions {
		if w.options.FromTables {
			w.notes.take(definition.From)
		}
	}
	return w.notes.rest()
}

func (w *writer) listInventions(script *Script) {
	guessed := w.Guessed()
	for symbol := range w.mentioned.Or(guessed).All() {
		switch invention := (Invention{Symbol: unquoted(w.spelling(symbol)), Watcher: w.Watchers[symbol]}); {
		case guessed.Has(symbol):
			script.Guesses = append(script.Guesses, invention)
		case strings.Contains(invention.Symbol, xfst.MarkSign) && (symbol > w.Space.Here || w.IsMark(symbol)):
			script.Marks = append(script.Marks, invention)
		}
	}
	for _, f := range w.Filters {
		pairs := slices.DeleteFunc(slices.Clone(f.Example), func(letter int) bool { return letter >= w.Edge() })
		script.Suspects = append(script.Suspects, sparse.Uppers(sparse.Spelled(w.Pairs, pairs)))
	}
	for symbol := range w.Leftovers.Or(w.StandIns(false)).All() {
		script.Suspects = append(script.Suspects, []string{w.Text(symbol)})
	}
	if w.clashMark != "" {
		script.Marks = append(script.Marks, Invention{Symbol: unquoted(w.clashMark), Rejects: true})
	}
	script.Marks = append(script.Marks, w.centreInvention()...)
}

// centreInvention returns the mark that the functions for filters have, if those are defined.
func (w *writer) centreInvention() []Invention {
	if w.centreMark == "" {
		return nil
	}
	return []Invention{{Symbol: unquoted(w.centreMark), Rejects: true}}
}

func unquoted(spelling string) string { return strings.Trim(spelling, `"`) }

type paragraphs []string

func (p *paragraphs) add(lines ...string) {
	if text := strings.Join(lines, "\n"); text != "" {
		*p = append(*p, text)
	}
}

func (p *paragraphs) heading(title string) { p.add("# ---- " + title + " ----") }

func (p *paragraphs) section(title string, lines []string) {
	if len(lines) > 0 {
		p.heading(title)
		p.add(lines...)
	}
}

// chained returns a statement that composes the names.
func chained(statement string, names []string) string {
	if len(names) == 0 {
		return statement + " ?* ;"
	}
	if line := statement + " " + strings.Join(names, " .o. ") + " ;"; width(line) <= lineWidth {
		return line
	}
	return statement + " " + strings.Join(names, "\n  .o. ") + " ;"
}

func (w *writer) legend() string {
	for symbol := range w.Present(len(w.Stages)).All() {
		if w.IsMark(symbol) && symbol < w.Edge() {
			pair := w.Pairs[symbol]
			return Remark(fmt.Sprintf("A symbol such as %s is a mark. It stands for the pair %s until the last step, so that later rules can see both sides of the change.",
				w.spelling(symbol), sparse.Text(pair)))
		}
	}
	return ""
}

func (w *writer) listDropped(text *paragraphs, steps []Step) {
	first := true
	for _, rule := range w.Rules {
		// Nobody wrote the rules of a table, so none is missed while another stands for the table.
		standsFor := func(other *twolc.Rule) bool {
			return other == rule || w.options.FromTables && w.Position(other) == w.Position(rule) && w.notes[rule.From] == nil
		}
		if slices.ContainsFunc(steps, func(step Step) bool { return slices.ContainsFunc(step.Rules, standsFor) && !step.guesses }) {
			if w.options.FromTables {
				w.notes.takeRule(rule)
			}
			continue
		}
		if first {
			text.heading("Rules that need no step of their own")
		}
		first = false
		text.add(append(w.introduce([]*twolc.Rule{rule}), "# Left out: "+w.options.WhyDropped(rule)+"."+w.quotation(rule))...)
	}
}

// quotation goes on with a comment by saying what a rule said. A table is too long for that.
func (w *writer) quotation(rule *twolc.Rule) string {
	if rule.IsTable() {
		return ""
	}
	text := " It said:"
	for line := range strings.Lines(w.Compiled.Text(syntax.Span{From: rule.Centre.From, To: rule.To})) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '!' {
			text += "\n#     " + line
		}
	}
	return text
}
