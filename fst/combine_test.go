package fst_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

// A listed relation is finite: the outputs of each of its words.
type listed map[string][]string

func drawListed(t *rapid.T) (listed, *fst.Relation) {
	list, b := listed{}, new(fst.Builder)
	side := rapid.SampledFrom([]string{"", "a", "b"})
	for range rapid.IntRange(0, 4).Draw(t, "paths") {
		state, input, output := 0, "", ""
		for range rapid.IntRange(0, 2).Draw(t, "length") {
			pair, next := fst.Pair{Upper: side.Draw(t, "upper"), Lower: side.Draw(t, "lower")}, b.State()
			b.Arc(state, pair, next)
			state, input, output = next, input+pair.Upper, output+pair.Lower
		}
		b.Accept(state)
		list[input] = append(list[input], output)
	}
	return list, b.Relation()
}

func TestCombinationsOfFiniteRelations(t *testing.T) {
	ctx := t.Context()
	testenv.Check(t, func(t *rapid.T) {
		must := func(r *fst.Relation, err error) *fst.Relation {
			if err != nil {
				t.Fatal(err)
			}
			return r
		}
		xs, x := drawListed(t)
		ys, y := drawListed(t)
		composed, united, upper, lower := listed{}, maps.Clone(ys), listed{}, listed{}
		for input, outputs := range xs {
			united[input], upper[input] = slices.Concat(outputs, ys[input]), []string{input}
			for _, output := range outputs {
				composed[input], lower[output] = append(composed[input], ys[output]...), []string{output}
			}
		}
		whole, err := fst.Compose(x, y).Transducer(ctx)
		if err != nil {
			t.Fatal(err)
		}
		for relation, want := range map[*fst.Relation]listed{
			fst.Compose(x, y): composed, whole.Relation(): composed, fst.Compose(fst.Compose(), x): xs,
			must(fst.Union(ctx, x, y)): united, must(fst.Union(ctx)): nil, must(x.Upper(ctx)): upper, must(x.Lower(ctx)): lower,
		} {
			for _, word := range []string{"", "a", "b", "aa", "ab", "ba", "bb"} {
				got, err := relation.Apply(ctx, word)
				if want := slices.Compact(slices.Sorted(slices.Values(want[word]))); err != nil || !slices.Equal(got.Words, want) {
					t.Fatalf("%q gives %q, %v; want %q", word, got.Words, err, want)
				}
			}
		}
	})
}

func TestAnyNumberNamesAState(t *testing.T) {
	var b fst.Builder
	b.Arc(0, fst.Pair{Upper: fst.Identity, Lower: "x"}, -7)
	b.Arc(-7, fst.Pair{}, 1<<30)
	b.Accept(1 << 30)
	whole, err := b.Relation().Transducer(t.Context())
	if err != nil || whole.States() != 2 || whole.Final(-1) || whole.Final(2) || len(maps.Collect(whole.Arcs(2))) != 0 {
		t.Fatal(whole, err)
	}
	if got := slices.Collect(whole.Paths()); len(got) != 1 || !slices.Equal(got[0], []fst.Pair{{Upper: fst.Unknown, Lower: "x"}}) {
		t.Errorf("got %v", got)
	}
}

func TestAnEndedContextSpoilsNoLaterWord(t *testing.T) {
	r := fst.Compose(replacing("a", "e"), replacing("e", "i"))
	ended, end := context.WithCancel(t.Context())
	end()
	if _, err := r.Apply(ended, "a"); !errors.Is(err, fst.ErrBudget) {
		t.Errorf("got %v", err)
	}
	if got, err := r.Apply(t.Context(), "a"); err != nil || !slices.Equal(got.Words, []string{"i"}) {
		t.Errorf("got %v, %v", got, err)
	}
}

// A search for the stages to blame has a cap of its own, which costs only the detail.
func TestAnExplanationOutlivesItsSearchForBlame(t *testing.T) {
	var b fst.Builder
	for state := range 100 {
		b.Arc(state, fst.Pair{Upper: "a", Lower: "b"}, state+1)
		b.Accept(state + 1)
	}
	for states, want := range map[int]string{0: "there are no pairs", 50: "no path through the stages"} {
		got, err := b.Relation().Explain(fst.WithLimits(t.Context(), fst.Limits{States: states}), "a", new("c"))
		if err != nil || !strings.HasPrefix(got.Blockage.Reason, want) {
			t.Errorf("with %d states: %+v, %v", states, got.Blockage, err)
		}
	}
}
