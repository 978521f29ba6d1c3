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
		bare := r.pool.Map(e, func(letters dfa.Set) *regex.Expr { return r.pool.Letters(letters.Minus(noise.Set)) })
		other := r.pool.Ignore(r.tidy(bare, false), noise)
		if r.costOf(other) < r.costOf(e) && r.sides.Of(other, which).Equal(r.sides.Of(e, which)) {
			return other
		}
	}
	return e
}
