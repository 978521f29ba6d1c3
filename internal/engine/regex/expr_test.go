package regex_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

const letters = 3

// draw returns an expression, which the pool simplifies, and its automaton built operator by operator.
func draw(t *rapid.T, b *budget.Budget, pool *regex.Pool, depth int) (*regex.Expr, *dfa.DFA) {
	if depth == 0 {
		set := dfa.SetOf(rapid.SliceOfN(rapid.IntRange(0, letters-1), 0, 2).Draw(t, "letters")...)
		return pool.Letters(set), dfa.Minimize(b, dfa.OneOf(set))
	}
	x, first := draw(t, b, pool, depth-1)
	y, second := draw(t, b, pool, rapid.IntRange(0, depth-1).Draw(t, "depth"))
	switch rapid.IntRange(0, 8).Draw(t, "operator") {
	case 0:
		return pool.Union(x, y), dfa.Union(b, first, second)
	case 1:
		return pool.Intersect(x, y), dfa.Intersect(b, first, second)
	case 2:
		return pool.Minus(x, y), dfa.Minus(b, first, second)
	case 3:
		return pool.Star(x), dfa.Star(b, first)
	case 4:
		return pool.Plus(x), dfa.Concat(b, first, dfa.Star(b, first))
	case 5:
		return pool.Option(x), dfa.Union(b, first, dfa.Epsilon())
	case 6:
		return pool.Ignore(x, y), dfa.Ignore(b, first, second)
	}
	return pool.Concat(x, y), dfa.Concat(b, first, second)
}

func TestRewritingsKeepTheLanguage(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		pool, compiler := new(regex.Pool), regex.NewCompiler(b)
		e, want := draw(t, b, pool, 4)
		if !compiler.DFA(e).Equal(want) || e.Nullable != want.Accepts(nil) {
			t.Error("simplifying changed the language")
		}
		if want.States() < 12 && !compiler.DFA(pool.FromDFA(b, want)).Equal(want) {
			t.Error("FromDFA changed the language")
		}
		if !compiler.DFA(pool.Map(e, pool.Letters)).Equal(want) {
			t.Error("Map changed the language")
		}
		for _, side := range []regex.Side{regex.Left, regex.Right} {
			extended := func(d *dfa.DFA) *dfa.DFA {
				return dfa.Concat(b, regex.FromFarEnd([]*dfa.DFA{dfa.Strings(dfa.Below(letters)), d}, side)...)
			}
			if !extended(compiler.DFA(pool.Trim(e, side))).Equal(extended(want)) {
				t.Errorf("Trim changed the context on side %d", side)
			}
		}
	})
}

func TestAContextHoldsWhereItsAutomatonAccepts(t *testing.T) {
	b := budget.New(t.Context())
	testenv.Check(t, func(t *rapid.T) {
		const edge = letters - 1
		pool, inWords := new(regex.Pool), rapid.IntRange(edge, letters).Draw(t, "letters in words")
		sides := regex.NewCompiler(b).Sides(pool, dfa.Below(inWords), edge)
		e, _ := draw(t, b, pool, 3)
		// The long words are on both sides of the most that fit the bits.
		long := rapid.SliceOfN(rapid.IntRange(0, inWords-1), 60, 65).Draw(t, "word")
		for _, word := range append(testgen.Letters(inWords, 4), long) {
			for _, side := range []regex.Side{regex.Left, regex.Right} {
				if got := sides.Holds(e, side, word); got != sides.Of(e, side).Accepts(word) {
					t.Fatalf("on side %d of %v: %t", side, word, got)
				}
			}
		}
	})
}
