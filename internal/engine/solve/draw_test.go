package solve

import (
	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// DrawFactor returns the words over all letters that contain a short string, or those that do not.
func DrawFactor(t *rapid.T, b *budget.Budget, all dfa.Set) *dfa.DFA {
	factor := rapid.SliceOfN(rapid.IntRange(0, all.Len()-1), 2, 4).Draw(t, "factor")
	d := dfa.Concat(b, dfa.Strings(all), dfa.Word(b, factor), dfa.Strings(all))
	if rapid.Bool().Draw(t, "forbidden") {
		return dfa.Not(b, d, all)
	}
	return d
}
