package dfa

// Alike reports whether a minimal automaton does the same on two letters, either of which may be Skip.
func (d *DFA) Alike(x, y int) bool {
	if x == Skip {
		x, y = y, x
	}
	if y != Skip {
		return d.Class(x) == d.Class(y)
	}
	for state := int32(1); x != Skip && int(state) < d.States(); state++ {
		if d.Step(state, x) != state {
			return false
		}
	}
	return true
}
