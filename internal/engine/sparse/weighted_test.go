package sparse_test

import (
	"fmt"
	"maps"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

// lightest returns the lowest weight of each word of up to four symbols, by trying every path.
func lightest(g sparse.Weighted) map[string]float32 {
	found := map[string]float32{}
	var walk func(state int32, word string, weight float32)
	walk = func(state int32, word string, weight float32) {
		if old, ok := found[word]; g.Final(state) && (!ok || weight+g.FinalWeight(state) < old) {
			found[word] = weight + g.FinalWeight(state)
		}
		for i, arc := range g.Arcs(state) {
			if own, ok := sparse.Weight(g.Pair(arc)); ok {
				walk(arc.Target, word, weight+own)
			} else if longer := word + g.Pair(arc).Upper; len(longer) <= 4 {
				walk(arc.Target, longer, weight+g.ArcWeight(state, i))
			}
		}
	}
	walk(0, "", 0)
	return found
}

func TestWeighKeepsTheLowestWeightOfEachWord(t *testing.T) {
	testenv.Check(t, func(rt *rapid.T) {
		const states = 4
		var builder sparse.Builder
		for builder.States() < states {
			builder.State()
		}
		state, weight := rapid.Int32Range(0, states-1), rapid.SampledFrom([]float32{0, 0, 0.5, 2, -1})
		for i := range rapid.IntRange(1, 8).Draw(rt, "arcs") {
			symbol := rapid.SampledFrom([]string{"a", "b"}).Draw(rt, fmt.Sprint("symbol ", i))
			builder.PairArc(state.Draw(rt, "from"), sparse.Same(symbol), builder.Weighed(weight.Draw(rt, "weight"), state.Draw(rt, "to")))
		}
		builder.AcceptWeighed(state.Draw(rt, "final"), weight.Draw(rt, "final weight"))
		b := budget.New(t.Context())
		g := builder.Graph()
		weighted := sparse.Weigh(b, sparse.Minimize(b, g))
		if want, got := lightest(sparse.Weighted{Graph: g}), lightest(weighted); b.Err() != nil || weighted.IsWeighted() || !maps.Equal(want, got) {
			rt.Fatalf("got %v, want %v (%v)", got, want, b.Err())
		}
	})
}
