package solve

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

func TestTeamsFindWhatTheProductHas(t *testing.T) {
	b, pairs := budget.New(t.Context()), []sparse.Pair{sparse.Same("a"), sparse.Same("b"), sparse.Same("c")}
	all := dfa.Below(len(pairs))
	testenv.Check(t, func(t *rapid.T) {
		var automata []*dfa.DFA
		for i := range rapid.IntRange(teamSize+2, 3*teamSize).Draw(t, "automata") {
			factor := rapid.SliceOfN(rapid.IntRange(0, len(pairs)-1), 3, 4).Draw(t, "factor")
			d := dfa.Concat(b, dfa.Strings(all), dfa.Word(b, factor), dfa.Strings(all))
			if i%5 != 0 {
				d = dfa.Not(b, d, all)
			}
			automata = append(automata, d)
		}
		product := dfa.Intersect(b, automata...)
		word, found := New(pairs, nil).Find(b, Query{Must: automata})
		if shortest, exists := product.Shortest(); found != exists || found && (!product.Accepts(word) || len(word) != len(shortest)) {
			t.Fatalf("found %v (%v), want a word like %v (%v)", word, found, shortest, exists)
		}
	})
}
