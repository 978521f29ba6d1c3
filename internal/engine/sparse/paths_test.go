package sparse_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

func graphOfWords(b *budget.Budget, words []string) *sparse.Graph {
	var builder sparse.Builder
	for _, word := range words {
		at := int32(0)
		for _, c := range word {
			next := builder.State()
			builder.PairArc(at, sparse.Same(string(c)), next)
			at = next
		}
		builder.Accept(at)
	}
	return sparse.Minimize(b, builder.Graph())
}

func byLength(x, y string) int { return len(x) - len(y) }

var someWords = rapid.SliceOfDistinct(rapid.StringMatching("[abc]{0,3}"), rapid.ID)

func TestShortestFirstYieldsEachPathOnce(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		words := someWords.Draw(t, "words")
		g := graphOfWords(b, words)
		var got []string
		for path := range g.ShortestFirst() {
			got = append(got, strings.Join(sparse.Uppers(sparse.Spelled(g.Pairs, path)), ""))
		}
		if !slices.IsSortedFunc(got, byLength) || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(words))) {
			t.Errorf("got %q", got)
		}
	})
}

func TestBeyondFindsAShortestWordThatTheOtherLacks(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		ours, theirs := someWords.Draw(t, "ours"), someWords.Draw(t, "theirs")
		path, found := sparse.Beyond(b, graphOfWords(b, ours), graphOfWords(b, theirs))
		only := slices.DeleteFunc(ours, func(word string) bool { return slices.Contains(theirs, word) })
		got := strings.Join(sparse.Lowers(path), "")
		if found != (len(only) > 0) || found && (!slices.Contains(only, got) || len(got) > len(slices.MinFunc(only, byLength))) {
			t.Errorf("got %q (%v), want a shortest of %q", got, found, only)
		}
	})
}
