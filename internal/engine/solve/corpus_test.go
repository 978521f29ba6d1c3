package solve_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

// drawLanguage returns a minimal automaton for a random expression over some letters.
func drawLanguage(t *rapid.T, b *budget.Budget, letters dfa.Set, depth int) *dfa.DFA {
	part := func() *dfa.DFA { return drawLanguage(t, b, letters, depth-1) }
	kind := 0
	if depth > 0 {
		kind = rapid.IntRange(0, 5).Draw(t, "kind")
	}
	switch kind {
	case 0:
		return dfa.OneOf(dfa.SetOf(rapid.SampledFrom(slices.Collect(letters.All())).Draw(t, "letter")))
	case 1:
		return dfa.Minimize(b, dfa.Union(b, part(), part()))
	case 2:
		return dfa.Minimize(b, dfa.Concat(b, dfa.Strings(letters), part(), dfa.Strings(letters)))
	case 3:
		return dfa.Minimize(b, dfa.Not(b, part(), letters))
	}
	return dfa.Minimize(b, dfa.Concat(b, part(), part()))
}

func corpusOf(b *budget.Budget, d *dfa.DFA) *solve.Corpus {
	return solve.CorpusOf(cascade.Sparsify(b, d, pairs))
}

func TestScansAgreeWithTheProduct(t *testing.T) {
	b, marker := budget.New(t.Context()), len(pairs)
	ignoringMarker := func(letter int) int {
		if letter == marker {
			return dfa.Skip
		}
		return letter
	}
	testenv.Check(t, func(t *rapid.T) {
		words, wanted, used := drawLanguage(t, b, all, 4), drawLanguage(t, b, all, 3), dfa.None
		if rapid.Bool().Draw(t, "marked") {
			wanted, used = dfa.Minimize(b, dfa.Concat(b, wanted, dfa.OneOf(dfa.SetOf(marker)), drawLanguage(t, b, all, 3))), marker
		}
		corpus, product := corpusOf(b, words), dfa.Intersect(b, words.Lift(marker+1, ignoringMarker), wanted)
		_, exists := product.Shortest()
		for name, search := range map[string]func(*budget.Budget, *dfa.DFA, int) ([]int, bool){"Find": corpus.Find, "Shortest": corpus.Shortest} {
			if word, found := search(b, wanted, used); found != exists || found && !product.Accepts(word) {
				t.Fatalf("%s found %v (%v); the product has a word: %v", name, word, found, exists)
			}
		}
	})
}

func TestWalksAreWordsOfTheCorpus(t *testing.T) {
	b := budget.New(t.Context())
	words := dfa.Minimize(b, dfa.Concat(b, dfa.Word(b, []int{2}), dfa.Strings(dfa.SetOf(0, 1)), dfa.Word(b, []int{2})))
	walks := corpusOf(b, words).Walks(50, 6)
	if len(walks) < 10 || slices.ContainsFunc(walks, func(word []int) bool { return !words.Accepts(word) || len(word) > 6 }) {
		t.Errorf("walks %v", walks)
	}
}

func TestObeyingIsIntersection(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		words, first, second := drawLanguage(t, b, all, 3), solve.DrawFactor(t, b, all), solve.DrawFactor(t, b, all)
		obeying, word := corpusOf(b, words).Obeying(b, []*dfa.DFA{first, second}, len(pairs)), rapid.SliceOfN(rapid.IntRange(0, len(pairs)-1), 0, 6).Draw(t, "word")
		want := words.Accepts(word) && first.Accepts(word) && second.Accepts(word)
		if _, got := obeying.Find(b, dfa.Word(b, word), dfa.None); got != want {
			t.Fatalf("%v: got %v, want %v", word, got, want)
		}
	})
}

func TestSuspectIsSureOnlyOfAnswers(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		must := solve.DrawFactor(t, b, all)
		constraints, product := []cascade.Constraint(nil), must
		for range rapid.IntRange(0, 7).Draw(t, "constraints") {
			d := solve.DrawFactor(t, b, all)
			constraints, product = append(constraints, cascade.Constraint{DFA: d}), dfa.Intersect(b, product, d)
		}
		_, exists := product.Shortest()
		effort := rapid.SampledFrom([]int{1, 5, 100_000}).Draw(t, "effort")
		word, sure := solve.New(pairs, constraints).Suspect(b, solve.Query{Must: []*dfa.DFA{must}}, effort)
		if sure && (exists != (word != nil) || exists && !product.Accepts(word)) || !sure && (effort > 5 || word != nil && !must.Accepts(word)) {
			t.Fatalf("with effort %d: %v, sure: %v; the product has a word: %v", effort, word, sure, exists)
		}
	})
}

func TestAShelfServesOnlyEqualStages(t *testing.T) {
	b := budget.New(t.Context())
	inputs := cascade.Sparsify(b, dfa.Minimize(b, dfa.Union(b, dfa.Word(b, []int{0, 1}), dfa.Word(b, []int{1, 1, 0}), dfa.Word(b, []int{0, 0}))), pairs[:2])
	testenv.Check(t, func(t *rapid.T) {
		var shelf solve.Shelf
		for range 3 {
			d := drawLanguage(t, b, all, 2)
			stage := &cascade.Stage{Pairs: pairs, Constraints: []cascade.Constraint{{DFA: d}}}
			got, want := shelf.Composed(b, stage, []string{"a", "b"}, inputs), solve.Composed(b, stage, []string{"a", "b"}, inputs)
			probe := drawLanguage(t, b, all, 2)
			_, inGot := got.Find(b, probe, dfa.None)
			if _, inWant := want.Find(b, probe, dfa.None); inGot != inWant {
				t.Fatalf("the shelf's corpus has a word: %v; a fresh one: %v", inGot, inWant)
			}
		}
	})
}

func TestUnreadInputsComeShortestFirst(t *testing.T) {
	b := budget.New(t.Context())
	inputs := cascade.Sparsify(b, dfa.Minimize(b, dfa.Union(b, dfa.Word(b, []int{1, 1, 0}), dfa.Word(b, []int{0, 1}), dfa.Word(b, []int{1}))), pairs[:2])
	var got []string
	for _, word := range corpusOf(b, dfa.Word(b, []int{2, 1})).Unread(b, inputs, 5) {
		got = append(got, strings.Join(word, ""))
	}
	if want := []string{"b", "bba"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
