package fst

import (
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Builder makes a relation from states and arcs. The zero value has state 0, the start, and nothing else.
// Any number may name a state: [Builder.State] only finds one that is not in use.
type Builder struct {
	arcs    sparse.Builder
	numbers map[int]int32
	highest int
}

// State adds a state.
func (b *Builder) State() int {
	b.number(b.highest + 1)
	return b.highest
}

func (b *Builder) number(state int) int32 {
	if b.numbers == nil {
		b.numbers = map[int]int32{0: 0}
	}
	if _, ok := b.numbers[state]; !ok {
		b.numbers[state], b.highest = b.arcs.State(), max(b.highest, state)
	}
	return b.numbers[state]
}

// Arc adds an arc. [Identity] on one side alone means [Unknown].
func (b *Builder) Arc(from int, pair Pair, to int) {
	if pair.Upper == Identity && pair.Lower != Identity {
		pair.Upper = Unknown
	} else if pair.Lower == Identity && pair.Upper != Identity {
		pair.Lower = Unknown
	}
	b.arcs.PairArc(b.number(from), pair, b.number(to))
}

// Accept makes a state final.
func (b *Builder) Accept(state int) { b.arcs.Accept(b.number(state)) }

// Relation returns what has been built so far. It knows the symbols that its arcs name.
func (b *Builder) Relation() *Relation { return FromCascade(cascade.FromGraph(b.arcs.Graph(), unread)) }
