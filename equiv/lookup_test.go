package equiv_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

// Words are typed, and the peers split them and obey flags. A proof that assumes nothing must hold there, and so must a counterexample.
func TestVerdictsHoldInThePeersLookup(t *testing.T) {
	words := testgen.Words(testgen.TypedLetters, 4)[1:]
	for peer, count := range map[string]uint64{"foma": 40, "hfst-xfst": 8} {
		for _, kind := range []testgen.Kind{testgen.Flags, testgen.Hidden, testgen.Prefixes, testgen.Edges} {
			t.Run(peer+"/"+string(kind), func(t *testing.T) {
				var earlier string
				for seed := range count * *scale {
					script := testgen.Typed(seed, kind)
					theirs, relation := testenv.Lookup(t, peer, script, words), relationOf(t, script)
					for _, word := range words {
						if got := apply(t, relation, word).Words; !slices.Equal(got, theirs[word]) {
							t.Errorf("seed %d: %q gives %q here and %q there:\n%s", seed, word, got, theirs[word], script)
							break
						}
					}
					if earlier != "" {
						confirmInLookup(t, peer, [2]string{earlier, script}, words)
					}
					earlier = script
				}
			})
		}
	}
}

func confirmInLookup(t *testing.T, peer string, scripts [2]string, words []string) {
	t.Helper()
	result := check(t, scripts[0], scripts[1], equiv.Options{})
	if result.Verdict == equiv.Different {
		words = []string{result.Counterexamples[0].Input}
	}
	agree := reflect.DeepEqual(testenv.Lookup(t, peer, scripts[0], words), testenv.Lookup(t, peer, scripts[1], words))
	if agree != (result.Verdict == equiv.Equivalent) {
		t.Errorf("%+v\n%s%s", result, scripts[0], scripts[1])
	}
}
