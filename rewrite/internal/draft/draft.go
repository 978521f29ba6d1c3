package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A Draft is a script over the symbols of a tape, before it has names and a layout.
type Draft struct {
	*plan.Tape
	Steps []*Step
	// Marks are the symbols that the script invents, in the order in which it first writes them.
	Marks []*Mark
	// Clash is the symbol that dooms a word.
	Clash int
	// Refused are the symbols that no input may hold, and Rejected those that may not be left in the end.
	Refused, Rejected dfa.Set
	// Sieves come after the filter for those.
	Sieves []Sieve
	// Defaults are the changes of the last step, and Last the symbols that it may meet.
	Defaults []Change
	Last     dfa.Set
	// Natural returns the symbols that stand for some pairs, if each is taken for the pair that it is named after.
	Natural func(pairs dfa.Set) dfa.Set
	// DependsOn has the rules whose changes each rule must see.
	DependsOn map[*twolc.Rule][]*twolc.Rule
	// Suspects are inputs that are likely to need a filter.
	Suspects [][]string
}

// A Step is one parallel rule.
type Step struct {
	Parts           []*Part
	Feeding         plan.Feeding
	Optional, Guess bool
	// Slip means that it is there for a slip of a table, and Spells that it only says what a mark becomes.
	Slip, Spells bool
	// Present has the symbols that each side of a context may meet.
	Present [2]dfa.Set
}

// A Part is what one rule does in a step. Its Rule is nil for free variation.
type Part struct {
	Rule    *twolc.Rule
	Clauses []Clause
	// Dropped are the offsets of the contexts and exceptions that it does without.
	Dropped []int
	// Confirms means that it acts on a guess, Catches that it only dooms words, and Undoes that it takes its rule's changes back.
	Confirms, Catches, Undoes bool
	// Read returns one of the grammar's expressions as the part reads it. It is nil in a step of guesses.
	Read func(e *regex.Expr, side regex.Side) *regex.Expr
}

// A Clause is changes that share their sites.
type Clause struct {
	Changes []Change
	plan.Sites
}

// A Change replaces some symbols by others. One of them may be dfa.Skip.
type Change struct{ From, To []int }

// A Mark is an invented symbol.
type Mark struct {
	Symbol int
	// Pairs are what it stands for.
	Pairs dfa.Set
	Guess bool
	Evidence
}

// Invented returns the symbols of the marks, or else of the guesses.
func (d *Draft) Invented(guesses bool) (symbols dfa.Set) {
	for _, m := range d.Marks {
		if m.Guess == guesses {
			symbols = symbols.With(m.Symbol)
		}
	}
	return symbols
}

// Watchers returns the rules that need the marks which a part writes, or else the guesses which it acts on.
func (d *Draft) Watchers(part *Part, guesses bool) (rules []*twolc.Rule) {
	for _, m := range d.Marks {
		if m.Guess == guesses && m.Watcher != nil && part.names(m.Symbol) {
			rules = plan.AddRules(rules, m.Watcher)
		}
	}
	return rules
}

// names reports whether a part writes a symbol, or confirms it.
func (part *Part) names(symbol int) bool {
	return slices.ContainsFunc(part.Clauses, func(clause Clause) bool {
		return slices.ContainsFunc(clause.Changes, func(c Change) bool {
			return slices.Contains(c.To, symbol) || part.Confirms && slices.Contains(c.From, symbol)
		})
	})
}
