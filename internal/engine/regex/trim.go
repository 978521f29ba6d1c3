package regex

import "slices"

// A Side is one half of a context.
type Side int

// The halves. Anything may precede a Left one and follow a Right one.
const (
	Left Side = iota
	Right
)

// Trim returns a context without what cannot matter at its far end, where
// anything may stand: as a left context, a* b says no more than b.
func (p *Pool) Trim(e *Expr, side Side) *Expr {
	const largest = 4096 // beyond it, shared parts would be trimmed again and again
	if e.Nullable {
		return p.Epsilon()
	}
	if e.Size > largest {
		return e
	}
	switch e.Op {
	case Concat:
		parts := FromFarEnd(e.Args, side)
		for parts[0].Nullable {
			parts = parts[1:]
		}
		parts[0] = p.Trim(parts[0], side)
		return p.Concat(FromFarEnd(parts, side)...)
	case Union:
		choices := make([]*Expr, len(e.Args))
		for i, choice := range e.Args {
			choices[i] = p.Trim(choice, side)
		}
		return p.Union(choices...)
	case Plus:
		return p.Trim(e.Args[0], side)
	case Ignore:
		core := p.Trim(e.Args[0], side)
		if core.Op == Letters {
			return p.Concat(FromFarEnd([]*Expr{core, p.Star(e.Args[1])}, side)...)
		}
		return p.Ignore(core, e.Args[1])
	default:
		return e
	}
}

// FromFarEnd returns a copy of the parts of a context that starts with the one
// farthest from the centre. Done twice, it gives the parts back.
func FromFarEnd[T any](parts []T, side Side) []T {
	parts = slices.Clone(parts)
	if side == Right {
		slices.Reverse(parts)
	}
	return parts
}
