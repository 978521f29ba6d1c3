package sparse

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

// Minimize returns the smallest graph with the letter strings of g that has no
// Free arc and no two arcs with one letter from one state. Its arcs are sorted by letter.
func Minimize(b *budget.Budget, g *Graph) *Graph {
	g = Determinize(b, g).Trim()
	if b.Err() != nil {
		return Empty()
	}
	block := Blocks(b, g)
	if b.Err() != nil {
		return Empty()
	}
	number := make([]int32, g.States()) // by block: its state in the result, plus one
	number[block[0]] = 1
	order, arcs := []int32{0}, 0
	for i := 0; i < len(order); i++ {
		for _, arc := range g.Arcs(order[i]) {
			if arcs++; number[block[arc.Target]] == 0 {
				order = append(order, arc.Target)
				number[block[arc.Target]] = int32(len(order))
			}
		}
	}
	result := g.withRoom(len(order), arcs)
	for _, state := range order {
		for _, arc := range g.Arcs(state) {
			result.Add(arc.Letter, number[block[arc.Target]]-1)
		}
		result.Close(g.final[state])
	}
	return result
}

// Determinize is the subset construction over letters. The result's arcs are sorted by letter.
func Determinize(b *budget.Budget, g *Graph) *Graph {
	result := g.withRoom(g.States(), g.Size())
	var subsets intern.Lists
	subsets.ID([]int32{0})
	seen := make([]int32, g.States())
	alone := make([]int32, g.States()) // by state: the subset of it alone, once known, which saves most look-ups
	var stack, subset []int32
	var moves []uint64
	for state := int32(0); int(state) < subsets.Len(); state++ {
		if !b.Fits(subsets.Len(), max(subsets.Cells(), result.Cells())) {
			return Empty()
		}
		final := false
		moves = moves[:0]
		for stack = append(stack, subsets.At(state)...); len(stack) > 0; {
			member := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; seen[member] == state+1 {
				continue
			}
			seen[member], final = state+1, final || g.final[member]
			for _, arc := range g.Arcs(member) {
				if arc.Letter == Free {
					stack = append(stack, arc.Target)
				} else {
					moves = append(moves, uint64(arc.Letter)<<32|uint64(arc.Target))
				}
			}
		}
		slices.Sort(moves)
		moves = slices.Compact(moves)
		for i, move := range moves {
			subset = append(subset, int32(move))
			if i+1 < len(moves) && moves[i+1]>>32 == move>>32 {
				continue
			}
			target := alone[subset[0]]
			if len(subset) > 1 {
				target = subsets.ID(subset)
			} else if target == 0 {
				target = subsets.ID(subset)
				alone[subset[0]] = target
			}
			result.Add(int32(move>>32), target)
			subset = subset[:0]
		}
		result.Close(final)
	}
	return result
}

// withRoom returns a graph over the pairs of g that has no states yet, and room for so many.
func (g *Graph) withRoom(states, arcs int) *Graph {
	return &Graph{Pairs: g.Pairs, arcs: make([]Arc, 0, arcs), ends: make([]int32, 0, states), final: make([]bool, 0, states)}
}

// A refinement is a partition of states in which each block is a range of order.
type refinement struct {
	block, order, place []int32
	from, to            []int32 // by block
}

// Blocks returns the block of each state of a deterministic graph, trimmed or complete, such
// that states with the same future share one.
//
// Each round looks only at states with an arc into a state that moved in the
// round before. The largest part of a block keeps its number, so a state moves
// at most log n times, as in Hopcroft's algorithm.
func Blocks(b *budget.Budget, g *Graph) []int32 {
	r := newRefinement(g)
	back := g.Reversed()
	suspects, suspectIn := make([]int32, 0, g.States()), make([]int32, g.States())
	for state, block := range r.block {
		if r.to[block]-r.from[block] > 1 {
			suspects = append(suspects, int32(state))
		}
	}
	var signatures intern.Lists
	for round := int32(1); len(suspects) > 0 && b.Err() == nil; round++ {
		moved := r.split(r.groups(g, suspects, &signatures))
		suspects = suspects[:0]
		for _, state := range moved {
			for _, arc := range back.Arcs(state) {
				source := arc.Target
				if block := r.block[source]; suspectIn[source] != round && r.to[block]-r.from[block] > 1 {
					suspectIn[source], suspects = round, append(suspects, source)
				}
			}
		}
	}
	return r.block
}

