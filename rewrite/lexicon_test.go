package rewrite_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
)

func scatteredWords() []string {
	dice, words := rand.New(rand.NewPCG(1, 2)), make([]string, 300)
	for i := range words {
		for range 8 {
			words[i] += string("abc"[dice.IntN(3)])
		}
	}
	return words
}

func TestALexiconThatIsTooLargeForTheLimitsIsSetAside(t *testing.T) {
	words, grammar := scatteredWords(), compile(t, source.New("rules.twol", mutual+`
"three" c:x <=> _ ? ? b ;`), false)
	for _, plain := range []bool{false, true} {
		whole, setAside := migrate(t, grammar, rewrite.MigrateOptions{Plain: plain}), map[bool]int{}
		// Some of these limits hold the words, but not their paths through the rules.
		for states := 200; states < 10_000; states += states / 4 {
			migration, err := rewrite.Migrate(fst.WithLimits(t.Context(), fst.Limits{States: states}), grammar, rewrite.MigrateOptions{Lexicon: listOf(t, words...), Plain: plain})
			if err != nil || migration.Proof.Verdict != equiv.Equivalent {
				t.Fatalf("within %d states: %v, %+v", states, err, migration)
			}
			isSetAside := !strings.Contains(migration.Script, "words.txt")
			setAside[isSetAside]++
			if isSetAside && (migration.Script != whole.Script || !strings.Contains(migration.Shortfall, "set aside") || !strings.Contains(migration.Shortfall, "--max-states")) {
				t.Errorf("within %d states: %s\n%s", states, migration.Shortfall, migration.Script)
			}
			if migration.ScriptSize > whole.ScriptSize {
				t.Errorf("within %d states the lexicon makes the script longer:\n%s", states, migration.Script)
			}
		}
		if len(setAside) < 2 {
			t.Errorf("the limits are all too low or all too high: %v", setAside)
		}
	}
}

func TestTheShortfallNamesEachLimitThatCostSomething(t *testing.T) {
	ctx, options := fst.WithLimits(t.Context(), fst.Limits{States: 200}), rewrite.MigrateOptions{Lexicon: listOf(t, scatteredWords()...)}
	shortfall := rewrite.Hurried(ctx, t, compile(t, source.New("rules.twol", mutual), false), options).Shortfall
	if !strings.Contains(shortfall, "--max-states") || !strings.Contains(shortfall, "--timeout") {
		t.Errorf("the shortfall is %q", shortfall)
	}
}
