package corpus

import (
	"context"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Analysis returns an analysis of fewest symbols for a word that is split already, if the lexicon has the word.
func (l *Lexicon) Analysis(ctx context.Context, word []string) (analysis string, found bool, err error) {
	b := budget.New(ctx)
	analysis, found = analysisIn(b, l.entries(b), slices.DeleteFunc(slices.Clone(word), flags.Is))
	return analysis, found, b.Err()
}

func analysisIn(b *budget.Budget, g *sparse.Graph, symbols []string) (string, bool) {
	// A visit is a state after so many symbols, with the visit before it and what was written between.
	type visit struct {
		state, read, previous int32
		upper                 string
	}
	var done []visit
	var seen intern.Pairs
	// Each round holds the visits that have written one symbol more than those of the round before.
	for round := []visit{{}}; len(round) > 0; {
		var next []visit
		for i := 0; i < len(round); i++ {
			at := round[i]
			id := seen.ID(at.state, at.read)
			if int(id) < len(done) {
				continue
			}
			const cellsPerVisit = 8
			if done = append(done, at); !b.Fits(len(done), cellsPerVisit*(len(done)+len(round)+len(next))) {
				return "", false
			}
			if int(at.read) == len(symbols) && g.Final(at.state) {
				var upper []string
				for ; id != 0; id = done[id].previous {
					upper = append(upper, done[id].upper)
				}
				slices.Reverse(upper)
				return strings.Join(upper, ""), true
			}
			for _, arc := range g.Arcs(at.state) {
				upper, read, ok := follow(g, g.Pair(arc), symbols[at.read:])
				if step := (visit{arc.Target, at.read + read, id, upper}); ok && upper == sparse.Epsilon {
					round = append(round, step)
				} else if ok {
					next = append(next, step)
				}
			}
		}
		round = next
	}
	return "", false
}

// follow returns what pair shows on the upper side, and how many symbols of rest it reads, if it fits them.
func follow(g *sparse.Graph, pair sparse.Pair, rest []string) (upper string, read int32, ok bool) {
	if upper = pair.Upper; upper == sparse.Unknown {
		upper = sparse.Show(upper)
	}
	switch {
	case pair.Lower == sparse.Epsilon:
		return upper, 0, true
	case len(rest) == 0:
		return "", 0, false
	case !sparse.IsWild(pair.Lower):
		return upper, 1, pair.Lower == rest[0]
	case upper == sparse.Identity:
		upper = rest[0]
	}
	isKnown := slices.ContainsFunc(g.Pairs, func(p sparse.Pair) bool { return p.Upper == rest[0] || p.Lower == rest[0] })
	return upper, 1, !isKnown || sparse.IsWild(rest[0])
}
