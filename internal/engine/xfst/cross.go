package xfst

import (
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A crosser pairs the strings of two languages, symbol by symbol from the left.
type crosser struct {
	budget *budget.Budget
	copies []sparse.Pair
	letter func(sparse.Pair) int
}

// cellsPerPair is the room for a pair: a map entry, and a cell in every automaton.
const cellsPerPair = 64

// nothing is the side of a pair that has no symbol.
var nothing = []int{dfa.Skip}

func (x crosser) symbol(letter int) string {
	switch letter {
	case dfa.Skip:
		return sparse.Epsilon
	case 0:
		return sparse.Unknown
	}
	return x.copies[letter].Upper
}

// pairs returns the letters that pair each of uppers with each of lowers.
func (x crosser) pairs(uppers, lowers []int) dfa.Set {
	if !x.budget.Fits(2, cellsPerPair*len(uppers)*len(lowers)) {
		return dfa.Set{}
	}
	var letters []int
	for _, upper := range uppers {
		for _, lower := range lowers {
			pair := sparse.Pair{Upper: x.symbol(upper), Lower: x.symbol(lower)}
			if letters = append(letters, x.letter(pair)); pair == sparse.Same(sparse.Unknown) {
				letters = append(letters, x.letter(sparse.Same(sparse.Identity)))
			}
		}
	}
	return dfa.SetOf(letters...)
}

// side returns the symbols of a language that is one symbol long, or nothing for the empty string.
func (x crosser) side(e *regex.Expr) (letters []int, ok bool) {
	if e.IsEpsilon() {
		return nothing, true
	}
	for letter := range e.Set.Without(len(x.copies)).All() {
		letters = append(letters, letter)
	}
	return letters, e.Op == regex.Letters
}

// single returns the cross product if it is one pair long.
func (x crosser) single(upper, lower *regex.Expr) (dfa.Set, bool) {
	uppers, upperFits := x.side(upper)
	lowers, lowerFits := x.side(lower)
	if !upperFits || !lowerFits || upper.IsEpsilon() && lower.IsEpsilon() {
		return dfa.Set{}, false
	}
	return x.pairs(uppers, lowers), true
}

// A stride is one move of a side: by the symbols of a class, or by nothing once the side has ended.
type stride struct {
	class   int32
	symbols []int
	target  int32
}

const ended = -1

func strides(d *dfa.DFA, members [][]int, state int32) (all []stride) {
	if state != ended {
		for class, target := range d.Row(state) {
			if target != dfa.Dead {
				all = append(all, stride{int32(class), members[class], target})
			}
		}
	}
	if state == ended || d.Final(state) {
		all = append(all, stride{ended, nothing, ended})
	}
	return all
}

// cross returns the cross product of two minimal automata.
func (x crosser) cross(upper, lower *dfa.DFA) *dfa.DFA {
	upperMembers, lowerMembers := upper.Members(), lower.Members()
	return dfa.Build(x.budget, func(n *dfa.NFA, start, end int32) {
		labels := map[[2]int32]dfa.Label{}
		var states intern.Pairs
		base := int32(n.States())
		number := func(p, q int32) int32 {
			id := base + states.ID(p, q)
			if int(id) == n.States() {
				n.State()
			}
			return id
		}
		n.Link(start, number(upper.Start(), lower.Start()))
		for id := int32(0); int(id) < states.Len() && n.Fits(x.budget); id++ {
			p, q := states.At(id)
			for _, u := range strides(upper, upperMembers, p) {
				for _, l := range strides(lower, lowerMembers, q) {
					classes := [2]int32{u.class, l.class}
					if classes == [2]int32{ended, ended} {
						n.Link(base+id, end)
						continue
					}
					if _, ok := labels[classes]; !ok {
						labels[classes] = n.Label(x.pairs(u.symbols, l.symbols))
					}
					n.Arc(base+id, labels[classes], number(u.target, l.target))
				}
			}
		}
	})
}
