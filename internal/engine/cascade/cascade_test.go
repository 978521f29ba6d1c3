package cascade_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

func randomCascade(t *testing.T, b *budget.Budget, seed uint64) (*cascade.Cascade, string) {
	t.Helper()
	text := "regex " + testgen.NewScript(seed, testgen.Downward).Regex() + " .o. " + testgen.NewScript(seed+1, testgen.Portable).Regex() + " ;"
	script, err := xfst.Parse(source.New("s.xfst", text), xfst.Files{})
	if err != nil {
		t.Fatal(err)
	}
	r, _, err := xfst.Compile(b, script)
	if err != nil {
		t.Fatal(err)
	}
	return r, text
}

func TestEveryFormOfACascadeGivesTheSameOutputs(t *testing.T) {
	b := budget.New(t.Context())
	for seed := range uint64(40) {
		r, text := randomCascade(t, b, seed)
		asOne := func(stage *cascade.Stage) *cascade.Runner {
			return (&cascade.Cascade{Symbols: r.Symbols, Stages: []*cascade.Stage{stage}}).Runner(budget.New(t.Context()))
		}
		forms := map[string]*cascade.Runner{
			"in segments": r.Runner(budget.New(t.Context())), "flat": asOne(&r.Flat(b).Stage), "merged": asOne(cascade.SparseStage(r.Graph(b), cascade.Rule{})),
			"knowing more": r.Knowing([]string{"c", testgen.Unknown}).Runner(b), "inverted twice": r.Inverse().Inverse().Runner(b),
		}
		stageByStage := r.Replayer()
		for _, word := range testgen.Words(testgen.ScriptSymbols, 3) {
			want, cut := stageByStage.Apply(b, word)
			if cut {
				break
			}
			for form, runner := range forms {
				if got, _ := runner.Apply(b, word); !slices.Equal(got, want) || b.Err() != nil {
					t.Fatalf("%s, %q gives %q, want %q (%v)\n%s", form, word, got, want, b.Err(), text)
				}
			}
		}
	}
}

func TestSplitTakesTheLongestSymbolAndNeverBacksOff(t *testing.T) {
	splitter := cascade.NewSplitter([]string{"ab", "abc", "cd", "äö", "a b"})
	for word, want := range map[string][]string{"": nil, "abcd": {"abc", "d"}, "aab": {"a", "ab"}, "ääö": {"ä", "äö"}, "a b ": {"a b", " "}} {
		if got := splitter.Split(word); !slices.Equal(got, want) {
			t.Errorf("%q is split into %q, want %q", word, got, want)
		}
	}
}

func TestPathsPartByPartHaveTheOutputsOfTheWhole(t *testing.T) {
	b := budget.New(t.Context())
	for seed := range uint64(40) {
		r, text := randomCascade(t, b, seed)
		flat := r.Flat(b)
		for _, word := range testgen.Words(testgen.ScriptSymbols, 2) {
			input := cascade.Line(strings.Split(word, ""))
			got, want := cascade.Lower(b, flat.Paths(b, r.Symbols, input)), cascade.Lower(b, cascade.NewMachine(&flat.Stage, r.Symbols).Paths(b, input))
			_, extra := sparse.Beyond(b, got, want)
			if _, missing := sparse.Beyond(b, want, got); extra || missing || b.Err() != nil {
				t.Fatalf("%q: extra %v, missing %v (%v)\n%s", word, extra, missing, b.Err(), text)
			}
		}
	}
}
