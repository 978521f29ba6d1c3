package emit

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A filter cannot name the edge of the word, and the peers disagree about an edge
// under ~, - and &. So a context is split into what must start at the edge, and what need not.

func (w *writer) namesLimit(e *regex.Expr) (found bool) {
	e.Walk(func(part *regex.Expr) bool {
		found = found || part.Set.Has(w.limit)
		return !found
	})
	return found
}

// inside returns the strings of e that have no edge.
func (w *writer) inside(e *regex.Expr) *regex.Expr {
	return w.Pool.Map(e, func(symbols dfa.Set) *regex.Expr { return w.Pool.Letters(symbols.Without(w.limit)) })
}

// anchored returns what is left of the strings of e that have the edge at their far end.
func (w *writer) anchored(e *regex.Expr, side regex.Side) *regex.Expr {
	return w.inside(w.derivative(e, side, map[*regex.Expr]*regex.Expr{}))
}

func (w *writer) derivative(e *regex.Expr, side regex.Side, done map[*regex.Expr]*regex.Expr) (result *regex.Expr) {
	if done[e] != nil {
		return done[e]
	}
	defer func() { done[e] = result }()
	pool := w.Pool
	then := func(parts ...*regex.Expr) *regex.Expr { return pool.Concat(regex.FromFarEnd(parts, side)...) }
	of := func(arg *regex.Expr) *regex.Expr { return w.derivative(arg, side, done) }
	switch e.Op {
	case regex.Concat:
		var choices []*regex.Expr
		parts := regex.FromFarEnd(e.Args, side)
		for i, part := range parts {
			if choices = append(choices, then(append([]*regex.Expr{of(part)}, parts[i+1:]...)...)); !part.Nullable {
				break
			}
		}
		return pool.Union(choices...)
	case regex.Union, regex.Intersect, regex.Minus:
		args := make([]*regex.Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = of(arg)
		}
		return pool.With(e, args...)
	case regex.Option:
		return of(e.Args[0])
	case regex.Star, regex.Plus:
		return then(of(e.Args[0]), pool.Star(e.Args[0]))
	case regex.Ignore:
		return pool.Union(pool.Ignore(of(e.Args[0]), e.Args[1]), then(of(e.Args[1]), e))
	default:
		if e.Set.Has(w.limit) {
			return pool.Epsilon()
		}
		return pool.Nothing()
	}
}

// hoisted returns a context with no edge under a Boolean operator.
func (w *writer) hoisted(e *regex.Expr, side regex.Side) *regex.Expr {
	buried := false
	e.Walk(func(part *regex.Expr) bool {
		buried = buried || (part.Op == regex.Minus || part.Op == regex.Intersect) && w.namesLimit(part)
		return !buried
	})
	if !buried {
		return e
	}
	return w.Pool.Union(w.fromLimit(w.anchored(e, side), side), w.Pool.Trim(w.inside(e), side))
}

func (w *writer) fromLimit(e *regex.Expr, side regex.Side) *regex.Expr {
	return w.Pool.Concat(regex.FromFarEnd([]*regex.Expr{w.Pool.Letters(dfa.SetOf(w.limit)), e}, side)...)
}

// whole returns all that may stand between a place and the end of the word, if e is its context on that side.
func (s scope) whole(e *regex.Expr, side regex.Side) *regex.Expr {
	free := s.Pool.Concat(regex.FromFarEnd([]*regex.Expr{s.anything(), s.Pool.Trim(s.inside(e), side)}, side)...)
	if free == s.anything() {
		return free
	}
	return s.Pool.Union(s.anchored(e, side), free)
}

// unless returns one side of a context that matches e and none of the exceptions.
func (s scope) unless(e *regex.Expr, exceptions []*regex.Expr, side regex.Side) *regex.Expr {
	pool := s.Pool
	exception := pool.Union(exceptions...)
	if exception.IsEmpty() {
		return s.hoisted(e, side)
	}
	if e.IsEpsilon() && exception.Op == regex.Letters {
		e = pool.Letters(s.present.With(s.limit))
	}
	if e.Op == regex.Letters && exception.Op == regex.Letters {
		return pool.Minus(e, exception)
	}
	if parts, others := regex.FromFarEnd(e.Parts(), side), regex.FromFarEnd(exception.Parts(), side); len(parts) == len(others) &&
		!slices.ContainsFunc(slices.Concat(parts, others), func(part *regex.Expr) bool { return part.Op != regex.Letters }) && slices.Equal(parts[1:], others[1:]) {
		parts[0] = pool.Minus(parts[0], others[0])
		return pool.Concat(regex.FromFarEnd(parts, side)...)
	}
	return s.fromLimit(pool.Minus(s.whole(e, side), s.whole(exception, side)), side)
}
