package emit

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// tidy returns an expression for the same strings that is shorter, or shares more with others.
func (s scope) tidy(e *regex.Expr) *regex.Expr {
	if e.Op == regex.Letters {
		return e
	}
	pool, args := s.Pool, make([]*regex.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = s.tidy(arg)
	}
	switch e = pool.With(e, args...); e.Op {
	case regex.Concat:
		return s.tidyRun(e.Args)
	case regex.Ignore:
		return s.tidyIgnoring(e.Args[0], e.Args[1])
	default:
		return e
	}
}

// tidyRun joins neighbours that repeat one another.
func (s scope) tidyRun(args []*regex.Expr) *regex.Expr {
	covers := func(star, other *regex.Expr) bool {
		inner := other
		if other.Op == regex.Star || other.Op == regex.Option {
			inner = other.Args[0]
		}
		return star.Op == regex.Star && other.Nullable && (inner == star.Args[0] || inner.Op == regex.Letters && star.Args[0].Op == regex.Letters && inner.Set.Within(star.Args[0].Set))
	}
	var parts []*regex.Expr
	for _, part := range args {
		switch last := len(parts) - 1; {
		case last < 0:
			parts = append(parts, part)
		case covers(parts[last], part):
		case covers(part, parts[last]):
			parts[last] = part
		case parts[last] == s.Pool.Star(part) && !part.Nullable:
			parts[last] = s.Pool.Plus(part)
		case part == s.Pool.Star(parts[last]) && !parts[last].Nullable:
			parts[last] = s.Pool.Plus(parts[last])
		default:
			parts = append(parts, part)
		}
	}
	return s.Pool.Concat(parts...)
}

// tidyIgnoring writes x/noise without the slash where it can.
func (s scope) tidyIgnoring(x, noise *regex.Expr) *regex.Expr {
	switch {
	case noise.Op != regex.Letters:
	case x.Op == regex.Star && x.Args[0].Op == regex.Letters:
		return s.Pool.Star(s.Pool.Union(x.Args[0], noise))
	case x.Op == regex.Ignore && x.Args[1].Op == regex.Letters:
		return s.Pool.Ignore(x.Args[0], s.Pool.Union(x.Args[1], noise))
	}
	return s.Pool.Ignore(x, noise)
}

// peeled returns a context with its far end outside any slash. The variants of a rule mostly differ there, and share the rest.
func (s scope) peeled(e *regex.Expr, side regex.Side) *regex.Expr {
	pool := s.Pool
	if e.Op == regex.Union {
		choices := make([]*regex.Expr, len(e.Args))
		for i, choice := range e.Args {
			choices[i] = s.peeled(choice, side)
		}
		return pool.Union(choices...)
	}
	parts := regex.FromFarEnd(e.Parts(), side)
	if len(parts) == 0 || parts[0].Op != regex.Ignore || parts[0].Args[0].Op != regex.Concat || parts[0].Args[1].Op != regex.Letters {
		return e
	}
	inner := regex.FromFarEnd(parts[0].Args[0].Args, side)
	if inner[0].Op != regex.Letters {
		return e
	}
	rest := s.tidyIgnoring(pool.Concat(regex.FromFarEnd(inner[1:], side)...), parts[0].Args[1])
	return s.tidy(pool.Concat(regex.FromFarEnd(slices.Concat(inner[:1], []*regex.Expr{rest}, parts[1:]), side)...))
}

// factored returns a union with each start or end that some choices share written once, if it has so many characters.
func (s scope) factored(e *regex.Expr, shortest int) *regex.Expr {
	if e.Op != regex.Union {
		return e
	}
	choices := slices.Clone(e.Args)
	for i := 0; i < len(choices); i++ {
		for j := i + 1; j < len(choices); j++ {
			x, y := choices[i].Parts(), choices[j].Parts()
			head, tail := 0, 0
			for head < min(len(x), len(y)) && x[head] == y[head] {
				head++
			}
			for head+tail < min(len(x), len(y)) && x[len(x)-1-tail] == y[len(y)-1-tail] {
				tail++
			}
			before, after := s.Pool.Concat(x[:head]...), s.Pool.Concat(x[len(x)-tail:]...)
			if head+tail > 0 && s.measure(s.Pool.Concat(before, after)) >= shortest {
				middle := s.factored(s.Pool.Union(s.Pool.Concat(x[head:len(x)-tail]...), s.Pool.Concat(y[head:len(y)-tail]...)), shortest)
				choices[i] = s.Pool.Concat(before, middle, after)
				choices, j = slices.Delete(choices, j, j+1), i
			}
		}
	}
	return s.Pool.Union(choices...)
}
