package regex

import "github.com/twol2rx/twol2rx/internal/engine/dfa"

// Sides compiles the halves of contexts. It is safe for concurrent use.
type Sides struct {
	compiler *Compiler
	pool     *Pool
	letters  dfa.Set
	edge     int
	done     dfa.Cache[sideKey]
	parts    dfa.Cache[*Expr]
}

type sideKey struct {
	expr *Expr
	side Side
}

// Sides returns a compiler of contexts in words of the given letters. If the
// edge is not one of them, it is taken to stand just outside each word.
func (c *Compiler) Sides(pool *Pool, letters dfa.Set, edge int) *Sides {
	return &Sides{compiler: c, pool: pool, letters: letters, edge: edge}
}

// Of returns all that may precede, or follow, a place that has e as its left, or right, context.
func (s *Sides) Of(e *Expr, side Side) *dfa.DFA {
	return s.done.Get(s.compiler.budget, sideKey{e, side}, func() *dfa.DFA {
		anything := s.pool.Star(s.pool.Letters(s.letters.With(s.edge)))
		d := s.compiler.compile(s.pool.Concat(FromFarEnd([]*Expr{anything, e}, side)...))
		switch {
		case s.letters.Has(s.edge):
			return d
		case side == Left:
			return d.Past(s.edge).Only(s.letters)
		}
		return d.Until(s.edge).Only(s.letters)
	})
}
