package solve

import "github.com/twol2rx/twol2rx/internal/engine/dfa"

const (
	// bundleStates is the size up to which two constraints become one minimal automaton.
	bundleStates = 20
	// unbundled is how many constraints a question gets before bundling is worth its cost.
	unbundled = 4
	// mostRefusals is how many guides may prove too large for a pack before it is closed. To try each for each would cost the square of their number.
	mostRefusals = 16
)

// take adds a constraint to the guides.
func (r *refinement) take(d *dfa.DFA) {
	last := &r.guides[len(r.guides)-1]
	if r.taken != nil {
		r.taken[d] = true
	}
	if r.added++; r.added >= unbundled && (*last).States() <= bundleStates && d.States() <= bundleStates {
		if both := r.bundle((*last).DFA, d); both != nil {
			*last = both
			return
		}
	}
	r.guides = append(r.guides, r.known.Get(d, func() *guide {
		g := r.guide(d)
		g.worthOrdering = d.States() <= cheaplyOrdered
		return g
	}))
}

// bundle returns the guide of two automata's intersection, or nil if that is large. Questions mostly take the same constraints in the same order.
func (r *refinement) bundle(x, y *dfa.DFA) *guide {
	// Other questions share the cache, and must not inherit the failure of this one.
	if r.budget.Err() != nil {
		return nil
	}
	return r.bundles.Get(r.budget, [2]*dfa.DFA{x, y}, func() (*guide, int) {
		attempt := r.budget.Attempt(4 * bundleStates)
		both := dfa.Intersect(attempt, x, y)
		if attempt.Err() != nil {
			return nil, 1
		}
		return r.guide(both), both.Cells()
	})
}

// pack replaces the guides by minimal intersections of at most so many states, which lack the dead ends that a search would walk one by one.
//
// The states of a pack must be compared. Otherwise it hides which states of its members are
// weaker than others, and a real proof can take fifty times as many.
func (r *refinement) pack(states int) {
	rest := r.guides
	for r.guides = nil; len(rest) > 0; {
		var packed *guide
		packed, rest = r.fill(rest[0], rest[1:], states)
		r.guides = append(r.guides, packed)
	}
}

// fill intersects a guide with those of some others that fit in with it, and returns the rest of them.
func (r *refinement) fill(first *guide, others []*guide, states int) (packed *guide, rest []*guide) {
	all := first.DFA
	for _, g := range others {
		if len(rest) < mostRefusals {
			attempt := r.budget.Attempt(states)
			if both := dfa.Intersect(attempt, all, g.DFA); attempt.Err() == nil {
				all = both
				continue
			}
		}
		rest = append(rest, g)
	}
	if len(rest) == len(others) {
		return first, rest
	}
	packed = r.guide(all)
	packed.worthOrdering = true
	return packed, rest
}
