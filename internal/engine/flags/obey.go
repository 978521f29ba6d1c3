package flags

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Obey returns the paths of g on whose upper side the given flags agree.
//
// A state of the result is a state of g with the settings of all features. A
// feature that no path on from there reads is unset first, or else every stem
// would be copied for each combination of flags that came before it.
func Obey(b *budget.Budget, g *sparse.Graph, obeyed []string) *sparse.Graph {
	operations, features := operationsOf(g.Pairs, obeyed)
	if features == 0 {
		return g
	}
	live, liveSets := liveFeatures(b, g, operations, features)
	if b.Err() != nil {
		return sparse.Empty()
	}
	var settings intern.Lists
	var states intern.Pairs
	next := make([]setting, features)
	states.ID(0, settings.ID(next))
	result := &sparse.Graph{Pairs: g.Pairs}
	for id := int32(0); int(id) < states.Len(); id++ {
		if !b.Fits(states.Len(), max(result.Cells(), settings.Cells())) {
			return sparse.Empty()
		}
		state, now := states.At(id)
		for _, arc := range g.Arcs(state) {
			after := now
			if o := operationOf(operations, arc); o.operator != 0 || live[arc.Target] != live[state] {
				if copy(next, settings.At(now)); !o.perform(next) {
					continue
				}
				for feature := range next {
					if !hasBit(liveSets.At(live[arc.Target]), feature) {
						next[feature] = unset
					}
				}
				after = settings.ID(next)
			}
			result.Add(arc.Letter, states.ID(arc.Target, after))
		}
		result.Close(g.Final(state))
	}
	return result
}

// Erase returns g with the empty string in place of the given flags.
func Erase(g *sparse.Graph, hidden []string) *sparse.Graph {
	if len(hidden) == 0 {
		return g
	}
	erased := func(symbol string) string {
		if Is(symbol) && slices.Contains(hidden, symbol) {
			return sparse.Epsilon
		}
		return symbol
	}
	return g.Relabel(func(p sparse.Pair) sparse.Pair { return sparse.Pair{Upper: erased(p.Upper), Lower: erased(p.Lower)} })
}

// Lookup returns the paths of g as lookup shows them, with the given flags obeyed and erased.
func Lookup(b *budget.Budget, g *sparse.Graph, obeyed []string) *sparse.Graph {
	return Erase(Obey(b, g, obeyed), obeyed)
}

func operationOf(operations []operation, arc sparse.Arc) operation {
	if arc.Letter == sparse.Free {
		return operation{}
	}
	return operations[arc.Letter]
}

const bitsPerCell = 32

func hasBit(bits []int32, i int) bool { return bits[i/bitsPerCell]>>(i%bitsPerCell)&1 != 0 }

// liveFeatures returns, for each state, the features that some path from it
// reads before writing them: the number of a bit set.
func liveFeatures(b *budget.Budget, g *sparse.Graph, operations []operation, features int) ([]int32, *intern.Lists) {
	var sets intern.Lists
	bits := make([]int32, features/bitsPerCell+1)
	sets.ID(bits)
	live, waiting := make([]int32, g.States()), make([]bool, g.States())
	queue := make([]int32, g.States())
	for i := range queue {
		queue[i], waiting[i] = int32(len(queue)-1-i), true
	}
	back := g.Reversed()
	for ; len(queue) > 0 && b.Fits(0, sets.Cells()); queue = queue[1:] {
		state := queue[0]
		waiting[state] = false
		for _, arc := range back.Arcs(state) {
			source, o := arc.Target, operationOf(operations, arc)
			if o.operator == 0 && (live[state] == 0 || live[state] == live[source]) {
				continue
			}
			copy(bits, sets.At(live[state]))
			if o.operator != 0 {
				cell, bit := &bits[o.feature/bitsPerCell], int32(1)<<(o.feature%bitsPerCell)
				if *cell &^= bit; o.reads() {
					*cell |= bit
				}
			}
			for i, cell := range sets.At(live[source]) {
				bits[i] |= cell
			}
			if set := sets.ID(bits); set != live[source] {
				if live[source] = set; !waiting[source] {
					waiting[source], queue = true, append(queue, source)
				}
			}
		}
	}
	return live, &sets
}
