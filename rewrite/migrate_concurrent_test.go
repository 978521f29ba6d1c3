package rewrite_test

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

// TestConcurrentUse is for the race detector. Several goroutines share each grammar.
func TestConcurrentUse(t *testing.T) {
	words := []string{"spy+s", "katu^Wn", "göz+Im", "kaNpat"}
	for _, name := range []string{"english", "finnish", "turkish", "kanpat"} {
		grammar := compile(t, open(t, filepath.Join(testenv.Root(t), "testdata", "textbook", name+".twol")), false)
		relation := grammar.Relation()
		for range 3 {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				script := read(t, migrate(t, grammar, rewrite.MigrateOptions{}).Script)
				if diff := cmp.Diff(answers(t, relation, words), answers(t, script.Relation(), words)); diff != "" {
					t.Error(diff)
				}
				if _, err := grammar.Lint(t.Context(), twolevel.LintOptions{}); err != nil {
					t.Error(err)
				}
				if err := grammar.WriteRules(t.Context(), io.Discard); err != nil {
					t.Error(err)
				}
			})
		}
	}
}
