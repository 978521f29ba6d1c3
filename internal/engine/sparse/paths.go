package sparse

import (
	"iter"
	"slices"
)

// ShortestFirst yields the letters of every path of a trimmed graph, in order
// of length. It never ends if the graph has a cycle.
func (g *Graph) ShortestFirst() iter.Seq[[]int32] {
	type step struct{ parent, letter, state, length int32 }
	return func(yield func([]int32) bool) {
		if g.IsEmpty() {
			return
		}
		_, rest := g.Ways()
		steps := []step{{parent: -1}}
		// A step waits under the length of its shortest completion, so no work goes into longer paths.
		// Most of those are never asked for, so the complement of a step stands for all that follow it to one greater length.
		waiting := map[int32][]int32{rest[0]: {0}}
		for length := rest[0]; len(waiting) > 0; length++ {
			for len(waiting[length]) > 0 {
				last := len(waiting[length]) - 1
				entry := waiting[length][last]
				waiting[length] = waiting[length][:last]
				index := max(entry, ^entry)
				at := steps[index]
				for _, arc := range slices.Backward(g.Arcs(at.state)) {
					if total := at.length + 1 + rest[arc.Target]; total == length {
						waiting[total] = append(waiting[total], int32(len(steps)))
						steps = append(steps, step{index, arc.Letter, arc.Target, at.length + 1})
					} else if entry >= 0 && !endsIn(waiting[total], ^index) {
						waiting[total] = append(waiting[total], ^index)
					}
				}
				if entry < 0 || !g.final[at.state] {
					continue
				}
				var path []int32
				for ; at.parent >= 0; at = steps[at.parent] {
					if at.letter != Free {
						path = append(path, at.letter)
					}
				}
				if slices.Reverse(path); !yield(path) {
					return
				}
			}
			delete(waiting, length)
		}
	}
}

func endsIn(list []int32, last int32) bool { return len(list) > 0 && list[len(list)-1] == last }

// Order returns the states of a trimmed graph so that every arc leads to a later one, or nil if g has a cycle.
func (g *Graph) Order() []int32 {
	entering := make([]int32, g.States())
	for _, arc := range g.arcs {
		entering[arc.Target]++
	}
	if entering[0] > 0 {
		return nil
	}
	order := make([]int32, 1, g.States())
	for i := 0; i < len(order); i++ {
		for _, arc := range g.Arcs(order[i]) {
			if entering[arc.Target]--; entering[arc.Target] == 0 {
				order = append(order, arc.Target)
			}
		}
	}
	if len(order) < g.States() {
		return nil
	}
	return order
}

// Endless reports, for each state, whether a path from it can go on for ever without reading a symbol.
func (g *Graph) Endless() []bool {
	open, endless := make([]int32, g.States()), make([]bool, g.States())
	var ended []int32
	for state := range int32(g.States()) {
		for _, arc := range g.Arcs(state) {
			if g.Pair(arc).Upper == Epsilon {
				open[state]++
			}
		}
		if endless[state] = open[state] > 0; !endless[state] {
			ended = append(ended, state)
		}
	}
	back := g.Reversed()
	for i := 0; i < len(ended); i++ {
		for _, arc := range back.Arcs(ended[i]) {
			if g.Pair(arc).Upper == Epsilon {
				if open[arc.Target]--; open[arc.Target] == 0 {
					endless[arc.Target], ended = false, append(ended, arc.Target)
				}
			}
		}
	}
	return endless
}
