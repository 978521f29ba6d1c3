package plan

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/dfa"
	"github.com/twol2rx/twol2rx/internal/rx"
	"github.com/twol2rx/twol2rx/internal/twolc"
)

// A node is what is left of a unit once some pairs are guessed.
type node struct {
	*unit
	index  int
	pieces []*Piece
	made   dfa.Set
	needs  needs
	edges  []edge
}

// An edge leads to a node that makes pairs which this one needs.
type edge struct {
	to    *node
	needs needs
}

type network []*node

// A block is nodes that all need one another, in the order of the grammar.
type block []*node

func (b block) letters() (letters dfa.Set) {
	for _, n := range b {
		letters = letters.Or(n.made)
	}
	return letters
}

func (s *scheduler) network(guessed dfa.Set) (nodes network) {
	for i, u := range s.units {
		n := &node{unit: u, index: i}
		for _, piece := range u.pieces {
			if letters := dfa.SetOf(piece.Letters...); !letters.Meets(guessed) {
				n.pieces, n.made, n.needs = append(n.pieces, piece), n.made.Or(letters), n.needs.or(piece.needs)
			}
		}
		if len(n.pieces) > 0 {
			nodes = append(nodes, n)
		}
	}
	for _, n := range nodes {
		needed := n.needs.all()
		for _, other := range nodes {
			follows := slices.Contains(n.after, other.unit) && n.made.Meets(other.made)
			if !follows && !needed.Meets(other.made) {
				continue
			}
			e := edge{to: other}
			for kind, letters := range n.needs {
				e.needs[kind] = letters.And(other.made)
			}
			if follows {
				e.needs[earlier] = e.needs[earlier].Or(n.made.And(other.made))
			}
			n.edges = append(n.edges, e)
		}
	}
	return nodes
}

// components returns the strongly connected components, by Tarjan's algorithm.
func (nodes network) components() (blocks []block) {
	const finished = 1 << 30
	reached := map[*node]int{}
	var stack block
	var visit func(n *node) int
	visit = func(n *node) int {
		if number, ok := reached[n]; ok {
			return number
		}
		depth := len(stack)
		lowest := depth
		reached[n], stack = depth, append(stack, n)
		for _, e := range n.edges {
			lowest = min(lowest, visit(e.to))
		}
		if lowest < depth {
			return lowest
		}
		for _, member := range stack[depth:] {
			reached[member] = finished
		}
		blocks = append(blocks, slices.SortedFunc(slices.Values(stack[depth:]), func(x, y *node) int { return x.index - y.index }))
		stack = stack[:depth]
		return finished
	}
	for _, n := range nodes {
		visit(n)
	}
	return blocks
}

// inner returns what the nodes of a block need of one another.
func (b block) inner() (inner needs) {
	for _, n := range b {
		for _, e := range n.edges {
			if slices.Contains(b, e.to) {
				inner = inner.or(e.needs)
			}
		}
	}
	return inner
}

// feeding returns the orientation with which a block is one parallel rule, if there is one that the peers can compile.
func (s *scheduler) feeding(b block) (Feeding, bool) {
	inner, feeding := b.inner(), FeedsNothing
	switch left, right := !inner[rx.Left].IsEmpty(), !inner[rx.Right].IsEmpty(); {
	case !inner[earlier].IsEmpty(), left && right:
		return feeding, false
	case left:
		feeding = FeedsLeftContext
	case right:
		feeding = FeedsRightContext
	}
	var pieces []*Piece
	for _, n := range b {
		if n.optional != b[0].optional || len(b) > 1 && slices.ContainsFunc(n.pieces, func(p *Piece) bool { return len(p.Letters) > 1 }) {
			return feeding, false
		}
		pieces = append(pieces, n.pieces...)
	}
	return feeding, s.canWrite(pieces, feeding, len(b) > 1)
}

// breakCycles returns pairs to guess, so that every block left is one parallel rule. It spoils as few rules as it can.
func (s *scheduler) breakCycles() dfa.Set {
	var choices []dfa.Set
	guessed := func(without int) dfa.Set {
		letters := s.stuck
		for i, choice := range choices {
			if i != without {
				letters = letters.Or(choice)
			}
		}
		return s.withChains(letters)
	}
	for tangle := s.tangle(guessed(-1)); tangle != nil; tangle = s.tangle(guessed(-1)) {
		choices = append(choices, s.victim(tangle, guessed(-1)))
	}
	// A later choice may have made an earlier one needless, or some pairs of it.
	for i := range slices.Backward(choices) {
		if s.tangle(guessed(i)) == nil {
			choices[i] = dfa.Set{}
		}
	}
	return guessed(-1)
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
func (s *scheduler) victim(tangle block, guessed dfa.Set) (best dfa.Set) {
	inner, spoilt := tangle.inner().all(), s.rulesOf(guessed)
	if inner.IsEmpty() {
		return tangle.letters()
	}
	bestScore := -1.0
	for _, n := range tangle {
		letters := n.made.And(inner)
		cost := float64(len(s.rulesOf(s.withChains(guessed.Or(letters))))-len(spoilt)) + 0.1
		if score := float64(tangle.weight(dfa.Set{})-tangle.weight(letters)) / cost; score > bestScore {
			best, bestScore = letters, score
		}
	}
	return best
}

// weight measures how tangled a block stays without some pairs: the edges that still lie on cycles, the more the larger the cycle.
func (b block) weight(gone dfa.Set) (weight int) {
	copies := map[*node]*node{}
	var nodes network
	for _, n := range b {
		copies[n] = &node{index: n.index}
		nodes = append(nodes, copies[n])
	}
	for _, n := range b {
		for _, e := range n.edges {
			if rest := e.needs.minus(gone); copies[e.to] != nil && !n.made.Within(gone) && !rest.all().IsEmpty() {
				copies[n].edges = append(copies[n].edges, edge{copies[e.to], rest})
			}
		}
	}
	for _, component := range nodes.components() {
		for _, n := range component {
			for _, e := range n.edges {
				if slices.Contains(component, e.to) {
					weight += len(component)
				}
			}
		}
	}
	return weight
}

// rulesOf returns the rules that make some of the letters.
func (s *scheduler) rulesOf(letters dfa.Set) (rules []*twolc.Rule) {
	for _, u := range s.units {
		for _, piece := range u.pieces {
			if slices.ContainsFunc(piece.Letters, letters.Has) {
				rules = addRules(rules, piece.Rules...)
			}
		}
	}
	return rules
}
