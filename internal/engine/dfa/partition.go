package dfa

import "github.com/twol2rx/twol2rx/internal/engine/intern"

// A Partition sorts letters into classes, numbered in order of their first
// letters. Class 0 holds the letters that nothing has used yet, and may be empty.
type Partition struct {
	class []int32
	first []int // the lowest letter of each class; None for class 0
}

// NewPartition returns the partition of n letters that are all unused.
func NewPartition(n int) *Partition {
	return &Partition{class: make([]int32, n), first: []int{None}}
}

// Joint returns the coarsest partition that every automaton respects.
func Joint(automata ...*DFA) *Partition {
	n := 0
	for _, d := range automata {
		n = max(n, len(d.class))
	}
	classes := NewPartition(n)
	for _, d := range automata {
		classes.Split(d)
	}
	return classes
}

// Len returns the number of classes.
func (p *Partition) Len() int { return len(p.first) }

// Class returns the class of letter.
func (p *Partition) Class(letter int) int32 {
	if uint(letter) < uint(len(p.class)) {
		return p.class[letter]
	}
	return 0
}

// First returns the lowest letter of class.
func (p *Partition) First(class int) int { return p.first[class] }

// Split separates the letters that d tells apart.
func (p *Partition) Split(d *DFA) {
	p.cover(len(d.class))
	p.splitBy(d.Class, d.width)
}

// SplitSet separates the letters of s from the others.
func (p *Partition) SplitSet(s Set) {
	p.cover(s.bound())
	p.splitBy(func(letter int) int32 {
		if s.Has(letter) {
			return 1
		}
		return 0
	}, 2)
}

func (p *Partition) cover(letters int) {
	if missing := letters - len(p.class); missing > 0 {
		p.class = append(p.class, make([]int32, missing)...)
	}
}

func (p *Partition) splitBy(key func(letter int) int32, keys int) {
	const directTableCells = 2048
	var hashed intern.Pairs
	var cells [directTableCells]int16
	direct := p.Len()*keys <= directTableCells
	if !direct {
		hashed.ID(0, 0)
	}
	p.first = p.first[:1]
	for letter, old := range p.class {
		k := key(letter)
		var class int32
		switch {
		case old == 0 && k == 0:
			continue
		case direct:
			cell := &cells[int(old)*keys+int(k)]
			if *cell == 0 {
				*cell = int16(len(p.first))
			}
			class = int32(*cell)
		default:
			class = hashed.ID(old, k)
		}
		if int(class) == len(p.first) {
			p.first = append(p.first, letter)
		}
		p.class[letter] = class
	}
}

// ColumnsOf returns d's class for each class of p, which must be at least as fine.
func (p *Partition) ColumnsOf(d *DFA) []int32 {
	columns := make([]int32, p.Len())
	for class, letter := range p.first {
		columns[class] = d.Class(letter)
	}
	return columns
}
