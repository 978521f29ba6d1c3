package sparse

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

// PathSpelling returns a shortest path of g whose lower side, written as one word, is
// text. An unknown symbol may be any one character.
func PathSpelling(b *budget.Budget, g *Graph, text string) ([]int, bool) {
	return shortestPath(b, g, len(text), func(lower string, at int) (int, bool) {
		if IsWild(lower) {
			_, size := utf8.DecodeRuneInString(text[at:])
			return at + size, size > 0
		}
		return at + len(lower), strings.HasPrefix(text[at:], lower)
	})
}

// PathWriting returns a shortest path of g whose lower side is the given symbols.
func PathWriting(b *budget.Budget, g *Graph, symbols []string) ([]int, bool) {
	return shortestPath(b, g, len(symbols), func(lower string, at int) (int, bool) {
		return at + 1, at < len(symbols) && AsInput(lower) == AsInput(symbols[at])
	})
}

// shortestPath searches breadth first for the letters of a path along which advance leads from 0 to end.
func shortestPath(b *budget.Budget, g *Graph, end int, advance func(lower string, at int) (int, bool)) (letters []int, found bool) {
	var visits intern.Pairs
	var trail intern.Trail[int]
	visits.ID(0, 0)
	for id := int32(0); int(id) < visits.Len() && b.Fits(visits.Len(), visits.Len()); id++ {
		state, at := visits.At(id)
		if g.Final(state) && int(at) == end {
			return slices.DeleteFunc(trail.To(id), func(letter int) bool { return letter == Free }), true
		}
		for _, arc := range g.Arcs(state) {
			after, fits := int(at), true
			if lower := g.Pair(arc).Lower; lower != Epsilon {
				after, fits = advance(lower, after)
			}
			if fits {
				trail.Reach(visits.ID(arc.Target, int32(after)), id, int(arc.Letter))
			}
		}
	}
	return nil, false
}
