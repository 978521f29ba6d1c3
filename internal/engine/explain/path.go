package explain

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// PathSpelling returns a shortest path of g whose lower side, written as one word, is
// text. An unknown symbol may be any one character.
func PathSpelling(b *budget.Budget, g *sparse.Graph, text string) ([]sparse.Pair, bool) {
	return shortestPath(b, g, len(text), func(lower string, at int) (int, bool) {
		if sparse.IsWild(lower) {
			_, size := utf8.DecodeRuneInString(text[at:])
			return at + size, size > 0
		}
		return at + len(lower), strings.HasPrefix(text[at:], lower)
	})
}

// PathWriting returns a shortest path of g whose lower side is the given symbols.
func PathWriting(b *budget.Budget, g *sparse.Graph, symbols []string) ([]sparse.Pair, bool) {
	return shortestPath(b, g, len(symbols), func(lower string, at int) (int, bool) {
		return at + 1, at < len(symbols) && (lower == symbols[at] || sparse.IsWild(lower) && sparse.IsWild(symbols[at]))
	})
}

// shortestPath searches breadth first for a path along which advance leads from 0 to end.
func shortestPath(b *budget.Budget, g *sparse.Graph, end int, advance func(lower string, at int) (int, bool)) (path []sparse.Pair, found bool) {
	var visits intern.Pairs
	visits.ID(0, 0)
	cameBy := []sparse.Arc{{}} // the target of each is the visit before
	for id := int32(0); int(id) < visits.Len() && b.Fits(visits.Len(), visits.Len()); id++ {
		state, at := visits.At(id)
		if g.Final(state) && int(at) == end {
			for ; id != 0; id = cameBy[id].Target {
				path = append(path, g.Pair(cameBy[id]))
			}
			slices.Reverse(path)
			return path, true
		}
		for _, arc := range g.Arcs(state) {
			after, fits := int(at), true
			if lower := g.Pair(arc).Lower; lower != sparse.Epsilon {
				after, fits = advance(lower, after)
			}
			if fits && int(visits.ID(arc.Target, int32(after))) == len(cameBy) {
				cameBy = append(cameBy, sparse.Arc{Letter: arc.Letter, Target: id})
			}
		}
	}
	return nil, false
}
