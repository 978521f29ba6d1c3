package recovery

// This file has phrases: contexts as people write them, with one set after another.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// A repetition says how often a slot is filled.
type repetition int

const (
	once repetition = iota
	atMostOnce
	anyNumber
)

// A slot is a set of letters in a phrase.
type slot struct {
	letters dfa.Set
	repetition
}

// A phrase matches the strings that have its slots somewhere, one after another. It is not changed once made.
type phrase []slot

func phraseOf(word []int) (p phrase) {
	for _, letter := range word {
		p = append(p, slot{letters: dfa.SetOf(letter)})
	}
	return p
}

// replacing returns p with some slots in place of those from one index up to another.
func (p phrase) replacing(from, to int, slots ...slot) phrase {
	return slices.Concat(p[:from], slots, p[to:])
}

// automaton returns the strings over some letters that p matches.
func (p phrase) automaton(b *budget.Budget, letters dfa.Set) *dfa.DFA {
	return dfa.Build(b, func(n *dfa.NFA, start, end int32) {
		anything := slot{letters, anyNumber}
		for _, s := range slices.Concat(phrase{anything}, p, phrase{anything}) {
			next := n.State()
			if s.repetition != once {
				n.Link(start, next)
			}
			if s.repetition == anyNumber {
				start = next
			}
			n.Arc(start, n.Label(s.letters), next)
			// Two loops in a row must not share a state.
			start = n.State()
			n.Link(next, start)
		}
		n.Link(start, end)
	})
}

// A fit says where a phrase can go in a minimal automaton. Both tables have a row of states for each gap between slots, and for both ends.
type fit struct {
	*dfa.DFA
	phrase phrase
	// reached are the states that the slots before a gap can end in, and leading those that the slots after it can start from.
	reached, leading [][]bool
}

// matches reports whether p matches some string of a minimal automaton.
func (p phrase) matches(d *dfa.DFA) bool {
	states := liveStates(d)
	for _, s := range p {
		states = s.after(d, states)
	}
	return slices.Contains(states, true)
}

func (p phrase) fitTo(d *dfa.DFA) fit {
	f := fit{d, p, make([][]bool, len(p)+1), make([][]bool, len(p)+1)}
	f.reached[0], f.leading[len(p)] = liveStates(d), liveStates(d)
	for i, s := range p {
		f.reached[i+1] = s.after(d, f.reached[i])
	}
	for i, s := range slices.Backward(p) {
		f.leading[i] = s.before(d, f.leading[i+1])
	}
	return f
}

// inSlot returns those of some letters with which, put once in the slot at an index, the phrase would match.
func (f fit) inSlot(index int, letters dfa.Set) dfa.Set {
	if f.phrase[index].repetition == anyNumber {
		return f.bridging(index+1, index, letters)
	}
	return f.bridging(index, index+1, letters)
}

// bridging returns those of some letters with which the slots before one gap, the letter, and the slots after another gap match.
func (f fit) bridging(from, to int, letters dfa.Set) dfa.Set {
	bridges := make([]bool, f.Width())
	for state, isReached := range f.reached[from] {
		if isReached {
			for class, target := range f.Row(int32(state)) {
				bridges[class] = bridges[class] || f.leading[to][target]
			}
		}
	}
	return f.LettersOf(bridges).And(letters)
}

func liveStates(d *dfa.DFA) []bool {
	live := slices.Repeat([]bool{true}, d.States())
	live[dfa.Dead] = false
	return live
}

func (s slot) classesIn(d *dfa.DFA) (classes []int32) {
	for letter := range s.letters.All() {
		if class := d.Class(letter); !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return classes
}

// after returns the states that a slot leads to from some others.
func (s slot) after(d *dfa.DFA, from []bool) []bool {
	to, classes := make([]bool, len(from)), s.classesIn(d)
	if s.repetition != once {
		copy(to, from)
	}
	var waiting []int32
	for state, has := range from {
		if has {
			waiting = append(waiting, int32(state))
		}
	}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		for _, class := range classes {
			if target := d.Row(waiting[0])[class]; target != dfa.Dead && !to[target] {
				if to[target] = true; s.repetition == anyNumber {
					waiting = append(waiting, target)
				}
			}
		}
	}
	return to
}

// before returns the states from which a slot leads to some others.
func (s slot) before(d *dfa.DFA, to []bool) []bool {
	from, classes := make([]bool, len(to)), s.classesIn(d)
	if s.repetition != once {
		copy(from, to)
	}
	if s.repetition == anyNumber {
		to = from
	}
	for grew := true; grew; {
		grew = false
		for state := len(from) - 1; state > 0; state-- {
			if row := d.Row(int32(state)); !from[state] && slices.ContainsFunc(classes, func(class int32) bool { return to[row[class]] }) {
				from[state], grew = true, s.repetition == anyNumber
			}
		}
	}
	return from
}
