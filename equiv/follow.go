package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A follower tracks all the ways in which one transducer can keep up with a
// path of another: reading each symbol with it, and writing the same output at
// most bound symbols earlier or later.
type follower struct {
	*sparse.Graph
	uppers, lowers []int32
	lags           *delays
	bound          int
	ways           intern.Pairs // a state and a delay
	reached        []int32
	isReached      []bool // by way
	// work counts ways that were tried or compared. One state may have thousands, so the budget is charged for them.
	work int
}

const workPerState = 16

// unfollowed returns the inputs of paths of leader that other cannot follow within
// the bound. If there are none, other has every string pair of leader.
func unfollowed(b *budget.Budget, leader, other *sparse.Graph, bound int) (candidates [][]string) {
	f := follower{Graph: other, lags: newDelays(), bound: bound}
	f.uppers, f.lowers = f.lags.sides(other)
	uppers, lowers := f.lags.sides(leader)
	paths, complete := new(intern.Trail[string]), completer(leader, func(letter int32) string { return leader.Pairs[letter].Upper })
	var states intern.Lists // the leader's state, then the follower's ways
	f.reach(0, 0)
	states.ID(f.finish(b, 0))
	var current []int32
	visited := visits{states: &states}
	for id := int32(0); int(id) < states.Len() && len(candidates) < candidatesPerMethod; id++ {
		if !b.Fits(max(states.Len(), f.ways.Len(), f.work/workPerState), states.Cells()+f.lags.lists.Cells()) {
			break
		}
		current = append(current[:0], states.At(id)...)
		// Whatever some of these ways can follow, all of them can.
		if visited.haveSome(current, f.within) {
			continue
		}
		visited.add(id)
		if len(current) == 1 || leader.Final(current[0]) && !slices.ContainsFunc(current[1:], f.ends) {
			candidates = append(candidates, inputTo(paths, id, complete(current[0])...))
			continue
		}
		for _, arc := range leader.Arcs(current[0]) {
			for _, way := range current[1:] {
				f.step(way, leader.Pair(arc), uppers[arc.Letter], lowers[arc.Letter])
			}
			paths.Reach(states.ID(f.finish(b, arc.Target)), id, leader.Pair(arc).Upper)
		}
	}
	return candidates
}

// within reports whether one sorted list of ways is part of another.
func (f *follower) within(some, all []int32) bool {
	return !slices.ContainsFunc(some, func(way int32) bool {
		_, found := slices.BinarySearch(all, way)
		f.work++
		return !found
	})
}

func (f *follower) ends(way int32) bool {
	state, delay := f.ways.At(way)
	return delay == 0 && f.Final(state)
}

func (f *follower) reach(state, delay int32) {
	if f.work++; delay == diverged || f.lags.length(delay) > f.bound {
		return
	}
	way := f.ways.ID(state, delay)
	if int(way) == len(f.isReached) {
		f.isReached = append(f.isReached, false)
	}
	if !f.isReached[way] {
		f.isReached[way], f.reached = true, append(f.reached, way)
	}
}

func (f *follower) step(way int32, pair sparse.Pair, upper, lower int32) {
	state, delay := f.ways.At(way)
	if upper == silence {
		f.reach(state, f.lags.after(delay, lower, silence))
		return
	}
	// What such a pair writes depends on which unknown symbol it reads, so it cannot wait in a delay.
	bound := func(p sparse.Pair) bool { return sparse.IsWild(p.Upper) && sparse.IsWild(p.Lower) }
	for _, arc := range f.Arcs(state) {
		if f.uppers[arc.Letter] != upper {
			continue
		}
		if own := f.Pair(arc); !bound(own) && !bound(pair) || own == pair && delay == 0 {
			f.reach(arc.Target, f.lags.after(delay, lower, f.lowers[arc.Letter]))
		}
	}
}

// finish adds the ways that insert, and returns them all after the leader's state.
func (f *follower) finish(b *budget.Budget, leader int32) []int32 {
	for i := 0; i < len(f.reached) && b.Fits(f.ways.Len(), f.lags.lists.Cells()); i++ {
		state, delay := f.ways.At(f.reached[i])
		for _, arc := range f.Arcs(state) {
			if f.uppers[arc.Letter] == silence {
				f.reach(arc.Target, f.lags.after(delay, silence, f.lowers[arc.Letter]))
			}
		}
	}
	for _, way := range f.reached {
		f.isReached[way] = false
	}
	slices.Sort(f.reached)
	all := append([]int32{leader}, f.reached...)
	f.reached = f.reached[:0]
	return all
}
