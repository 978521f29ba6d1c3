package rewrite_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

// byPeer returns what foma or hfst-xfst makes of an expression on inputs of a, b, c and
// an unknown symbol, or nil if it gives up.
func byPeer(t *testing.T, peer, regex string) *fst.Relation {
	t.Helper()
	testenv.Peer(t, peer)
	folder := t.TempDir()
	text := fmt.Sprintf("regex [a|b|c|%s]* .o. %s ;\nwrite att > out.att\n", testgen.Unknown, regex)
	if err := os.WriteFile(filepath.Join(folder, "in.xfst"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), peer, "-q", map[string]string{"foma": "-f", "hfst-xfst": "-F"}[peer], "in.xfst")
	if command.Dir = folder; command.Run() != nil {
		return nil
	}
	file, err := source.Read(filepath.Join(folder, "out.att"), "")
	if err != nil {
		return nil
	}
	if file.Text() == "" {
		return compileText(t, "regex a - a ;").Relation()
	}
	relation, err := fst.ReadATT(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	return relation
}

// In this rule b stands only for itself, so foma drops it from the alphabet and then replaces it.
const fomaForgetsB = `[ \ b (->) a // ~ b _ ]`

// A peer must agree with us unless a warning says that it does not.
func TestRandomScriptsAgreeWithPeers(t *testing.T) {
	for peer, count := range map[string]uint64{"foma": 40, "hfst-xfst": 8} {
		for name, style := range styles {
			t.Run(peer+"/"+name, func(t *testing.T) {
				for seed := range count * *scale {
					random := testgen.NewScript(seed, style)
					script := compileText(t, random.String())
					if random.Regex() == fomaForgetsB || slices.ContainsFunc(script.Warnings(), func(w source.Diagnostic) bool {
						return strings.Contains(w.Message, peer) && !strings.Contains(w.Hint, peer)
					}) {
						continue
					}
					theirs := byPeer(t, peer, random.Regex())
					if theirs == nil {
						t.Errorf("seed %d: the peer gives up on %s", seed, random)
						continue
					}
					for _, word := range testgen.Words(testgen.ScriptSymbols, 3) {
						if got, want := outputsOf(t, script.Relation(), word), outputsOf(t, theirs, word); got.Cut != want.Cut || !got.Cut && !slices.Equal(got.Words, want.Words) {
							t.Errorf("seed %d: %q gives %q here and %q there: %s", seed, word, got.Words[:min(len(got.Words), 6)], want.Words[:min(len(want.Words), 6)], random)
							break
						}
					}
				}
			})
		}
	}
}

func TestOlderScriptsAgreeWithFoma(t *testing.T) {
	for _, name := range []string{"udm", "kpv"} {
		t.Run(name, func(t *testing.T) {
			path := testenv.Shared(t, "grammars", name, "older.xfst")
			var words []string
			for word := range testenv.Answers(t, testenv.Shared(t, "grammars", name, "answers.tsv")) {
				words = append(words, word)
			}
			answers := testenv.Reference(t, "foma", path, words)
			if len(answers) != len(words) {
				t.Fatalf("foma answers %d of %d words", len(answers), len(words))
			}
			relation := compileFile(t, path).Relation()
			for word, want := range answers {
				if got := outputsOf(t, relation, word).Words; !slices.Equal(got, want) && (len(got) > 0 || want[0] != "+?") {
					t.Fatalf("%q gives %q, want %q", word, got, want)
				}
			}
		})
	}
}
