package solve

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

func TestAFrontierCoversByInclusion(t *testing.T) {
	b, all := budget.New(t.Context()), dfa.Below(3)
	testenv.Check(t, func(t *rapid.T) {
		d := dfa.Strings(all)
		for range rapid.IntRange(1, 5).Draw(t, "factors") {
			d = dfa.Intersect(b, d, DrawFactor(t, b, all))
		}
		if d.IsEmpty() || d.States() > largestOrdered {
			return
		}
		// More than 64 nodes take a second block.
		state := rapid.Int32Range(1, int32(d.States()-1))
		nodes, x := rapid.SliceOfN(state, 0, 70).Draw(t, "nodes"), state.Draw(t, "state")
		nodes = slices.Repeat(nodes, rapid.IntRange(1, 12).Draw(t, "copies"))
		var f frontier
		f.reset([]*guide{new(Theory).guide(d)}, math.MaxInt)
		var got, want []int32
		includes := map[int32]bool{}
		for id, y := range nodes {
			f.add(int32(id), []int32{y})
			if _, known := includes[y]; !known {
				includes[y] = dfa.Minus(b, d.From(x), d.From(y)).IsEmpty()
			}
			if includes[y] {
				want = append(want, int32(id))
			}
		}
		f.covers([]int32{x}, func(id int32) bool {
			got = append(got, id)
			return false
		})
		if !slices.Equal(got, want) {
			t.Fatalf("state %d is covered by the nodes %v, want %v", x, got, want)
		}
	})
}

func TestAPrunedSearchFindsWhatTheProductHas(t *testing.T) {
	const insertion = 3
	b, pairs := budget.New(t.Context()), []sparse.Pair{sparse.Same("a"), sparse.Same("b"), sparse.Same("c"), {Lower: "x"}}
	all, theory := dfa.Below(len(pairs)), New(pairs, nil)
	length := func(word []int) int {
		return len(slices.DeleteFunc(slices.Clone(word), func(letter int) bool { return letter == insertion }))
	}
	testenv.Check(t, func(t *rapid.T) {
		var automata []*dfa.DFA
		for range rapid.IntRange(2, 9).Draw(t, "automata") {
			automata = append(automata, DrawFactor(t, b, all))
		}
		product := dfa.Intersect(b, automata...)
		for _, hasty := range []bool{false, true} {
			r := theory.refinement(b, Query{Must: automata, Hasty: hasty}, nil)
			r.prunes, r.rechecks, r.spent = true, true, math.MaxInt32
			word, ended := r.run(b, math.MaxInt)
			r.leave()
			if found := ended == reached; found == product.IsEmpty() || found && !product.Accepts(word) {
				t.Fatalf("found %v (%t) in a product of %d states", word, found, product.States())
			}
			if fewest := int(theory.distance(product)[product.Start()]); ended == reached && !hasty && length(word) != fewest {
				t.Fatalf("found %v, want a word that reads %d symbols", word, fewest)
			}
		}
	})
}
