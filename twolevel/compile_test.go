package twolevel_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/twolevel"
)

var scale = flag.Uint64("scale", 1, "try so many times more random grammars, and with 2 or more all real ones against HFST")

func compileText(t *testing.T, text string, resolve bool) *twolevel.Grammar {
	t.Helper()
	grammar, err := twolevel.Compile(t.Context(), source.New("g.twol", text), twolevel.Options{Resolve: resolve})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return grammar
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	file, err := source.Read(path, "")
	if err != nil {
		t.Fatal(err)
	}
	return file.Text()
}

// outputsOf returns the outputs of a word as answers.tsv has them.
func outputsOf(t *testing.T, r *fst.Relation, word string) []string {
	t.Helper()
	outputs, err := r.Apply(t.Context(), word)
	switch {
	case err != nil:
		t.Fatal(err)
	case outputs.Cut:
		return []string{"+MANY"}
	case len(outputs.Words) == 0:
		return []string{"+?"}
	}
	return outputs.Words
}

func wantAnswers(t *testing.T, r *fst.Relation, answers map[string][]string) {
	t.Helper()
	if len(answers) == 0 {
		t.Fatal("no answers to compare with")
	}
	for word, want := range answers {
		if got := outputsOf(t, r, word); !slices.Equal(got, want) {
			t.Fatalf("%q gives %q, want %q", word, got, want)
		}
	}
}

func TestRealGrammarsGiveTheirAnswers(t *testing.T) {
	for _, name := range testenv.Grammars {
		t.Run(name, func(t *testing.T) {
			folder := testenv.Shared(t, "grammars", name)
			grammar := compileText(t, textOf(t, filepath.Join(folder, "rules.twol")), false)
			wantAnswers(t, grammar.Relation(), testenv.Answers(t, filepath.Join(folder, "answers.tsv")))
		})
	}
}

func TestReportedCases(t *testing.T) {
	paths, err := filepath.Glob("../testdata/cases/*/rules.twol")
	if err != nil || len(paths) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, path := range paths {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			fault, err := os.ReadFile(filepath.Join(folder, "error.txt"))
			if err != nil {
				wantAnswers(t, compileText(t, textOf(t, path), false).Relation(), testenv.Answers(t, filepath.Join(folder, "answers.tsv")))
				return
			}
			line, _, _ := strings.Cut(string(fault), "\n")
			if faults := faultsOf(t, textOf(t, path)); len(faults) != 1 || strconv.Itoa(faults[0].Line) != line {
				t.Errorf("want one error on line %s, got:\n%v", line, faults)
			}
		})
	}
}

func TestRandomGrammarsAgreeWithBruteForce(t *testing.T) {
	const longest = 3
	for seed := range 150 * *scale {
		random := testgen.NewGrammar(seed)
		relation := compileText(t, random.String(), random.Features&testgen.Conflicts != 0).Relation()
		for _, word := range testgen.Words(random.Symbols, longest) {
			got, err := relation.Apply(t.Context(), word)
			if err != nil {
				t.Fatal(err)
			}
			short := slices.DeleteFunc(got.Words, func(output string) bool { return len(output) > longest })
			if want := random.Outputs(word, longest); !slices.Equal(short, want) {
				t.Errorf("seed %d: %q gives %q, want %q\n%s", seed, word, short, want, random)
				break
			}
		}
	}
}
