package plan

import "slices"

// Components returns the nodes that lead to one another, by Tarjan's algorithm. A component comes after those that it leads to.
func Components[Block ~[]Node, Node any](nodes []Node, successors func(from int) []int) (blocks []Block) {
	const unseen, finished = 0, 1 << 30
	reached := make([]int, len(nodes))
	var stack []int
	var visit func(n int) int
	visit = func(n int) int {
		if reached[n] != unseen {
			return reached[n]
		}
		stack = append(stack, n)
		depth, lowest := len(stack), len(stack)
		reached[n] = depth
		for _, other := range successors(n) {
			lowest = min(lowest, visit(other))
		}
		if lowest < depth {
			return lowest
		}
		members := stack[depth-1:]
		slices.Sort(members)
		b := make(Block, len(members))
		for i, member := range members {
			reached[member], b[i] = finished, nodes[member]
		}
		blocks, stack = append(blocks, b), stack[:depth-1]
		return finished
	}
	for n := range nodes {
		visit(n)
	}
	return blocks
}
