package dfa

import "slices"

// A Renaming says, for each letter of a new alphabet, which old one it acts as. That may be None or Skip.
// It is Lift for the many automata of a stage.
type Renaming struct {
	old []int32
	// same means that each new letter is the old one of its number.
	same bool
}

// NewRenaming returns the renaming in which a letter acts as old[letter].
func NewRenaming[Letter int | int32](old []Letter) Renaming {
	r := Renaming{old: make([]int32, len(old)), same: true}
	for letter, was := range old {
		r.old[letter], r.same = int32(was), r.same && int(was) == letter
	}
	return r
}

// DFA returns d over the new letters. The result need not be minimal.
func (r Renaming) DFA(d *DFA) *DFA {
	if r.same && len(d.class) <= len(r.old) {
		return d
	}
	return Renamed(d, r.old)
}

// Renamed is Lift for a table of the old letters.
func Renamed[Letter int | int32](d *DFA, old []Letter) *DFA {
	class, skips := make([]int32, len(old)), false
	for letter, was := range old {
		if uint(was) < uint(len(d.class)) {
			class[letter] = d.class[was]
		} else if was == Skip {
			class[letter], skips = int32(d.width), true
		}
	}
	return d.reclassed(class, skips)
}

// Set returns the new letters that act as one of s.
func (r Renaming) Set(s Set) Set {
	if s.IsEmpty() || r.same && s.bound() <= len(r.old) {
		return s
	}
	words := make([]uint64, (len(r.old)+63)/64)
	for letter, was := range r.old {
		if s.Has(int(was)) {
			words[letter/64] |= 1 << (letter % 64)
		}
	}
	return trimmed(words)
}

// Lift returns an automaton over n new letters, in which each letter acts as
// old(letter) does in d. That may be None or Skip. The result need not be minimal.
func (d *DFA) Lift(n int, old func(letter int) int) *DFA {
	class, skips := make([]int32, n), false
	for letter := range n {
		if was := old(letter); was == Skip {
			class[letter], skips = int32(d.width), true
		} else {
			class[letter] = d.Class(was)
		}
	}
	return d.reclassed(class, skips)
}

// reclassed returns d with another class map, and if asked with one more class, which leaves each state as it is.
func (d *DFA) reclassed(class []int32, skips bool) *DFA {
	lifted := *d
	if lifted.class = class; skips {
		lifted.width++
		lifted.next = make([]int32, 0, d.States()*lifted.width)
		for state := range int32(d.States()) {
			lifted.next = append(append(lifted.next, d.Row(state)...), state)
		}
	}
	return &lifted
}

// Only returns the strings of d that are made of the given letters. The result need not be minimal.
func (d *DFA) Only(letters Set) *DFA {
	fewer, shared := *d, true
	for letter := range Below(len(d.class)).Minus(letters).All() {
		if fewer.class[letter] == 0 {
			continue
		}
		if shared {
			fewer.class, shared = slices.Clone(d.class), false
		}
		fewer.class[letter] = 0
	}
	return &fewer
}
