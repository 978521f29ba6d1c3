package twolc

import (
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// Conditions compiles contexts into conditions on places. It is safe for concurrent use.
type Conditions struct {
	regex.Space
	// Framed means that the two edges are letters of the word, because insertions
	// may stand outside them. Otherwise the conditions take the edges as read.
	Framed bool

	grammar     *Grammar
	budget      *budget.Budget
	expressions *regex.Compiler
	sides       *regex.Sides
	contexts    budget.Memo[Context, *dfa.DFA]
	unions      budget.Memo[[2]*dfa.DFA, *dfa.DFA]
}

func newConditions(b *budget.Budget, g *Grammar, framed bool) *Conditions {
	c := &Conditions{Framed: framed, grammar: g, budget: b, expressions: regex.NewCompiler(b)}
	c.All, c.Here = dfa.Below(g.Edge()), g.Edge()+1
	if framed {
		c.All = c.All.With(g.Edge())
	}
	c.sides = c.expressions.Sides(g.Pool, c.All, g.Edge())
	return c
}

// Expression returns the automaton of an expression.
func (c *Conditions) Expression(e *regex.Expr) *dfa.DFA { return c.expressions.DFA(e) }

// Context returns the places that have a context, with no diacritic skipped.
func (c *Conditions) Context(context Context) *dfa.DFA {
	return c.contexts.Get(context, func() *dfa.DFA {
		return c.Between(c.budget, c.sides.Of(context[regex.Left], regex.Left), c.sides.Of(context[regex.Right], regex.Right))
	})
}

// Any returns the places that have one of the contexts, with no diacritic skipped.
func (c *Conditions) Any(contexts []Context) *dfa.DFA {
	switch len(contexts) {
	case 0:
		return dfa.Nothing()
	case 1:
		return c.Context(contexts[0])
	}
	halves := [2]*dfa.DFA{c.Any(contexts[:len(contexts)/2]), c.Any(contexts[len(contexts)/2:])}
	return c.unions.Get(halves, func() *dfa.DFA { return dfa.Union(c.budget, halves[:]...) })
}

// Places returns the places that have one of the contexts and none of the
// exceptions, for a rule that sees only the given diacritics.
func (c *Conditions) Places(contexts, exceptions []Context, sees dfa.Set) *dfa.DFA {
	places := c.Any(contexts)
	if len(exceptions) > 0 {
		places = dfa.Minus(c.budget, places, c.Any(exceptions))
	}
	return c.skipping(places, sees)
}

// skipping makes d pass over the diacritics that its rule does not see.
func (c *Conditions) skipping(d *dfa.DFA, sees dfa.Set) *dfa.DFA {
	skipped := c.grammar.Skipped.Minus(sees)
	if skipped.IsEmpty() {
		return d
	}
	return d.Lift(c.Here+1, func(letter int) int {
		if skipped.Has(letter) {
			return dfa.Skip
		}
		return letter
	})
}

func (c *Conditions) variant(v *Variant) *dfa.DFA { return c.Places(v.Contexts, v.Exceptions, v.Sees) }
