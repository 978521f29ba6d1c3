package plan

import (
	"cmp"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// breakCycles returns pairs to guess, so that every block left is one parallel
// rule. It spoils as few rules as it can, and may split units to that end.
func (s *scheduler) breakCycles() dfa.Set {
	var best []dfa.Set
	// Each try leaves the cycles of one kind of need for last, in the hope that // or \\ will do for them.
	for i, tolerated := range []int{Earlier, int(regex.Left), int(regex.Right)} {
		var choices []dfa.Set
		for tangle := s.tangle(s.stuck); tangle != nil && s.budget.Err() == nil; tangle = s.tangle(s.guessed(choices)) {
			choices = append(choices, s.victim(tangle, s.guessed(choices), tolerated))
		}
		// A later choice may have made an earlier one needless.
		choices = s.without(choices, func(guessed dfa.Set) bool { return s.tangle(guessed) == nil })
		if i == 0 || len(makersAmong(s.units, s.guessed(choices))) < len(makersAmong(s.units, s.guessed(best))) {
			best = choices
		}
	}
	return s.guessed(s.without(best, s.untangle))
}

func (s *scheduler) guessed(choices []dfa.Set) dfa.Set {
	letters := s.stuck
	for _, choice := range choices {
		letters = letters.Or(choice)
	}
	return s.withChains(letters)
}

// without drops each choice for which the others suffice.
func (s *scheduler) without(choices []dfa.Set, suffice func(guessed dfa.Set) bool) []dfa.Set {
	for i := range slices.Backward(choices) {
		if fewer := slices.Delete(slices.Clone(choices), i, i+1); suffice(s.guessed(fewer)) {
			choices = fewer
		}
	}
	return choices
}

// untangle reports whether the rules can be ordered once some are split by their
// variants, and splits them if so. One variant may have to precede a rule that another must follow.
func (s *scheduler) untangle(guessed dfa.Set) bool {
	const mostParts = 3
	before := s.units
	var wholes []*unit
	for tangle := s.tangle(guessed); tangle != nil; tangle = s.tangle(guessed) {
		if !slices.ContainsFunc(tangle, func(n *node) bool { return len(byHead(n.unit)) > 1 }) {
			s.units = before
			return false
		}
		for _, n := range tangle {
			if parts := byHead(n.unit); len(parts) > 1 {
				at := slices.Index(s.units, n.unit)
				s.units, wholes = slices.Concat(s.units[:at], parts, s.units[at+1:]), append(wholes, parts[0].whole)
			}
		}
	}
	for _, whole := range wholes {
		if s.rejoin(whole, guessed) > mostParts {
			s.units = before
			return false
		}
	}
	return true
}

// byHead returns a unit for each pair that u makes.
func byHead(u *unit) (parts []*unit) {
	for _, piece := range u.pieces {
		at := slices.IndexFunc(parts, func(part *unit) bool { return part.pieces[0].head() == piece.head() })
		if at < 0 {
			at, parts = len(parts), append(parts, &unit{optional: u.optional, after: u.after, whole: cmp.Or(u.whole, u)})
		}
		parts[at].pieces = append(parts[at].pieces, piece)
	}
	return parts
}

// rejoin puts the parts of a unit together again as far as that makes no tangle, and returns how many are left.
func (s *scheduler) rejoin(whole *unit, guessed dfa.Set) (parts int) {
	for i := 0; i < len(s.units); i++ {
		if s.units[i].whole != whole {
			continue
		}
		for j := len(s.units) - 1; j > i; j-- {
			if s.units[j].whole != whole {
				continue
			}
			before, both := s.units, *s.units[i]
			both.pieces = slices.Concat(both.pieces, before[j].pieces)
			s.units = slices.Concat(before[:i], []*unit{&both}, before[i+1:j], before[j+1:])
			if s.tangle(guessed) != nil {
				s.units = before
			}
		}
		slices.SortStableFunc(s.units[i].pieces, func(x, y *Piece) int { return slices.Index(whole.pieces, x) - slices.Index(whole.pieces, y) })
		parts++
	}
	return parts
}

// withChains adds the pairs that are in a chain with a guessed one.
func (s *scheduler) withChains(guessed dfa.Set) dfa.Set {
	for _, u := range s.units {
		for _, piece := range u.pieces {
			if letters := dfa.SetOf(piece.Letters...); len(piece.Letters) > 1 && letters.Meets(guessed) && !letters.Within(guessed) {
				return s.withChains(guessed.Or(letters))
			}
		}
	}
	return guessed
}

// tangle returns a block that cannot be one parallel rule, or nil.
func (s *scheduler) tangle(guessed dfa.Set) block {
	for _, b := range s.network(guessed).components() {
		if _, ok := s.feeding(b); !ok {
			return b
		}
	}
	return nil
}

// victim returns the pairs whose guessing frees the most of a tangle for each rule that it spoils.
func (s *scheduler) victim(tangle block, guessed dfa.Set, tolerated int) (best dfa.Set) {
	inner, spoilt := tangle.inner().All(), makersAmong(s.units, guessed)
	if inner.IsEmpty() {
		return tangle.letters()
	}
	if tangle.weight(dfa.Set{}, tolerated) == 0 {
		tolerated = Earlier
	}
	weight, bestScore := tangle.weight(dfa.Set{}, tolerated), -1.0
	for _, n := range tangle {
		const costOfSpoiltRule = 0.1
		letters := n.made.And(inner)
		cost := float64(len(makersAmong(s.units, s.withChains(guessed.Or(letters))))-len(spoilt)) + costOfSpoiltRule
		if score := float64(weight-tangle.weight(letters, tolerated)) / cost; score > bestScore && !letters.IsEmpty() {
			best, bestScore = letters, score
		}
	}
	return best
}

// weight measures how tangled a block stays without some pairs. It counts the edges that still lie on
// cycles, the more the larger the cycle, but not those that only look to the tolerated side.
func (b block) weight(gone dfa.Set, tolerated int) (weight int) {
	copies := map[*node]*node{}
	var nodes network
	for _, n := range b {
		copies[n] = &node{index: n.index}
		nodes = append(nodes, copies[n])
	}
	for _, n := range b {
		for _, e := range n.edges {
			if copies[e.to] != nil && !n.made.Within(gone) && slices.ContainsFunc(e.needs[:], func(s dfa.Set) bool { return !s.Within(gone) }) {
				copies[n].edges = append(copies[n].edges, edge{copies[e.to], e.needs})
			}
		}
	}
	for _, component := range nodes.components() {
		for _, n := range component {
			for _, e := range n.edges {
				if tolerated != Earlier {
					e.needs[tolerated] = dfa.Set{}
				}
				if slices.ContainsFunc(e.needs[:], func(s dfa.Set) bool { return !s.Within(gone) }) && slices.Contains(component, e.to) {
					weight += len(component)
				}
			}
		}
	}
	return weight
}
