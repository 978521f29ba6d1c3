package rewrite_test

import (
	"slices"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite"
)

func TestExplanationsOfRandomScriptsLeadToTheirOutputs(t *testing.T) {
	changed := 0
	for seed := range uint64(100) {
		text := testgen.NewScript(seed, testgen.Downward).String()
		script, err := rewrite.Compile(t.Context(), source.New("script", text), rewrite.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range testgen.Words(testgen.ScriptSymbols, 2) {
			want, err := script.Relation().Apply(t.Context(), word)
			if err != nil || want.Cut {
				continue
			}
			explanation, err := script.Relation().Explain(t.Context(), word, nil)
			var ends []string
			for _, derivation := range explanation.Derivations {
				end := word
				for _, step := range derivation.Steps {
					end, changed = step.Word, changed+1
				}
				ends = append(ends, end)
			}
			if err != nil || !slices.Equal(ends, want.Words) || (explanation.Blockage == nil) != (len(ends) > 0) {
				t.Fatalf("%s\n%q gives %q, but is explained as %+v, %v", text, word, want.Words, explanation, err)
			}
			copied, err := script.Relation().Explain(t.Context(), word, &word)
			if err != nil || (copied.Blockage == nil) != slices.Contains(want.Words, word) {
				t.Fatalf("%s\n%q gives %q, but giving itself is explained as %+v, %v", text, word, want.Words, copied, err)
			}
		}
	}
	if changed == 0 {
		t.Error("no stage changed a word")
	}
}
