package script

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/dfa"
	"github.com/twol2rx/twol2rx/internal/rx"
)

// A filter cannot name the edge of the word, and the peers disagree about an edge
// under ~, - and &. So a context is split into what must start at the edge, and what need not.

func (w *writer) namesLimit(e *rx.Expr) (found bool) {
	e.Walk(func(part *rx.Expr) bool {
		found = found || part.Set.Has(w.limit)
		return !found
	})
	return found
}

// inside returns the strings of e that have no edge.
func (w *writer) inside(e *rx.Expr) *rx.Expr {
	return w.Pool.Map(e, func(symbols dfa.Set) *rx.Expr { return w.Pool.Letters(symbols.Without(w.limit)) })
}

// anchored returns what is left of the strings of e that have the edge at their far end.
func (w *writer) anchored(e *rx.Expr, side rx.Side) *rx.Expr {
	return w.inside(w.derivative(e, side, map[*rx.Expr]*rx.Expr{}))
}

func (w *writer) derivative(e *rx.Expr, side rx.Side, done map[*rx.Expr]*rx.Expr) (result *rx.Expr) {
	if done[e] != nil {
		return done[e]
	}
	defer func() { done[e] = result }()
	pool := w.Pool
	then := func(parts ...*rx.Expr) *rx.Expr { return pool.Concat(rx.FromFarEnd(parts, side)...) }
	of := func(arg *rx.Expr) *rx.Expr { return w.derivative(arg, side, done) }
	switch e.Op {
	case rx.Concat:
		var choices []*rx.Expr
		parts := rx.FromFarEnd(e.Args, side)
		for i, part := range parts {
			if choices = append(choices, then(append([]*rx.Expr{of(part)}, parts[i+1:]...)...)); !part.Nullable {
				break
			}
		}
		return pool.Union(choices...)
	case rx.Union, rx.Intersect, rx.Minus:
		args := make([]*rx.Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = of(arg)
		}
		return pool.With(e, args...)
	case rx.Option:
		return of(e.Args[0])
	case rx.Star, rx.Plus:
		return then(of(e.Args[0]), pool.Star(e.Args[0]))
	case rx.Ignore:
		return pool.Union(pool.Ignore(of(e.Args[0]), e.Args[1]), then(of(e.Args[1]), e))
	default:
		if e.Set.Has(w.limit) {
			return pool.Epsilon()
		}
		return pool.Nothing()
	}
}

// hoisted returns a context with no edge under a Boolean operator.
func (w *writer) hoisted(e *rx.Expr, side rx.Side) *rx.Expr {
	buried := false
	e.Walk(func(part *rx.Expr) bool {
		buried = buried || (part.Op == rx.Minus || part.Op == rx.Intersect) && w.namesLimit(part)
		return !buried
	})
	if !buried {
		return e
	}
	return w.Pool.Union(w.fromLimit(w.anchored(e, side), side), w.Pool.Trim(w.inside(e), side))
}

func (w *writer) fromLimit(e *rx.Expr, side rx.Side) *rx.Expr {
	return w.Pool.Concat(rx.FromFarEnd([]*rx.Expr{w.Pool.Letters(dfa.SetOf(w.limit)), e}, side)...)
}

// whole returns all that may stand between a place and the end of the word, if e is its context on that side.
func (s scope) whole(e *rx.Expr, side rx.Side) *rx.Expr {
	free := s.Pool.Concat(rx.FromFarEnd([]*rx.Expr{s.anything(), s.Pool.Trim(s.inside(e), side)}, side)...)
	if free == s.anything() {
		return free
	}
	return s.Pool.Union(s.anchored(e, side), free)
}

// unless returns one side of a context that matches e and none of the exceptions.
func (s scope) unless(e *rx.Expr, exceptions []*rx.Expr, side rx.Side) *rx.Expr {
	pool := s.Pool
	exception := pool.Union(exceptions...)
	if exception.IsEmpty() {
		return s.hoisted(e, side)
	}
	if e.IsEpsilon() && exception.Op == rx.Letters {
		e = pool.Letters(s.present.With(s.limit))
	}
	if e.Op == rx.Letters && exception.Op == rx.Letters {
		return pool.Minus(e, exception)
	}
	if parts, others := rx.FromFarEnd(e.Parts(), side), rx.FromFarEnd(exception.Parts(), side); len(parts) == len(others) &&
		!slices.ContainsFunc(slices.Concat(parts, others), func(part *rx.Expr) bool { return part.Op != rx.Letters }) && slices.Equal(parts[1:], others[1:]) {
		parts[0] = pool.Minus(parts[0], others[0])
		return pool.Concat(rx.FromFarEnd(parts, side)...)
	}
	return s.fromLimit(pool.Minus(s.whole(e, side), s.whole(exception, side)), side)
}
