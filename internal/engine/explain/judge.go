// Package explain finds the alignments that a word can have in a stage, and the
// fewest rules that rule them all out.
package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Judge answers questions about a dense stage. It is safe for concurrent use.
type Judge struct {
	*solve.Theory
	Stage *cascade.Stage
	// Rules are the origins of the constraints. Questions name them by index.
	Rules []cascade.Rule

	owners  [][]int // by constraint; one that no rule owns always holds
	byUpper map[string][]int
	known   map[string]bool
}

// New returns the judge of a stage, in a relation with the given known symbols.
func New(stage *cascade.Stage, known []string) *Judge {
	j := &Judge{Theory: solve.New(stage.Pairs, stage.Constraints), Stage: stage, byUpper: map[string][]int{}, known: cascade.SetOf(known)}
	for letter, pair := range stage.Pairs {
		j.byUpper[pair.Upper] = append(j.byUpper[pair.Upper], letter)
	}
	indexes := map[cascade.Rule]int{}
	for _, constraint := range stage.Constraints {
		var owners []int
		for _, origin := range constraint.Origins {
			if _, seen := indexes[origin]; !seen {
				indexes[origin], j.Rules = len(j.Rules), append(j.Rules, origin)
			}
			owners = append(owners, indexes[origin])
		}
		j.owners = append(j.owners, owners)
	}
	return j
}

// Reading returns the letters that read a symbol, or that read nothing if it is sparse.Epsilon.
func (j *Judge) Reading(symbol string) []int {
	if symbol != sparse.Epsilon && !j.known[symbol] {
		return j.byUpper[sparse.Identity]
	}
	return j.byUpper[symbol]
}

// Alignments returns the letter strings that read input and, unless it is nil, write output. No constraint is applied.
func (j *Judge) Alignments(b *budget.Budget, input []string, output *string) *dfa.DFA {
	return dfa.Build(b, func(n *dfa.NFA, start, end int32) {
		states := []int32{start}
		places := j.walk(b, input, output, func(from int32, letter int, to int32) {
			if int(to) == len(states) {
				states = append(states, n.State())
			}
			n.Arc(states[from], n.Label(dfa.SetOf(letter)), states[to])
		})
		for id, state := range states {
			if read, written := places.At(int32(id)); int(read) == len(input) && (output == nil || int(written) == len(*output)) {
				n.Link(state, end)
			}
		}
	})
}

// walk numbers the places that alignments reach: so many symbols read, and so many bytes written.
func (j *Judge) walk(b *budget.Budget, input []string, output *string, arc func(from int32, letter int, to int32)) *intern.Pairs {
	const cellsPerArc = 4
	places, arcs := new(intern.Pairs), 0
	places.ID(0, 0)
	for id := int32(0); int(id) < places.Len() && b.Fits(places.Len(), cellsPerArc*arcs); id++ {
		read, written := places.At(id)
		step := func(symbol string, read int32) {
			for _, letter := range j.Reading(symbol) {
				lower := concrete(j.Stage.Pairs[letter], symbol).Lower
				if arcs++; output == nil {
					arc(id, letter, places.ID(read, 0))
				} else if strings.HasPrefix((*output)[written:], lower) {
					arc(id, letter, places.ID(read, written+int32(len(lower))))
				}
			}
		}
		if step(sparse.Epsilon, read); int(read) < len(input) {
			step(input[read], read+1)
		}
	}
	return places
}

func concrete(pair sparse.Pair, symbol string) sparse.Pair {
	if pair.Upper == sparse.Identity {
		return sparse.Same(symbol)
	}
	return pair
}

// Impasse says why Alignments is empty.
func (j *Judge) Impasse(b *budget.Budget, input []string, output *string) string {
	if at := slices.IndexFunc(input, func(symbol string) bool { return j.Reading(symbol) == nil }); at >= 0 || output == nil {
		return fmt.Sprintf("no pair has %q on its upper side", input[max(at, 0)])
	}
	places := j.walk(b, input, output, func(int32, int, int32) {})
	var read, written int32
	for id := range int32(places.Len()) {
		if r, w := places.At(id); w > written || w == written && r > read {
			read, written = r, w
		}
	}
	rest, wanted := strings.Join(input[read:], ""), (*output)[written:]
	switch {
	case rest == "":
		return fmt.Sprintf("there are no pairs that add %q at the end", wanted)
	case wanted == "":
		return fmt.Sprintf("there are no pairs that delete %q at the end", rest)
	}
	return fmt.Sprintf("there are no pairs that turn %q into %q", rest, wanted)
}

// Spell returns the pairs of an alignment of input, without those that are empty on
// both sides, and what the index at becomes without them.
func (j *Judge) Spell(word []int, input []string, at int) (pairs []sparse.Pair, shown int) {
	shown = at
	for i, letter := range word {
		pair := j.Stage.Pairs[letter]
		if pair.Upper != sparse.Epsilon {
			pair, input = concrete(pair, input[0]), input[1:]
		}
		if pair != (sparse.Pair{}) {
			pairs = append(pairs, sparse.Shown(pair))
		} else if i < at {
			shown--
		}
	}
	return pairs, shown
}
