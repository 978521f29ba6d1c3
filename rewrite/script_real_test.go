package rewrite_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/twol2rx/twol2rx/internal/testenv"
)

// The answers are those of flookup -i.
func TestPublicScriptsGiveTheAnswersOfFoma(t *testing.T) {
	scripts := testenv.Shared(t, "scripts")
	folders, err := os.ReadDir(scripts)
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) {
			relation := compileFile(t, filepath.Join(scripts, folder.Name(), "main.xfst")).Relation()
			for word, want := range testenv.Answers(t, filepath.Join(scripts, folder.Name(), "answers.tsv")) {
				if got := outputsOf(t, relation, word).Words; !slices.Equal(got, want) && (len(got) > 0 || want[0] != "+?") {
					t.Errorf("%q gives %q, want %q", word, got, want)
				}
			}
		})
	}
}
