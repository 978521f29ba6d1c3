package solve

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

func TestWeakerIsInclusion(t *testing.T) {
	b, all := budget.New(t.Context()), dfa.Below(3)
	testenv.Check(t, func(t *rapid.T) {
		d := dfa.Strings(all)
		for range rapid.IntRange(1, 5).Draw(t, "factors") {
			factor := dfa.Concat(b, dfa.Strings(all), dfa.Word(b, rapid.SliceOfN(rapid.IntRange(0, 2), 2, 4).Draw(t, "factor")), dfa.Strings(all))
			if rapid.Bool().Draw(t, "forbidden") {
				factor = dfa.Not(b, factor, all)
			}
			d = dfa.Intersect(b, d, factor)
		}
		lists, y := weaker(d), rapid.IntRange(0, d.States()-1).Draw(t, "state")
		for x := int32(1); int(x) < d.States() && lists != nil; x++ {
			if want := dfa.Minus(b, d.From(x), d.From(int32(y))).IsEmpty(); slices.Contains(lists[y], x) != want {
				t.Fatalf("state %d is within %d: want %v", x, y, want)
			}
		}
	})
}
