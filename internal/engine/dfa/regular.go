package dfa

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
)

// Build returns the minimal automaton of the paths that connect adds between two states.
func Build(b *budget.Budget, connect func(n *NFA, start, end int32)) *DFA {
	var n NFA
	start, end := n.State(), n.State()
	connect(&n, start, end)
	if !n.Fits(b) {
		return Nothing()
	}
	return n.Determinize(b, start, end)
}

// Word returns the automaton of one string.
func Word(b *budget.Budget, word []int) *DFA {
	sets := make([]Set, len(word))
	for i, letter := range word {
		sets[i] = SetOf(letter)
	}
	return Pattern(b, sets)
}

// Concat returns the concatenation.
func Concat(b *budget.Budget, parts ...*DFA) *DFA {
	return Build(b, func(n *NFA, at, end int32) {
		for _, part := range parts {
			if !n.Fits(b) {
				return
			}
			next := n.State()
			n.Embed(at, part, next)
			at = next
		}
		n.Link(at, end)
	})
}

// Star returns any number of strings of d.
func Star(b *budget.Budget, d *DFA) *DFA {
	if letters, ok := d.AsSet(); ok {
		return Strings(letters)
	}
	return Build(b, func(n *NFA, start, end int32) {
		n.Embed(start, d, start)
		n.Link(start, end)
	})
}

// Ignore returns the strings of d with strings of noise put in anywhere.
func Ignore(b *budget.Budget, d, noise *DFA) *DFA {
	return Build(b, func(n *NFA, start, end int32) {
		base := n.EmbedAs(start, d, end, func(letter int) int { return letter })
		n.Sprinkle(b, base+1, int32(n.States()), noise)
	})
}

// Sprinkle lets strings of noise loop at each state from first up to limit.
func (n *NFA) Sprinkle(b *budget.Budget, first, limit int32, noise *DFA) {
	noise = Star(b, noise)
	loop := n.Label(noise.Letters())
	for state := first; state < limit && n.Fits(b); state++ {
		if noise.States() == 2 {
			n.Arc(state, loop, state)
		} else {
			n.Embed(state, noise, state)
		}
	}
}

// Project returns the strings of d with each letter replaced by its image, which may be None or Skip.
func Project(b *budget.Budget, d *DFA, image func(letter int) int) *DFA {
	return Build(b, func(n *NFA, start, end int32) { n.EmbedAs(start, d, end, image) })
}

// Reverse returns the strings of d written backwards.
func Reverse(b *budget.Budget, d *DFA) *DFA {
	return Build(b, func(n *NFA, start, end int32) {
		var forward NFA
		forward.State()
		forward.State()
		forward.Embed(end, d, start)
		n.labels = forward.labels
		for n.States() < forward.States() {
			n.State()
		}
		for state := range int32(forward.States()) {
			for _, arc := range forward.arcs[state] {
				n.Arc(arc.target, arc.label, state)
			}
			for _, target := range forward.free[state] {
				n.Link(target, state)
			}
		}
	})
}

// Shortest returns a shortest string of d, made of the lowest letters.
func (d *DFA) Shortest() (word []int, ok bool) {
	type step struct {
		from   int32
		letter int
	}
	members := d.Members()
	cameBy := map[int32]step{d.start: {}, Dead: {}}
	for queue := []int32{d.start}; len(queue) > 0; queue = queue[1:] {
		state := queue[0]
		if d.final[state] {
			for ; state != d.start; state = cameBy[state].from {
				word = append(word, cameBy[state].letter)
			}
			slices.Reverse(word)
			return word, true
		}
		for class, target := range d.Row(state) {
			if _, seen := cameBy[target]; !seen && len(members[class]) > 0 {
				cameBy[target] = step{state, members[class][0]}
				queue = append(queue, target)
			}
		}
	}
	return nil, false
}

// Containing returns the strings over all that have a letter of some.
func Containing(all, some Set) *DFA {
	return Strings(all.Minus(some)).Complement(all)
}

// Pattern returns the strings that have one letter of each set, in order.
func Pattern(b *budget.Budget, sets []Set) *DFA {
	return Build(b, func(n *NFA, at, end int32) {
		for _, letters := range sets {
			next := n.State()
			n.Arc(at, n.Label(letters), next)
			at = next
		}
		n.Link(at, end)
	})
}
