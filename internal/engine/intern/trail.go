package intern

import "slices"

// A Trail records how a search first reached each of its states, which are numbered
// in order of discovery. The zero value knows state 0, the start.
type Trail[Step any] struct {
	parents []int32
	steps   []Step
}

// Reach notes the way to a state, unless the state is known already.
func (t *Trail[Step]) Reach(state, parent int32, step Step) {
	if int(state) == len(t.parents)+1 {
		t.parents, t.steps = append(t.parents, parent), append(t.steps, step)
	}
}

// To returns the steps from the start to a state.
func (t *Trail[Step]) To(state int32) (steps []Step) {
	for ; state != 0; state = t.parents[state-1] {
		steps = append(steps, t.steps[state-1])
	}
	slices.Reverse(steps)
	return steps
}
