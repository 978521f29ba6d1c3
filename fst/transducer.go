package fst

import (
	"context"
	"iter"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Transducer is a relation spelled out as states, numbered from 0, the start. It is
// minimal as an automaton over pairs, so no state has two arcs with one pair, and no pair
// is empty on both sides. It is immutable and safe for concurrent use.
type Transducer struct {
	graph *sparse.Graph
	known []string
}

// Transducer builds r whole. For a large grammar that may be out of reach; composing it with a lexicon first is not.
func (r *Relation) Transducer(ctx context.Context) (*Transducer, error) {
	b := budget.New(ctx)
	g := r.cascade.Graph(b)
	if err := b.Err(); err != nil {
		return nil, err
	}
	return &Transducer{g, r.cascade.Genuine()}, nil
}

// Relation returns what t makes of words.
func (t *Transducer) Relation() *Relation {
	return FromCascade(cascade.FromMinimal(t.graph, t.known, unread))
}

// States returns the number of states, which is at least 1.
func (t *Transducer) States() int { return t.graph.States() }

func (t *Transducer) has(state int) bool { return state >= 0 && state < t.States() }

// Final reports whether a path may end in state.
func (t *Transducer) Final(state int) bool { return t.has(state) && t.graph.Final(int32(state)) }

// Arcs yields the pair and the target of each arc that leaves state.
func (t *Transducer) Arcs(state int) iter.Seq2[Pair, int] {
	return func(yield func(Pair, int) bool) {
		if !t.has(state) {
			return
		}
		for _, arc := range t.graph.Arcs(int32(state)) {
			if !yield(t.graph.Pair(arc), int(arc.Target)) {
				return
			}
		}
	}
}

// Paths yields the pairs of every path, the shortest first. It never ends if t has a cycle.
func (t *Transducer) Paths() iter.Seq[[]Pair] {
	return func(yield func([]Pair) bool) {
		for letters := range t.graph.ShortestFirst() {
			if !yield(sparse.Spelled(t.graph.Pairs, letters)) {
				return
			}
		}
	}
}
