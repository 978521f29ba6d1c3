package sparse

// This file finds the ways from states to final ones. Its tables set the peak of a job with a large lexicon, so each is made once, at its size.

import "slices"

// arriving returns, for each state, how many arcs lead to the states before it.
func (g *Graph) arriving() []int32 {
	starts := make([]int32, g.States())
	for _, arc := range g.arcs {
		starts[arc.Target]++
	}
	accumulate(starts)
	return starts
}

// Reversed returns the arcs of g turned round. Its start and final states mean nothing.
func (g *Graph) Reversed() *Graph {
	back := &Graph{Pairs: g.Pairs, arcs: make([]Arc, len(g.arcs)), ends: g.arriving(), final: g.final}
	for state := range int32(g.States()) {
		for _, arc := range g.Arcs(state) {
			back.arcs[back.ends[arc.Target]] = Arc{arc.Letter, state}
			back.ends[arc.Target]++
		}
	}
	return back
}

// NoWay is the distance of a state that leads to no final one.
const NoWay = -1

// Ways returns, for each state, the first arc of a path of fewest arcs to a final
// state, and the length of that path or NoWay. A final state has the zero Arc.
func (g *Graph) Ways() (way []Arc, distance []int32) {
	way, distance = make([]Arc, g.States()), slices.Repeat([]int32{NoWay}, g.States())
	queue := make([]int32, 0, g.States())
	for state, final := range g.final {
		if final {
			distance[state], queue = 0, append(queue, int32(state))
		}
	}
	back := g.Reversed()
	for i := 0; i < len(queue); i++ {
		for _, arc := range back.Arcs(queue[i]) {
			if distance[arc.Target] == NoWay {
				way[arc.Target], distance[arc.Target] = Arc{arc.Letter, queue[i]}, distance[queue[i]]+1
				queue = append(queue, arc.Target)
			}
		}
	}
	return way, distance
}

// live reports for each state whether it leads to a final one. It also counts those states, and the arcs into them.
func (g *Graph) live() (live []bool, states, arcs int) {
	sources, ends := make([]int32, len(g.arcs)), g.arriving()
	live, queue := slices.Clone(g.final), make([]int32, 0, g.States())
	for state := range int32(g.States()) {
		for _, arc := range g.Arcs(state) {
			sources[ends[arc.Target]] = state
			ends[arc.Target]++
		}
		if live[state] {
			queue = append(queue, state)
		}
	}
	for i := 0; i < len(queue); i++ {
		into := sources[:ends[queue[i]]]
		if queue[i] > 0 {
			into = into[ends[queue[i]-1]:]
		}
		arcs += len(into)
		for _, source := range into {
			if !live[source] {
				live[source], queue = true, append(queue, source)
			}
		}
	}
	return live, len(queue), arcs
}

// Trim returns the states of g that lie on a path from the start to a final
// state, numbered breadth first.
func (g *Graph) Trim() *Graph {
	live, states, arcs := g.live()
	if states == g.States() && g.isBreadthFirst() {
		return g
	}
	result := g.withRoom(states, arcs)
	number, order := make([]int32, g.States()), make([]int32, 1, states+1)
	for i := 0; i < len(order); i++ {
		for _, arc := range g.Arcs(order[i]) {
			if !live[arc.Target] {
				continue
			}
			if arc.Target != 0 && number[arc.Target] == 0 {
				number[arc.Target] = int32(len(order))
				order = append(order, arc.Target)
			}
			result.Add(arc.Letter, number[arc.Target])
		}
		result.Close(g.final[order[i]])
	}
	return result
}

// isBreadthFirst reports whether all states are reached from the start, in the order of their numbers.
func (g *Graph) isBreadthFirst() bool {
	last := int32(0)
	for state := range int32(g.States()) {
		if state > last {
			return false
		}
		for _, arc := range g.Arcs(state) {
			if arc.Target > last+1 {
				return false
			}
			last = max(last, arc.Target)
		}
	}
	return true
}
