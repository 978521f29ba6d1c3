package twolc

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// Insertions returns the letters that read nothing.
func (g *Grammar) Insertions() dfa.Set { return dfa.SetWhere(len(g.Pairs), g.IsInsertion) }

// frame returns the words between two edges, with insertions outside them.
func (g *Grammar) frame() *regex.Expr {
	pool := g.Pool
	outside, edge := pool.Star(pool.Letters(g.Insertions())), pool.Letters(dfa.SetOf(g.Edge()))
	return pool.Concat(outside, edge, pool.Star(pool.Letters(dfa.Below(g.Edge()))), edge, outside)
}

// reachingOutside returns the insertion rules that hold somewhere outside the
// edges, and whether anything at all depends on the edges being letters.
func (g *Grammar) reachingOutside(b *budget.Budget) (variants []*Variant, framed bool) {
	c := newConditions(b, g, true)
	var outside *dfa.DFA
	unrestricted := g.Insertions()
	for _, rule := range g.Rules {
		for _, v := range rule.Variants {
			framed = framed || v.Long != nil && g.seesEdges(c, v)
			if v.Long != nil || !g.IsInsertion(v.Centre) || rule.Arrow == syntax.Excludes {
				continue
			}
			if rule.Arrow&syntax.Restricts != 0 {
				unrestricted = unrestricted.Without(v.Centre)
			}
			if outside == nil {
				beyond, word := dfa.Strings(g.Insertions()), c.Expression(g.frame())
				outside = dfa.Union(b, c.Between(b, beyond, word), c.Between(b, word, beyond))
			}
			if !dfa.Intersect(b, c.variant(v), outside).IsEmpty() {
				variants = append(variants, v)
			}
		}
	}
	return variants, framed || len(variants) > 0 || !unrestricted.IsEmpty()
}

// seesEdges reports whether a variant with a long centre judges some word otherwise if its edges are letters, as they are for some conditions.
// Only a centre that may have an edge, an insertion or nothing at all can stand anywhere but between them.
func (g *Grammar) seesEdges(framed *Conditions, v *Variant) bool {
	if !v.Long.Nullable && !framed.Expression(v.Long).Letters().Meets(g.Insertions().With(g.Edge())) {
		return false
	}
	b, unframed := framed.budget, newConditions(framed.budget, g, false)
	return slices.ContainsFunc(arrows, func(arrow syntax.Arrow) bool {
		demand := func(c *Conditions) *dfa.DFA {
			return (&Compiled{Grammar: g, Conditions: c}).Demand(b, &Half{Arrow: arrow, Variants: []*Variant{v}}, c.variant(v))
		}
		return v.Rule.Arrow&arrow != 0 && !dfa.Minimize(b, demand(framed).Between(g.Edge())).Equal(demand(unframed))
	})
}
