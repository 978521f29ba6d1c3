package recovery

// This file says once that a table passes over some letters, such as a mark of stress, wherever they stand in a context.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// ignoring returns some rules with a slash in each side of a context that it makes shorter.
func (r *recoverer) ignoring(rules []*rule) []*rule {
	for i, u := range rules {
		clauses := slices.Clone(u.clauses)
		for k := range clauses {
			for which, e := range clauses[k].context {
				clauses[k].context[which] = r.withSlash(e, regex.Side(which))
			}
		}
		rules[i] = u.with(clauses)
	}
	return rules
}

func (r *recoverer) withSlash(e *regex.Expr, which regex.Side) *regex.Expr {
	if scan, _ := r.scanIn(e); scan.Expr != nil {
		return e
	}
	for _, part := range e.Parts() {
		if part.Op != regex.Star || part.Args[0].Op != regex.Letters {
			continue
		}
		noise := part.Args[0]
		other := r.pool.Ignore(r.tidy(r.without(e, noise.Set), false), noise)
		if r.costOf(other) < r.costOf(e) && r.sides.Of(other, which).Equal(r.sides.Of(e, which)) {
			return other
		}
	}
	return e
}

// without returns e with some letters taken out of its sets. A repeated set may lose the edge too, which it can never meet twice.
func (r *recoverer) without(e *regex.Expr, noise dfa.Set) *regex.Expr {
	if e.Op == regex.Letters {
		return r.pool.Letters(e.Set.Minus(noise))
	}
	args := make([]*regex.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.without(arg, noise)
	}
	if e.Op == regex.Star && args[0].Op == regex.Letters {
		args[0] = r.pool.Letters(r.sets.between(args[0].Set.Without(r.edge), args[0].Set))
	}
	return r.pool.With(e, args...)
}
