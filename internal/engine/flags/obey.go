package flags

import (
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Obey returns the paths of g whose flags agree, with the flags erased.
//
// A state of the result is a state of g with the settings of all features. A
// feature that no path on from there reads is unset first, or else every stem
// would be copied for each combination of flags that came before it.
func Obey(b *budget.Budget, g *sparse.Graph) *sparse.Graph {
	operations, features := operationsOf(g.Pairs)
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
			if len(operations[arc.Letter]) > 0 || live[arc.Target] != live[state] {
				if copy(next, settings.At(now)); !applyAll(operations[arc.Letter], next) {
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
	return eraseFlags(result)
}

func eraseFlags(g *sparse.Graph) *sparse.Graph {
	return g.Relabel(func(p sparse.Pair) sparse.Pair {
		if Is(p.Upper) {
			p.Upper = sparse.Epsilon
		}
		if Is(p.Lower) {
			p.Lower = sparse.Epsilon
		}
		return p
	})
}

func applyAll(operations []operation, settings []setting) (ok bool) {
	for _, o := range operations {
		if settings[o.feature], ok = o.apply(settings[o.feature]); !ok {
			return false
		}
	}
	return true
}

// operationsOf returns what each pair does, upper side first, and the number of features.
func operationsOf(pairs []sparse.Pair) ([][]operation, int) {
	operations := make([][]operation, len(pairs))
	features, values := map[string]int{}, map[string]int{"": int(unset)}
	number := func(numbers map[string]int, name string) int {
		if _, ok := numbers[name]; !ok {
			numbers[name] = len(numbers)
		}
		return numbers[name]
	}
	for letter, pair := range pairs {
		for _, symbol := range symbolsInOrder(pair) {
			if f, ok := parseFlag(symbol); ok {
				operations[letter] = append(operations[letter], operation{f.operator, number(features, f.feature), setting(number(values, f.value))})
			}
		}
	}
	return operations, len(features)
}

func symbolsInOrder(pair sparse.Pair) []string {
	if pair.Upper == pair.Lower {
		return []string{pair.Upper}
	}
	return []string{pair.Upper, pair.Lower}
}

const bitsPerCell = 32

func hasBit(bits []int32, i int) bool { return bits[i/bitsPerCell]>>(i%bitsPerCell)&1 != 0 }

// liveFeatures returns, for each state, the features that some path from it
// reads before writing them: the number of a bit set.
func liveFeatures(b *budget.Budget, g *sparse.Graph, operations [][]operation, features int) ([]int32, *intern.Lists) {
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
			source, steps := arc.Target, operations[arc.Letter]
			if len(steps) == 0 && (live[state] == 0 || live[state] == live[source]) {
				continue
			}
			copy(bits, sets.At(live[state]))
			for i := len(steps) - 1; i >= 0; i-- {
				cell, bit := &bits[steps[i].feature/bitsPerCell], int32(1)<<(steps[i].feature%bitsPerCell)
				if *cell &^= bit; steps[i].reads() {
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
