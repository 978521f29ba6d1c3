package rewrite_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

var (
	firstSeed = flag.Uint64("first", 0, "the seed of the first random grammar")
)

func eachGrammar(t *testing.T, count int, test func(t *testing.T, random *testgen.Grammar, grammar *twolevel.Grammar)) {
	t.Helper()
	for i := range uint64(count) * *scale {
		t.Run(fmt.Sprint(*firstSeed+i), func(t *testing.T) {
			t.Parallel()
			random := testgen.NewGrammar(*firstSeed + i)
			defer func() {
				if t.Failed() {
					t.Log(random)
				}
			}()
			test(t, random, compile(t, source.New("random.twol", random.String()), random.Features&testgen.Conflicts != 0))
		})
	}
}

// agreesWithInterpreter compares a script with the slow interpreter of the grammar, which owes nothing to the proof.
func agreesWithInterpreter(t *testing.T, random *testgen.Grammar, script string, words []string) {
	t.Helper()
	const longestOutput = 4
	relation := read(t, script).Relation()
	for _, word := range words {
		outputs, err := relation.Apply(t.Context(), word)
		if err != nil {
			t.Fatal(err)
		}
		got := slices.DeleteFunc(outputs.Words, func(output string) bool { return len(output) > longestOutput })
		if want := random.Outputs(word, longestOutput); !outputs.Cut && !slices.Equal(got, want) {
			t.Fatalf("%q gives %q, want %q, by\n%s", word, got, want, script)
		}
	}
}

func TestRandomGrammarsMigrateAtEveryAmbition(t *testing.T) {
	eachGrammar(t, 150, func(t *testing.T, random *testgen.Grammar, grammar *twolevel.Grammar) {
		for ambition, migration := range rewrite.Attempts(t, grammar, rewrite.MigrateOptions{}) {
			if migration.Proof.Verdict != equiv.Equivalent {
				t.Fatalf("at ambition %d: %+v\n%s", ambition, migration.Proof, migration.Script)
			}
			agreesWithInterpreter(t, random, migration.Script, testgen.Words(random.Symbols, 2))
		}
	})
}

func someWords(random *testgen.Grammar) (words []string) {
	for i, word := range testgen.Words(random.Symbols, 3)[1:] {
		if i%7 == 0 && word[0] != '#' {
			words = append(words, word)
		}
	}
	return words
}

func listOf(t *testing.T, words ...string) *corpus.Lexicon {
	t.Helper()
	lexicon, err := corpus.ReadLexicon(t.Context(), source.New("words.txt", strings.Join(words, "\n")), nil)
	if err != nil {
		t.Fatal(err)
	}
	return lexicon
}

func TestRandomGrammarsMigrateUnderEachPromise(t *testing.T) {
	const count = 100
	for name, promise := range map[string]struct{ lexicon, plain bool }{"all": {}, "lexicon": {true, false}, "plain": {false, true}, "both": {true, true}} {
		t.Run(name, func(t *testing.T) {
			var tried, drafted atomic.Int64
			// Without this, a planner that always gave up would pass.
			t.Cleanup(func() {
				if t.Logf("%d of %d drafted", drafted.Load(), tried.Load()); tried.Load() >= count && drafted.Load() < tried.Load()*2/3 {
					t.Error("too many grammars need the exact construction")
				}
			})
			eachGrammar(t, count, func(t *testing.T, random *testgen.Grammar, grammar *twolevel.Grammar) {
				options, words := rewrite.MigrateOptions{Plain: promise.plain}, testgen.Words(random.Symbols, 2)
				if promise.lexicon {
					words = someWords(random)
					options.Lexicon = listOf(t, words...)
				}
				migration := rewrite.Drafted(t, grammar, options)
				if tried.Add(1); migration == nil {
					t.Log("not drafted")
					migration = migrate(t, grammar, options)
				} else {
					drafted.Add(1)
				}
				checkTraceable(t, migration)
				blocked := func(word string) bool { return answers(t, grammar.Relation(), []string{word})[word][0] == "+?" }
				for _, gain := range migration.Gained {
					if len(gain.Left.Words) > 0 || len(gain.Right.Words) == 0 || promise.lexicon && !slices.Contains(words, gain.Input) {
						t.Errorf("no gain: %+v", gain)
					}
				}
				agreesWithInterpreter(t, random, migration.Script, slices.DeleteFunc(words, func(word string) bool { return promise.plain && blocked(word) }))
			})
		})
	}
}

func TestPeersRunRandomMigrations(t *testing.T) {
	for peer, count := range map[string]int{"foma": 40, "hfst-xfst": 12} {
		t.Run(peer, func(t *testing.T) {
			testenv.Peer(t, peer)
			eachGrammar(t, count, func(t *testing.T, random *testgen.Grammar, grammar *twolevel.Grammar) {
				script, words := migrate(t, grammar, rewrite.MigrateOptions{}).Script, testgen.Words(random.Symbols, 3)[1:]
				want, got := answers(t, grammar.Relation(), words), testenv.Reference(t, peer, saved(t, script), words)
				for word, outputs := range got {
					// The tool also says so of a word that only starts like one with endless outputs.
					if outputs[0] == "+MANY" && !slices.Equal(want[word], outputs) && random.Features&testgen.Insertions != 0 {
						got[word] = want[word]
					}
				}
				if diff := cmp.Diff(want, got); diff != "" {
					t.Errorf("%s (-grammar +%s)\n%s\n%s", peer, peer, diff[:min(len(diff), 600)], script)
				}
			})
		})
	}
}

func saved(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "rules.xfst")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
