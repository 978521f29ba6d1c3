package emit

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// mostRegions caps the contexts that the exceptions of a rule may make of one.
const mostRegions = 64

// A region is the part of a context in which the same exceptions apply.
type region struct {
	// within and outside are what one side of the context must match as well, and must not.
	within, outside []*regex.Expr
	// unless is what the other side must not match.
	unless []*regex.Expr
	side   *dfa.DFA
}

// A folder writes exceptions into contexts, since a replace rule has none.
type folder struct {
	scopes [2]scope
	budget *budget.Budget
}

func (f folder) language(e *regex.Expr, side regex.Side) *dfa.DFA {
	return f.scopes[side].Side(e, side).Only(f.scopes[side].present)
}

func (f folder) meets(x, y *dfa.DFA) bool {
	return !dfa.Minimize(f.budget, dfa.Intersect(f.budget, x, y)).IsEmpty()
}

func (f folder) isWithin(x, y *dfa.DFA) bool { return dfa.Minus(f.budget, x, y).IsEmpty() }

// fold returns contexts that hold just where one does and none of the exceptions.
func (f folder) fold(c plan.Context, exceptions []plan.Context) (folded []plan.Context, ok bool) {
	own := [2]*dfa.DFA{f.language(c.Context[regex.Left], regex.Left), f.language(c.Context[regex.Right], regex.Right)}
	var always [2][]*regex.Expr
	var rest []plan.Context
	for _, e := range exceptions {
		left, right := f.language(e.Context[regex.Left], regex.Left), f.language(e.Context[regex.Right], regex.Right)
		switch {
		case !f.meets(own[regex.Left], left) || !f.meets(own[regex.Right], right):
		case f.isWithin(own[regex.Right], right):
			always[regex.Left], own[regex.Left] = append(always[regex.Left], e.Context[regex.Left]), dfa.Minus(f.budget, own[regex.Left], left)
		case f.isWithin(own[regex.Left], left):
			always[regex.Right], own[regex.Right] = append(always[regex.Right], e.Context[regex.Right]), dfa.Minus(f.budget, own[regex.Right], right)
		default:
			rest = append(rest, e)
		}
	}
	if dfa.Minimize(f.budget, own[regex.Left]).IsEmpty() || dfa.Minimize(f.budget, own[regex.Right]).IsEmpty() {
		return nil, true
	}
	for side, s := range f.scopes {
		c.Context[side] = s.unless(c.Context[side], always[side], regex.Side(side))
	}
	side, regions := regex.Right, f.regions(own, rest, regex.Right)
	if other := f.regions(own, rest, regex.Left); len(other) < len(regions) {
		side, regions = regex.Left, other
	}
	for _, r := range regions {
		one := c
		one.Context[side] = f.scopes[side].unless(f.narrowed(c.Context[side], r.within, side), r.outside, side)
		one.Context[1-side] = f.scopes[1-side].unless(c.Context[1-side], r.unless, 1-side)
		folded = append(folded, one)
	}
	return folded, len(regions) <= mostRegions
}

// regions divides one side of a context by what the exceptions have there.
func (f folder) regions(own [2]*dfa.DFA, exceptions []plan.Context, side regex.Side) []region {
	regions := []region{{side: own[side]}}
	for len(exceptions) > 0 && len(regions) <= mostRegions {
		key := exceptions[0].Context[side]
		var others []*regex.Expr
		exceptions = slices.DeleteFunc(slices.Clone(exceptions), func(e plan.Context) bool {
			if e.Context[side] == key {
				others = append(others, e.Context[1-side])
			}
			return e.Context[side] == key
		})
		language := f.language(key, side)
		var next []region
		for _, r := range regions {
			inside, outside := r, r
			inside.side, outside.side = dfa.Intersect(f.budget, r.side, language), dfa.Minus(f.budget, r.side, language)
			inside.unless = slices.Concat(r.unless, others)
			// Where these exceptions add nothing, or cannot apply, the region stays whole.
			if inside.side.IsEmpty() || f.isWithin(f.remaining(own, r.unless, 1-side), f.remaining(own, inside.unless, 1-side)) {
				next = append(next, r)
				continue
			}
			if !outside.side.IsEmpty() {
				outside.outside = append(slices.Clip(r.outside), key)
				if next = append(next, outside); len(exceptions) > 0 {
					inside.within = append(slices.Clip(r.within), key)
				}
			}
			if !f.remaining(own, inside.unless, 1-side).IsEmpty() {
				next = append(next, inside)
			}
		}
		regions = next
	}
	return regions
}

func (f folder) remaining(own [2]*dfa.DFA, unless []*regex.Expr, side regex.Side) *dfa.DFA {
	return dfa.Minus(f.budget, own[side], f.language(f.scopes[side].Pool.Union(unless...), side))
}

// narrowed returns one side of a context that matches some others too.
func (f folder) narrowed(e *regex.Expr, within []*regex.Expr, side regex.Side) *regex.Expr {
	s := f.scopes[side]
	for _, other := range within {
		if f.isWithin(f.language(other, side), f.language(e, side)) {
			e = other
		} else {
			e = s.fromLimit(s.Pool.Intersect(s.whole(e, side), s.whole(other, side)), side)
		}
	}
	return e
}
