package twolc

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// This file has the readings that are reported for Xerox's twolc. They serve lint alone.

// BarsInsertions reports whether a half is the <= of an insertion, and has other insertions to forbid.
func (c *Compiled) BarsInsertions(half *Half) bool {
	return half.CoercesPair() && c.IsInsertion(half.Centre()) && !half.Targets.IsEmpty()
}

// WithAnyInsertion returns c with each 0:x <= L _ R forbidding only that L and R meet, as Lindén,
// Silfverberg and Pirinen (2009) say of Xerox's twolc. The halves keep their indexes.
func (c *Compiled) WithAnyInsertion(b *budget.Budget) *Compiled {
	lenient := *c
	lenient.Halves = slices.Clone(c.Halves)
	for i, half := range c.Halves {
		if c.BarsInsertions(half) {
			own := *half
			own.Targets = dfa.Set{}
			own.DFA, lenient.Halves[i] = c.Demand(b, &own, own.Places), &own
		}
	}
	return &lenient
}

// WithCentrePairs returns g as it is if a centre that pairs a set with a symbol declares a pair for each member,
// or nil if that adds none. The new letters follow those of g, and Mentions has their centres.
func (g *Grammar) WithCentrePairs() (*Grammar, error) {
	x := newExpander(g.Tree)
	assignments := x.declarePairs()
	x.bindings = nil
	for i, rule := range g.Tree.Rules {
		for _, values := range assignments[i] {
			rule.Centre.Walk(func(node *syntax.Expr) bool {
				if node.Op == syntax.Pair {
					upper, lower := values.sides(node)
					x.declareMembers(upper, lower, node.Span)
				}
				return !rule.Long && node.Op == syntax.Union
			})
		}
	}
	if len(x.alphabet.Pairs) == len(g.Pairs) {
		return nil, x.problems.Err()
	}
	return x.translate(assignments)
}

func (x *expander) declareMembers(upper, lower syntax.Symbol, centre syntax.Span) {
	if !x.isSymbol(upper) && !x.isSymbol(lower) {
		return
	}
	for _, above := range x.members([]syntax.Symbol{upper}) {
		for _, below := range x.members([]syntax.Symbol{lower}) {
			if above.Kind != syntax.Zero || below.Kind != syntax.Zero {
				x.declare(&syntax.Expr{Upper: above, Lower: below, Span: centre})
			}
		}
	}
}
