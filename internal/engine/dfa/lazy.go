package dfa

import "github.com/twol2rx/twol2rx/internal/engine/intern"

// lazyFanOut is how many automata one level of a Lazy joins. A new state of the
// whole is mostly made of known states of its parts, so a step costs a few
// lookups in place of one for each of several hundred rules.
const lazyFanOut = 10

// A Lazy is the intersection of automata, built as far as it is walked. It is not safe for concurrent use.
type Lazy struct {
	// Either leaves or parts is set.
	leaves  []*DFA
	parts   []*Lazy
	classes *Partition
	states  intern.Lists
	final   []bool
	next    []int32 // for a part: a target plus one, or 0 where not yet known
	scratch []int32
	start   int32
}

// NewLazy returns the intersection of automata. With none, it accepts every string.
func NewLazy(automata []*DFA) *Lazy {
	l := new(Lazy)
	if len(automata) <= lazyFanOut {
		l.leaves = automata
		for _, d := range automata {
			l.scratch = append(l.scratch, d.start)
		}
	} else {
		size := max((len(automata)+lazyFanOut-1)/lazyFanOut, lazyFanOut)
		for from := 0; from < len(automata); from += size {
			part := NewLazy(automata[from:min(from+size, len(automata))])
			part.classes = Joint(part.leaves...)
			for _, inner := range part.parts {
				part.classes.SplitLike(inner.classes)
			}
			l.parts, l.scratch = append(l.parts, part), append(l.scratch, part.start)
		}
	}
	l.states.ID([]int32{None})
	l.final = []bool{false}
	l.start = l.number(l.scratch)
	return l
}

// Start returns the initial state, which is never Dead.
func (l *Lazy) Start() int32 { return l.start }

// Final reports whether state accepts.
func (l *Lazy) Final(state int32) bool { return l.final[state] }

// Cells returns the size of what has been built, in 32-bit words.
func (l *Lazy) Cells() int {
	cells := l.states.Cells() + len(l.next)
	for _, part := range l.parts {
		cells += part.Cells()
	}
	return cells
}

// Step returns the state that letter leads to from a live state. It is Dead if some automaton gives up.
func (l *Lazy) Step(state int32, letter int) int32 {
	members := l.states.At(state)
	for i, d := range l.leaves {
		if l.scratch[i] = d.Step(members[i], letter); l.scratch[i] == Dead {
			return Dead
		}
	}
	for i, part := range l.parts {
		if l.scratch[i] = part.remembered(members[i], letter); l.scratch[i] == Dead {
			return Dead
		}
	}
	return l.number(l.scratch)
}

func (l *Lazy) remembered(state int32, letter int) int32 {
	cell := int(state)*l.classes.Len() + int(l.classes.Class(letter))
	if cell >= len(l.next) {
		l.next = append(l.next, make([]int32, l.states.Len()*l.classes.Len()-len(l.next))...)
	}
	if l.next[cell] == 0 {
		l.next[cell] = l.Step(state, letter) + 1
	}
	return l.next[cell] - 1
}

func (l *Lazy) number(members []int32) int32 {
	id := l.states.ID(members)
	if int(id) == len(l.final) {
		final := true
		for i, d := range l.leaves {
			final = final && d.final[members[i]]
		}
		for i, part := range l.parts {
			final = final && part.final[members[i]]
		}
		l.final = append(l.final, final)
	}
	return id
}
