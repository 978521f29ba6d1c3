package solve

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var twoPairs = []sparse.Pair{sparse.Same("a"), sparse.Same("b")}

// packed returns the automata that a search for some has after packing them.
func packed(b *budget.Budget, automata []*dfa.DFA) (packs []*dfa.DFA) {
	r := New(twoPairs, nil).refinement(b, Query{Must: automata}, nil)
	defer r.leave()
	r.pack()
	for _, g := range r.guides {
		packs = append(packs, g.DFA)
	}
	return packs
}

// multiples returns the words whose length some number divides.
func multiples(b *budget.Budget, number int) *dfa.DFA {
	return dfa.Star(b, dfa.Pattern(b, slices.Repeat([]dfa.Set{dfa.Below(len(twoPairs))}, number)))
}

func TestPacksAcceptWhatTheirMembersDoAndCanBeOrdered(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		var automata []*dfa.DFA
		for _, number := range rapid.SliceOfN(rapid.SampledFrom([]int{3, 4, 7, 11, 13}), 1, mostRefusals).Draw(t, "divisors") {
			automata = append(automata, multiples(b, number))
		}
		packs := packed(b, automata)
		if !dfa.Disagreement(b, dfa.Intersect(b, packs...), dfa.Intersect(b, automata...)).IsEmpty() {
			t.Fatal("the packs accept other words")
		}
		// Any three of the numbers fit together, so the second pack takes what the first leaves.
		if len(packs) > 2 || slices.ContainsFunc(packs, func(d *dfa.DFA) bool { return d.States() > largestOrdered }) {
			t.Fatalf("%d packs, of which the first has %d states", len(packs), packs[0].States())
		}
	})
}

func TestAPackIsClosedAfterSoManyRefusals(t *testing.T) {
	b := budget.New(t.Context())
	first, misfit, fitting := multiples(b, 1009), multiples(b, 3), multiples(b, 1009)
	for refusals, want := range map[int]int{mostRefusals - 1: 2, mostRefusals: 3} {
		automata := slices.Concat([]*dfa.DFA{first}, slices.Repeat([]*dfa.DFA{misfit}, refusals), []*dfa.DFA{fitting})
		if got := len(packed(b, automata)); got != want {
			t.Errorf("%d packs after %d refusals, want %d", got, refusals, want)
		}
	}
}
