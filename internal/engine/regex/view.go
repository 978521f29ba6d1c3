package regex

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// A View gives, for each letter of a word, the letter that a condition takes it
// for, dfa.Skip or dfa.None. It maps Here to Here. The first view is for what precedes the
// place, and the second for what follows it.
type View [2][]int

// Through returns a condition as it applies to words that it sees through a view. The result need not be minimal.
func (s Space) Through(condition *dfa.DFA, view View) *dfa.DFA {
	before := dfa.Renamed(condition, view[0])
	if slices.Equal(view[0], view[1]) {
		return before
	}
	after := dfa.Renamed(condition, view[1])
	classes, past := dfa.Joint(before, after), s.pastHere(condition)
	sides, columns := [2]*dfa.DFA{before, after}, [2][]int32{classes.ColumnsOf(before), classes.ColumnsOf(after)}
	next, final := make([]int32, 0, condition.States()*classes.Len()), make([]bool, condition.States())
	for state := range int32(condition.States()) {
		row := sides[past[state]].Row(state)
		for _, column := range columns[past[state]] {
			next = append(next, row[column])
		}
		final[state] = condition.Final(state)
	}
	return dfa.FromTable(classes, next, final, condition.Start())
}

// HoldsThrough reports whether a condition, seeing through a view, holds between two parts of a word.
func (s Space) HoldsThrough(condition *dfa.DFA, view View, before, after []int) bool {
	state := condition.Start()
	for side, part := range [][]int{append(slices.Clip(before), s.Here), after} {
		for _, letter := range part {
			if seen := view[side][letter]; seen != dfa.Skip {
				state = condition.Step(state, seen)
			}
		}
	}
	return condition.Final(state)
}

// pastHere returns 1 for each state of a minimal condition that comes after the place, and 0 for the others.
func (s Space) pastHere(condition *dfa.DFA) []int {
	past := make([]int, condition.States())
	var stack []int32
	for state := range int32(len(past)) {
		stack = append(stack, condition.Step(state, s.Here))
	}
	for len(stack) > 0 {
		state := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; past[state] == 0 {
			past[state], stack = 1, append(stack, condition.Row(state)...)
		}
	}
	return past
}
