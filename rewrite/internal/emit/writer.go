// Package emit writes a draft or a plan as a script that foma, hfst-xfst and people can read.
//
// A writer holds the names, sets and comments, and writes a plan. A drafter builds on it, with a plan that has only a tape.
package emit

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A writer numbers symbols as the plan does. After Here come the limit of a
// word whose edges are marks, and then a shield for each symbol.
type writer struct {
	*plan.Plan
	options Options
	// shown has the mark of each flag diacritic that the rules name, if they stand on a lexicon.
	shown []flagMark
	names namer
	notes notes
	// symbolsOf returns the symbols that a name for some pairs holds.
	symbolsOf func(pairs dfa.Set) dfa.Set
	// standsFor has the pairs of each mark or guess of a draft.
	standsFor map[int]dfa.Set
	// limit is the symbol that .#. stands for.
	limit int
	// ever are the symbols that occur anywhere in the cascade, and shielded those that some stage hides.
	ever, shielded dfa.Set
	spellings      map[int]string
	// costs has the length of each spelling in a list, once that is asked for.
	costs   []int
	classes budget.Memo[string, string]
	// mentioned are the symbols that the script spells out.
	mentioned dfa.Set
	// written are those of them that some rule writes.
	written dfa.Set
	// measuring means that text is made only to be measured, and uses nothing.
	measuring bool

	own, used             []*namedSet
	derivedSets           map[[2]string]*namedSet
	definitions           map[string]*definition
	setDefinitions        map[*namedSet]*definition
	ordered               []*definition
	functions             [4]string
	clashMark, centreMark string
}

// A definition is one of the grammar's.
type definition struct {
	twolc.Definition
	body *regex.Expr
	// set is the definition as a named set, if it is one symbol long. Otherwise token stands for it in a vocabulary.
	set, token *namedSet
	vocabulary []*namedSet
	name       string
	// used means that it is defined by its body. One that is redefined has its name for a draft's reading of it.
	used, redefined bool
}

func newWriter(c *plan.Plan, options Options) *writer {
	w := blankWriter(c, options)
	for _, stage := range c.Stages {
		w.shielded = w.shielded.Or(w.shields(stage))
	}
	w.ever = w.withShields(c.Present(len(c.Stages)), w.shielded)
	w.readNames()
	return w
}

func blankWriter(c *plan.Plan, options Options) *writer {
	w := &writer{
		Plan: c, options: options, names: namer{map[string]bool{"0": true, "define": true, "regex": true, "read": true}}, notes: collectNotes(c.Grammar), limit: c.Edge(),
		spellings: map[int]string{}, derivedSets: map[[2]string]*namedSet{}, definitions: map[string]*definition{}, setDefinitions: map[*namedSet]*definition{},
		symbolsOf: c.Symbols,
	}
	if c.Framed {
		w.limit = c.Space.Here + 1
	}
	for _, symbol := range slices.Concat(options.Reserved, []string{options.Onto}, sparse.SymbolsOf(c.Pairs)) {
		w.names.taken[symbol] = true
	}
	w.markFlags()
	return w
}

// readNames takes over the sets and definitions of the grammar.
func (w *writer) readNames() {
	w.ownSets()
	for i, source := range w.Definitions {
		d := &definition{Definition: source, body: w.Translate(source.Body, w.Skipped), name: w.names.claim(kept(source.Name), kept(source.Name)+"Pattern")}
		d.token = &namedSet{name: d.name}
		if d.body.Op == regex.Letters {
			d.body = w.Pool.Letters(w.symbolsOf(d.body.Set.And(dfa.Below(w.Edge() + 1))))
			d.set, d.token.symbols, w.setDefinitions[d.token] = d.token, w.withShields(d.body.Set, w.shielded), d
		}
		d.vocabulary = w.gather([]*namedSet{d.token}, []*syntax.Expr{w.Tree.Definitions[i].Body}, nil)
		w.definitions[source.Name], w.ordered = d, append(w.ordered, d)
	}
}

func (w *writer) useDefinition(d *definition) string {
	d.used = d.used || !w.measuring
	return d.name
}

func (w *writer) shield(symbol int) int { return w.Space.Here + 2 + symbol }

// withShields adds the shields of those symbols that are among the hidden ones.
func (w *writer) withShields(symbols, hidden dfa.Set) dfa.Set {
	for symbol := range symbols.And(hidden).All() {
		symbols = symbols.With(w.shield(symbol))
	}
	return symbols
}

// spelling returns a symbol as the script writes it.
func (w *writer) spelling(symbol int) string {
	if _, ok := w.spellings[symbol]; !ok {
		w.spellings[symbol] = w.invent(symbol)
	}
	return w.spellings[symbol]
}

// symbol is spelling for text that goes into the script.
func (w *writer) symbol(symbol int) string {
	if !w.measuring {
		w.mentioned = w.mentioned.With(symbol)
	}
	return w.spelling(symbol)
}

func (w *writer) invent(symbol int) string {
	switch {
	case symbol == w.limit:
		return ".#."
	case symbol == w.Space.Here:
		return w.names.claim("Here", "ThisPlace")
	case symbol > w.Space.Here:
		return w.mark(w.describe(symbol-w.shield(0)), "exempt")
	case symbol == w.Edge():
		return w.mark("edge", "0")
	case w.IsMark(symbol):
		return w.mark(sparse.Show(w.Pairs[symbol].Upper), sparse.Show(w.Pairs[symbol].Lower))
	}
	return w.spellShown(w.Text(symbol))
}

func (w *writer) describe(symbol int) string {
	if w.IsMark(symbol) {
		return unquoted(w.spelling(symbol))
	}
	return w.Text(symbol)
}

func (w *writer) mark(from, to string) string {
	return quote(w.names.claimSymbol(from + xfst.MarkSign + to))
}

func (w *writer) clash() string {
	if w.clashMark == "" {
		w.clashMark = w.mark("rules", "clash")
	}
	return w.clashMark
}

// The names that filters with exceptions are written with. Each needs those before it.
const (
	restName = iota
	neverFunction
	onlyFunction
	exactlyFunction
)

func (w *writer) function(kind int) string {
	for i, name := range []string{"Rest", "Never", "Only", "Exactly"}[:kind+1] {
		if w.functions[i] == "" {
			w.functions[i] = w.names.claim(name, name+"There")
		}
	}
	return w.functions[kind]
}
