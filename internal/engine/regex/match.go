package regex

import (
	"math/bits"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// longestMatched is the most letters whose gaps, with those of an edge, are the bits of one word.
const longestMatched = 62

// Holds reports whether [Sides.Of] accepts some letters. It spares the automaton of a context that only a few words will meet.
func (s *Sides) Holds(e *Expr, side Side, letters []int) bool {
	if len(letters) > longestMatched || e.Size > inlineSize {
		return s.Of(e, side).Accepts(letters)
	}
	var room [longestMatched + 1]int
	switch {
	case s.letters.Has(s.edge):
	case side == Left:
		letters = append(append(room[:0], s.edge), letters...)
	default:
		letters = append(append(room[:0], letters...), s.edge)
	}
	if side == Right {
		return s.ends(e, letters, 1) != 0
	}
	last := uint64(1) << len(letters)
	return s.ends(e, letters, 2*last-1)&last != 0
}

// ends returns the gaps of a word at which e can end, if it starts at any of the given ones.
func (s *Sides) ends(e *Expr, word []int, starts uint64) (ends uint64) {
	switch {
	case starts == 0:
	case e.Op == Letters:
		for ; starts != 0; starts &= starts - 1 {
			if at := bits.TrailingZeros64(starts); at < len(word) && e.Set.Has(word[at]) {
				ends |= 2 << at
			}
		}
	case e.Op == Concat:
		ends = starts
		for _, part := range e.Args {
			ends = s.ends(part, word, ends)
		}
	case e.Op == Union, e.Op == Option:
		for _, choice := range e.Args {
			ends |= s.ends(choice, word, starts)
		}
		if e.Op == Option {
			ends |= starts
		}
	default:
		// Loops within loops would take exponential time to follow one by one.
		d := s.parts.Get(s.compiler.budget, e, func() *dfa.DFA { return s.compiler.compile(e) })
		for ; starts != 0; starts &= starts - 1 {
			at := bits.TrailingZeros64(starts)
			ends |= acceptedPrefixes(d, word[at:]) << at
		}
	}
	return ends
}

// acceptedPrefixes has a bit for the length of each prefix of a word that d accepts.
func acceptedPrefixes(d *dfa.DFA, word []int) (lengths uint64) {
	for length, state := 0, d.Start(); state != dfa.Dead; length++ {
		if d.Final(state) {
			lengths |= 1 << length
		}
		if length == len(word) {
			break
		}
		state = d.Step(state, word[length])
	}
	return lengths
}
