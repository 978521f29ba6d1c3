package plan

// This file holds the places where a rule applies, as expressions over symbols and as automata.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A Context is a context over symbols, with the place in the grammar that it comes from.
type Context struct {
	twolc.Context
	Offset int
}

func (t *Tape) translateAll(contexts []twolc.Context, syntax []syntax.Context, sees dfa.Set) []Context {
	translated := make([]Context, len(contexts))
	for i, context := range contexts {
		for side, e := range context {
			translated[i].Context[side] = t.Pool.Trim(t.Translate(e, sees), regex.Side(side))
		}
		translated[i].Offset = syntax[i].From
	}
	return translated
}

// Sites are the places that have one of the contexts and none of the exceptions.
type Sites struct{ Contexts, Exceptions []Context }

func (t *Tape) sitesOf(v *twolc.Variant) Sites {
	return Sites{t.translateAll(v.Contexts, v.Rule.Contexts, v.Sees), t.translateAll(v.Exceptions, v.Rule.Exceptions, v.Sees)}
}

// SitesOfAll returns the sites of some variants, with those that share their exceptions joined.
func (t *Tape) SitesOfAll(variants []*twolc.Variant) (all []Sites) {
	for _, v := range variants {
		sites := t.sitesOf(v)
		if at := slices.IndexFunc(all, func(s Sites) bool { return SameContexts(s.Exceptions, sites.Exceptions) }); at >= 0 {
			all[at].Contexts = Factor(t.Pool, slices.Concat(all[at].Contexts, sites.Contexts))
		} else {
			all = append(all, sites)
		}
	}
	return all
}

// Everywhere returns the sites that all places are among.
func (t *Tape) Everywhere() Sites {
	return Sites{Contexts: []Context{{Context: twolc.Context{t.Pool.Epsilon(), t.Pool.Epsilon()}}}}
}

// Map returns the sites with each expression replaced by its image.
func (s Sites) Map(image func(e *regex.Expr, side regex.Side) *regex.Expr) Sites {
	s = Sites{slices.Clone(s.Contexts), slices.Clone(s.Exceptions)}
	for _, contexts := range [][]Context{s.Contexts, s.Exceptions} {
		for i := range contexts {
			for side, e := range contexts[i].Context {
				contexts[i].Context[side] = image(e, regex.Side(side))
			}
		}
	}
	return s
}

// Equal reports whether two sites are written alike.
func (s Sites) Equal(other Sites) bool {
	return SameContexts(s.Contexts, other.Contexts) && SameContexts(s.Exceptions, other.Exceptions)
}

// SameContexts reports whether two lists of contexts are written alike.
func SameContexts(x, y []Context) bool {
	return slices.EqualFunc(x, y, func(a, b Context) bool { return a.Context == b.Context })
}

// remap returns the sites with each set of symbols replaced by its image.
func (t *Tape) remap(s Sites, image func(dfa.Set) *regex.Expr) Sites {
	return s.Map(func(e *regex.Expr, side regex.Side) *regex.Expr { return t.Pool.Trim(t.Pool.Map(e, image), side) })
}

// Condition returns the minimal condition of some sites, over symbols.
func (t *Tape) Condition(s Sites) *dfa.DFA {
	if len(s.Exceptions) == 0 {
		return t.anyOf(s.Contexts)
	}
	return t.minus(t.anyOf(s.Contexts), t.anyOf(s.Exceptions))
}

var nowhere = dfa.Nothing()

func (t *Tape) anyOf(contexts []Context) *dfa.DFA {
	switch len(contexts) {
	case 0:
		return nowhere
	case 1:
		c := contexts[0].Context
		return t.contexts.Get(t.budget, c, func() *dfa.DFA {
			return t.Space.Between(t.budget, t.sides.Of(c[regex.Left], regex.Left), t.sides.Of(c[regex.Right], regex.Right))
		})
	}
	key := joinKey{t.anyOf(contexts[:len(contexts)/2]), t.anyOf(contexts[len(contexts)/2:]), false}
	return t.joins.Get(t.budget, key, func() *dfa.DFA { return dfa.Union(t.budget, key.x, key.y) })
}

// Side returns all that may precede, or follow, a place that has e as its left, or right, context.
func (t *Tape) Side(e *regex.Expr, side regex.Side) *dfa.DFA { return t.sides.Of(e, side) }

func (t *Tape) minus(x, y *dfa.DFA) *dfa.DFA {
	return t.joins.Get(t.budget, joinKey{x, y, true}, func() *dfa.DFA { return dfa.Minus(t.budget, x, y) })
}

// Factor joins the variants of one context that differ in a single place: a b _ and c b _ become [a | c] b _.
func Factor(pool *regex.Pool, contexts []Context) (factored []Context) {
	for _, context := range contexts {
		joined := false
		for i, old := range factored {
			for side := range context.Context {
				if joined || old.Offset != context.Offset || old.Context[1-side] != context.Context[1-side] {
					continue
				}
				if both := join(pool, old.Context[side], context.Context[side]); both != nil {
					factored[i].Context[side], joined = both, true
				}
			}
		}
		if !joined {
			factored = append(factored, context)
		}
	}
	if len(factored) < len(contexts) {
		return Factor(pool, factored)
	}
	return factored
}

// join returns the union of two expressions that differ in one set of letters, or nil.
func join(pool *regex.Pool, x, y *regex.Expr) *regex.Expr {
	switch {
	case x == y:
		return x
	case x.Op == regex.Letters && y.Op == regex.Letters:
		return pool.Union(x, y)
	case x.Op != y.Op || len(x.Args) != len(y.Args):
		return nil
	}
	at := -1
	for i := range x.Args {
		if x.Args[i] != y.Args[i] {
			if at >= 0 {
				return nil
			}
			at = i
		}
	}
	distributes := x.Op == regex.Concat || x.Op == regex.Union || x.Op == regex.Option || x.Op == regex.Ignore && at == 0
	if !distributes {
		return nil
	}
	args := slices.Clone(x.Args)
	if args[at] = join(pool, x.Args[at], y.Args[at]); args[at] == nil {
		return nil
	}
	return pool.With(x, args...)
}
