package equiv_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

var (
	mutants   = flag.Int("mutants", 4, "mutants of each real grammar; the full run has 40")
	confirmed = flag.Int("confirmed", 0, "mutants of each verdict, for each of the three quickest grammars, that hfst-twolc confirms")
)

var mutations = []string{"drop a rule", "drop a context", "weaken an arrow", "change a set"}

// mutation returns an edit of one of the kinds in mutations.
func (e editor) mutation(dice *rand.Rand, kind int) edit {
	for {
		rule, set := e.Rules[dice.IntN(len(e.Rules))], e.Sets[dice.IntN(len(e.Sets))]
		switch {
		case kind == 0:
			return edit{Span: rule.Span}
		case kind == 1 && len(rule.Contexts) > 1:
			at := dice.IntN(len(rule.Contexts))
			return edit{rule.Span, e.rule(rule, arrows[rule.Arrow], slices.Delete(slices.Clone(rule.Contexts), at, at+1))}
		case kind == 2 && rule.Arrow == syntax.Restricts|syntax.Coerces:
			return edit{rule.Span, e.rule(rule, []string{"=>", "<="}[dice.IntN(2)], rule.Contexts)}
		case kind == 3 && len(set.Members) > 1 && !strings.Contains(e.File.Text(), " in "+set.Name):
			members := slices.Clone(set.Members)
			members[dice.IntN(len(members))] = e.Pairs[1+dice.IntN(len(e.Pairs)-1)].Upper
			for i, member := range members {
				members[i] = syntax.Escape(member)
			}
			return edit{set.Span, syntax.Escape(set.Name) + " = " + strings.Join(members, " ") + " ;"}
		case dice.IntN(1000) == 0:
			kind = 0 // the grammar has nothing of that kind
		}
	}
}

func apply(t *testing.T, r *fst.Relation, word string) fst.Outputs {
	t.Helper()
	outputs, err := r.Apply(t.Context(), word)
	if err != nil {
		t.Fatal(err)
	}
	return outputs
}

// A counterexample must differ when it is applied as a user would, and an equivalent mutant must give the grammar's answers.
func TestMutantsOfRealGrammarsAreDecided(t *testing.T) {
	verdicts := map[equiv.Verdict]int{}
	var times []time.Duration
	for index, name := range testenv.Grammars {
		t.Run(name, func(t *testing.T) {
			e, dice := editorOf(t, name), rand.New(rand.NewPCG(uint64(index), 0))
			original := relationOf(t, e.File.Text())
			words := slices.Sorted(maps.Keys(testenv.Answers(t, testenv.Shared(t, "grammars", name, "answers.tsv"))))
			own := map[equiv.Verdict]int{}
			for i := range *mutants {
				change := e.mutation(dice, i%len(mutations))
				label := fmt.Sprintf("%s at line %d", mutations[i%len(mutations)], e.File.Position(change.From).Line)
				mutant, start := relationOf(t, e.with(change)), time.Now()
				result := equiv.Check(t.Context(), original, mutant, equiv.Options{})
				if times = append(times, time.Since(start)); result.Verdict == equiv.Undecided || time.Since(start) > time.Second {
					t.Logf("%s: %s after %v %s", label, result.Verdict, time.Since(start), result.Stopped)
				}
				verdicts[result.Verdict]++
				tried := words
				if own[result.Verdict]++; result.Verdict == equiv.Different {
					tried = []string{result.Counterexamples[0].Input}
				}
				differs := slices.ContainsFunc(tried, func(word string) bool {
					return !reflect.DeepEqual(apply(t, original, word), apply(t, mutant, word))
				})
				if differs != (result.Verdict == equiv.Different) && (differs || !result.Counterexamples[0].Left.Cut) {
					t.Errorf("%s: wrongly %.300s", label, fmt.Sprint(result))
				}
				if index < 3 && own[result.Verdict] <= *confirmed {
					confirmWithHFST(t, [2]string{e.File.Text(), e.with(change)}, tried, result)
				}
			}
		})
	}
	if len(times) == 0 {
		t.Skip("needs ../shared/grammars beside the repository")
	}
	slices.Sort(times)
	t.Logf("%v; median %v, slowest %v", verdicts, times[len(times)/2], times[len(times)-1])
	if verdicts[equiv.Undecided]*100 > len(times) {
		t.Error("fewer than 99% of the mutants were decided")
	}
}

func confirmWithHFST(t *testing.T, texts [2]string, words []string, result equiv.Result) {
	t.Helper()
	var answers [2]map[string][]string
	for side, text := range texts {
		path := filepath.Join(t.TempDir(), "rules.twol")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		answers[side] = testenv.Reference(t, "twolc", path, words)
	}
	if slices.ContainsFunc(result.Counterexamples, func(c equiv.Counterexample) bool { return c.Input == "" || c.Left.Cut && c.Right.Cut }) {
		t.Log("the reference script cannot show this counterexample")
	} else if reflect.DeepEqual(answers[0], answers[1]) != (result.Verdict == equiv.Equivalent) {
		t.Errorf("HFST does not confirm %.300s", fmt.Sprint(result))
	} else {
		t.Log("HFST confirms:", result.Verdict)
	}
}