// newRefinement starts from a hash of each state's near future. States with the
// same future have the same hash, and a collision only leaves more to refine.
// These sweeps read memory in order, which more than halves the time for a large lexicon.
func newRefinement(g *Graph) refinement {
	const depth, odd = 16, 0x9E3779B97F4A7C15
	n := g.States()
	hashes, next := make([]uint32, n), make([]uint32, n)
	for range min(depth, n) {
		start := int32(0)
		for state, end := range g.ends {
			hash := uint64(1)
			if g.final[state] {
				hash++
			}
			for _, arc := range g.arcs[start:end] {
				hash = (hash ^ hash>>32 + uint64(arc.Letter)<<32 + uint64(hashes[arc.Target])) * odd
			}
			next[state], start = uint32(hash*odd>>32), end
		}
		hashes, next = next, hashes
	}
	r := refinement{block: make([]int32, n), order: make([]int32, n), place: make([]int32, n)}
	var blocks intern.Pairs
	for state, hash := range hashes {
		r.block[state] = blocks.ID(0, int32(hash))
	}
	r.from, r.to = make([]int32, blocks.Len()), make([]int32, blocks.Len())
	for _, block := range r.block {
		r.to[block]++
	}
	accumulate(r.to)
	copy(r.from, r.to)
	for state, block := range r.block {
		r.order[r.to[block]], r.place[state] = int32(state), r.to[block]
		r.to[block]++
	}
	return r
}

// groups sorts suspects by block, finality and the blocks that their arcs lead to.
func (r *refinement) groups(g *Graph, suspects []int32, signatures *intern.Lists) [][]int32 {
	signatures.Reset()
	var signature, sizes []int32
	groupOf := make([]int32, len(suspects))
	for i, state := range suspects {
		signature = append(signature[:0], r.block[state])
		if g.final[state] {
			signature = append(signature, Free)
		}
		for _, arc := range g.Arcs(state) {
			signature = append(signature, arc.Letter, r.block[arc.Target])
		}
		if groupOf[i] = signatures.ID(signature); int(groupOf[i]) == len(sizes) {
			sizes = append(sizes, 0)
		}
		sizes[groupOf[i]]++
	}
	groups, cells := make([][]int32, len(sizes)), make([]int32, len(suspects))
	for group, size := range sizes {
		groups[group], cells = cells[:0:size], cells[size:]
	}
	for i, state := range suspects {
		groups[groupOf[i]] = append(groups[groupOf[i]], state)
	}
	return groups
}

// split parts each group from the rest of its block, and returns the states whose block has a new number.
func (r *refinement) split(groups [][]int32) (moved []int32) {
	for _, group := range groups {
		old := r.block[group[0]]
		from, to := r.from[old], r.to[old]
		if int(to-from) == len(group) {
			continue
		}
		cut := from
		for _, state := range group {
			other := r.order[cut]
			r.order[cut], r.order[r.place[state]] = state, other
			r.place[other], r.place[state] = r.place[state], cut
			cut++
		}
		if cut-from <= to-cut {
			r.from[old], to = cut, cut
		} else {
			r.to[old], from = cut, cut
		}
		for _, state := range r.order[from:to] {
			r.block[state] = int32(len(r.from))
		}
		moved = append(moved, r.order[from:to]...)
		r.from, r.to = append(r.from, from), append(r.to, to)
	}
	return moved
}
