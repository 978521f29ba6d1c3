package sparse

import (
	"cmp"
	"math"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

// Weighted is a graph as files have it: with a weight on each arc and final state, and no arcs that are only weights.
type Weighted struct {
	*Graph
	// These are nil if all weights are 0.
	arcWeights, finalWeights []float32
}

// ArcWeight returns the weight of the ith arc of a state.
func (w Weighted) ArcWeight(state int32, i int) float32 {
	if w.arcWeights == nil {
		return 0
	}
	return w.arcWeights[int(w.ends[state])-len(w.Arcs(state))+i]
}

// FinalWeight returns the weight of ending in a final state.
func (w Weighted) FinalWeight(state int32) float32 {
	if w.finalWeights == nil {
		return 0
	}
	return w.finalWeights[state]
}

// Weigh returns a minimal graph with its weights on its other arcs, and each string of pairs once, at its lowest
// weight. Not every cyclic graph has such a form. The weights are then left on arcs that read and write nothing.
func Weigh(b *budget.Budget, g *Graph) Weighted {
	if !g.IsWeighted() {
		return Weighted{Graph: g}
	}
	weights := make([]float32, len(g.Pairs))
	for letter, pair := range g.Pairs {
		weights[letter], _ = Weight(pair)
	}
	// A lexicon's states come to differ only in weight where entries share a start, so there are few more of them.
	const growth, spare = 4, 1000
	attempt := b.Attempt(growth*g.States() + spare)
	if w := (&weigher{budget: attempt, graph: g, weights: weights}).determinize(); attempt.Err() == nil {
		return w
	}
	w := Weighted{g.Unweighted(), make([]float32, g.Size()), make([]float32, g.States())}
	for i, arc := range g.arcs {
		w.arcWeights[i] = weights[arc.Letter]
	}
	return w
}

// A weigher is the subset construction in the tropical semiring (Mohri 1997).
type weigher struct {
	budget  *budget.Budget
	graph   *Graph
	weights []float32 // by letter; 0 for a pair of symbols
	// subsets lists each member's state, and then the bits of what it weighs more than the lightest.
	subsets intern.Lists
}

// A member is a state that a letter leads to at some weight.
type member struct {
	letter, state int32
	weight        float32
}

func (w *weigher) determinize() Weighted {
	g := w.graph
	result := Weighted{Graph: &Graph{Pairs: slices.Clone(g.Pairs)}}
	w.subsets.ID([]int32{0, 0})
	var members, moves []member
	for id := int32(0); int(id) < w.subsets.Len() && w.budget.Fits(w.subsets.Len(), w.subsets.Cells()+result.Cells()); id++ {
		members, moves = members[:0], moves[:0]
		for pair := range slices.Chunk(w.subsets.At(id), 2) {
			members = append(members, member{state: pair[0], weight: math.Float32frombits(uint32(pair[1]))})
		}
		final := float32(math.Inf(1))
		// A cycle of weights alone would add members without end, until the budget stops it.
		for i := 0; i < len(members) && w.budget.Fits(len(members), 0); i++ {
			m := members[i]
			if g.Final(m.state) {
				final = min(final, m.weight)
			}
			for _, arc := range g.Arcs(m.state) {
				if weight := w.weights[arc.Letter]; weight != 0 {
					members = append(members, member{state: arc.Target, weight: m.weight + weight})
				} else {
					moves = append(moves, member{arc.Letter, arc.Target, m.weight})
				}
			}
		}
		w.addArcs(&result, moves)
		result.Close(!math.IsInf(float64(final), 1))
		result.finalWeights = append(result.finalWeights, final)
	}
	for letter, weight := range w.weights {
		if weight != 0 {
			result.Pairs[letter] = Pair{}
		}
	}
	return result
}

// addArcs gives the state being built one arc for each letter of some moves.
func (w *weigher) addArcs(result *Weighted, moves []member) {
	slices.SortFunc(moves, func(x, y member) int {
		return cmp.Or(cmp.Compare(x.letter, y.letter), cmp.Compare(x.state, y.state), cmp.Compare(x.weight, y.weight))
	})
	moves = slices.CompactFunc(moves, func(x, y member) bool { return x.letter == y.letter && x.state == y.state })
	var subset []int32
	for len(moves) > 0 {
		count, lightest := 0, moves[0].weight
		for ; count < len(moves) && moves[count].letter == moves[0].letter; count++ {
			lightest = min(lightest, moves[count].weight)
		}
		subset = subset[:0]
		for _, m := range moves[:count] {
			subset = append(subset, m.state, int32(math.Float32bits(m.weight-lightest)))
		}
		result.Add(moves[0].letter, w.subsets.ID(subset))
		result.arcWeights, moves = append(result.arcWeights, lightest), moves[count:]
	}
}
