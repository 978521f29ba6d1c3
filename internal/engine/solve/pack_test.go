package solve

import (
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var (
	twoPairs   = []sparse.Pair{sparse.Same("a"), sparse.Same("b")}
	twoLetters = dfa.Below(len(twoPairs))
)

// packed returns the automata that a search for some has after packing them.
func packed(b *budget.Budget, automata []*dfa.DFA) (packs []*dfa.DFA) {
	r := New(twoPairs, nil).refinement(b, Query{Must: automata}, nil)
	defer r.leave()
	r.pack(largestOrdered)
	for _, g := range r.guides {
		packs = append(packs, g.DFA)
	}
	return packs
}

// multiples returns the words whose length some number divides.
func multiples(b *budget.Budget, letters dfa.Set, number int) *dfa.DFA {
	return dfa.Star(b, dfa.Pattern(b, slices.Repeat([]dfa.Set{letters}, number)))
}

func TestPacksAcceptWhatTheirMembersDoAndCanBeOrdered(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		var automata []*dfa.DFA
		for _, number := range rapid.SliceOfN(rapid.SampledFrom([]int{3, 4, 7, 11, 13}), 1, mostRefusals).Draw(t, "divisors") {
			automata = append(automata, multiples(b, twoLetters, number))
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
	first, misfit, fitting := multiples(b, twoLetters, 1009), multiples(b, twoLetters, 3), multiples(b, twoLetters, 1009)
	for refusals, want := range map[int]int{mostRefusals - 1: 2, mostRefusals: 3} {
		automata := slices.Concat([]*dfa.DFA{first}, slices.Repeat([]*dfa.DFA{misfit}, refusals), []*dfa.DFA{fitting})
		if got := len(packed(b, automata)); got != want {
			t.Errorf("%d packs after %d refusals, want %d", got, refusals, want)
		}
	}
}

func TestPackingHidesNoWeakerStates(t *testing.T) {
	// Counters make the search outlast its patience. Each debt, a letter that another must follow, could double its states.
	const debts, length = 6, 7 * 11 * 13 * 37
	b, letters := budget.New(t.Context()), dfa.Below(2*debts)
	var pairs []sparse.Pair
	must := []*dfa.DFA{dfa.Minus(b, multiples(b, letters, 7), dfa.Word(b, nil))}
	for debt := range debts {
		unpaid := dfa.Concat(b, dfa.Strings(letters), dfa.Word(b, []int{2*debt + 1}), dfa.Strings(letters.Without(2*debt)))
		must, pairs = append(must, dfa.Not(b, unpaid, letters)), append(pairs, sparse.Same("pay"+strconv.Itoa(debt)), sparse.Same("owe"+strconv.Itoa(debt)))
	}
	must = append(must, multiples(b, letters, 11), multiples(b, letters, 13), multiples(b, letters, 37))
	limited := b.Attempt(2 * debts * length)
	if word, _ := New(pairs, nil).Find(limited, Query{Must: must}); len(word) != length || length <= firstPatience {
		t.Errorf("found %d letters, want %d: %v", len(word), length, limited.Err())
	}
}
