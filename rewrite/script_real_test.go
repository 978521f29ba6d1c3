package rewrite_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

// The answers are those of flookup -i. Where a word has endless outputs it lists only a few, which must be among ours.
func TestPublicScriptsGiveTheAnswersOfFoma(t *testing.T) {
	scripts := testenv.Shared(t, "scripts")
	folders, err := os.ReadDir(scripts)
	if err != nil {
		t.Fatal(err)
	}
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) {
			relation := compileFile(t, filepath.Join(scripts, folder.Name(), "main.xfst")).Relation()
			answers, endless := testenv.Answers(t, filepath.Join(scripts, folder.Name(), "answers.tsv")), false
			for word, want := range answers {
				outputs := outputsOf(t, relation, word)
				got := outputs.Words
				if outputs.Cut {
					endless = true
					got = slices.DeleteFunc(got, func(output string) bool { return !slices.Contains(want, output) })
				}
				if !slices.Equal(got, want) && (len(got) > 0 || want[0] != "+?") {
					t.Errorf("%q gives %q, want %q", word, got, want)
				}
			}
			if endless {
				checkInFlookup(t, relation, answers)
			}
		})
	}
}

// checkInFlookup has flookup cut the loops of our network, as it did those of foma's.
func checkInFlookup(t *testing.T, relation *fst.Relation, want map[string][]string) {
	t.Helper()
	testenv.Peer(t, "flookup")
	var network strings.Builder
	if err := relation.WriteBinary(t.Context(), &network, fst.Foma, "script"); err != nil {
		t.Fatal(err)
	}
	got := map[string][]string{}
	for line := range strings.Lines(testenv.Run(t, strings.Join(slices.Collect(maps.Keys(want)), "\n")+"\n", "flookup", "-i", saved(t, network.String()))) {
		if word, output, ok := strings.Cut(strings.TrimSuffix(line, "\n"), "\t"); ok {
			got[word] = slices.Compact(slices.Sorted(slices.Values(append(got[word], output))))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-answers.tsv +flookup)\n%s", diff)
	}
}
