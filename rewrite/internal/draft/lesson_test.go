package draft

import (
	"testing"

	file "github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

func TestThePlannerGivesUpAtOnceOnAnInsertionWithoutBound(t *testing.T) {
	word := []sparse.Pair{{Upper: "a", Lower: "c"}, {Lower: "b"}, {Lower: "b"}, sparse.Same("c")}
	for contexts, isEndless := range map[string]bool{"a: 0:b* _ 0:b* c ;": true, "a: _ (0:b) c ; a: 0:b _ c ;": false} {
		g, err := twolc.Read(file.New("g.twol", `Alphabet a b c ; Rules "insert" 0:b => `+contexts+` "see" a:c <=> _ :b ;`))
		if err != nil {
			t.Fatal(err)
		}
		b := budget.New(t.Context())
		p, _ := New(b, twolc.Compile(b, g, false), Options{})
		p.Draft()
		if got := p.insertsEndlessly(word); got != isEndless {
			t.Errorf("with %s: %t", contexts, got)
		}
		if isEndless && (p.Learn([][]sparse.Pair{word}, nil) || p.Abandon()) {
			t.Errorf("with %s, the planner goes on", contexts)
		}
	}
}
