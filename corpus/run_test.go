package corpus_test

import (
	"testing"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

// The transducer has the pairs a:0 and 0:b, but turns a into b as one pair. Only its whole form shows that.
func TestANegativeTestGoesByStringsWhenAlignmentsAreOutOfReach(t *testing.T) {
	var b fst.Builder
	b.Arc(0, fst.Pair{Upper: "a", Lower: "b"}, 100)
	b.Accept(100)
	for state := range 100 {
		b.Arc(state, []fst.Pair{{Upper: "a"}, {Lower: "b"}, {Upper: "c"}}[min(state, 2)], state+1)
	}
	tests := corpus.Tests{Negative: true, Files: []*source.File{source.New("tests", "a:0 0:b\n")}}
	for states, want := range map[int]corpus.TestStatus{0: corpus.Passed, 50: corpus.Failed} {
		got, err := corpus.Run(fst.WithLimits(t.Context(), fst.Limits{States: states}), corpus.Subject{Relation: b.Relation()}, tests)
		if err != nil || got.Count(want) != 1 {
			t.Errorf("with %d states: %+v, %v", states, got, err)
		}
	}
}
