package rewrite_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite"
)

var scale = flag.Uint64("scale", 1, "try so many times more random scripts and grammars")

var styles = map[string]testgen.Style{"downward": testgen.Downward, "portable": testgen.Portable, "two-way": testgen.TwoWay, "directed": testgen.Directed}

func compileText(t *testing.T, text string) *rewrite.Script {
	t.Helper()
	script, err := rewrite.Compile(t.Context(), source.New("s.xfst", text), rewrite.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return script
}

func outputsOf(t *testing.T, r *fst.Relation, word string) fst.Outputs {
	t.Helper()
	outputs, err := r.Apply(t.Context(), word)
	if err != nil {
		t.Fatal(err)
	}
	return outputs
}

// wantExamples checks examples such as "ab>ab,cb a>+? b>+MANY".
func wantExamples(t *testing.T, r *fst.Relation, examples string) {
	t.Helper()
	for _, example := range strings.Fields(examples) {
		word, want, _ := strings.Cut(example, ">")
		outputs := outputsOf(t, r, word)
		got := strings.Join(outputs.Words, ",")
		if outputs.Cut {
			got = "+MANY"
		} else if len(outputs.Words) == 0 {
			got = "+?"
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", word, got, want)
		}
	}
}

func TestRandomScriptsAgreeWithBruteForce(t *testing.T) {
	for name, style := range styles {
		t.Run(name, func(t *testing.T) {
			for seed := range 50 * *scale {
				random := testgen.NewScript(seed, style)
				script := compileText(t, random.String())
				if style == testgen.Portable && len(script.Warnings()) > 0 {
					t.Errorf("a warning on the portable subset: %v", script.Warnings())
				}
				for _, word := range testgen.Words(testgen.ScriptSymbols, 3+int(seed%4)/3) {
					got := outputsOf(t, script.Relation(), word)
					want, complete := random.Outputs(word)
					if got.Cut || !complete {
						break
					}
					if !slices.Equal(got.Words, want) {
						t.Errorf("seed %d: %q gives %q, want %q\n%s", seed, word, got.Words, want, random)
						break
					}
				}
			}
		})
	}
}

func compileFile(t *testing.T, path string) *rewrite.Script {
	t.Helper()
	open := func(path string) (*source.File, error) { return source.Read(path, "") }
	file, err := open(path)
	if err != nil {
		t.Fatal(err)
	}
	script, err := rewrite.Compile(t.Context(), file, rewrite.Options{Open: open})
	if err != nil {
		t.Fatal(err)
	}
	return script
}
