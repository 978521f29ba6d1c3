package rewrite_test

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
)

func TestTypedWordsAreSplitInThePeersAsTheGrammarDid(t *testing.T) {
	grammar := compile(t, source.New("g.twol", `Alphabet a i s n g k tsh N:n N:ng a:b ; Rules "N" N:ng <=> _ k ; "a" a:b <=> h _ ;`), false)
	migration := migrate(t, grammar, rewrite.MigrateOptions{})
	want := map[string][]string{"sing": {"sing"}, "siNk": {"singk"}, "tsha": {"tsha"}, "sha": {"shb"}}
	for _, peer := range []string{"foma", "hfst-xfst"} {
		if got := testenv.Lookup(t, peer, migration.Script, slices.Sorted(maps.Keys(want))); !reflect.DeepEqual(got, want) || len(migration.Warnings) > 0 {
			t.Errorf("%s gives %q, with the warnings %v", peer, got, migration.Warnings)
		}
	}
}

func TestWhatLookupWouldGetWrongIsNamed(t *testing.T) {
	for alphabet, want := range map[string]string{
		"n g h gh N:ng":   "surface symbol ng",
		"a \u0301":        "combining mark U+0301",
		"a %@P%.F%.x%@":   "flag diacritic @P.F.x@",
		"a %{A%}:%{B%} b": "",
	} {
		migration := migrate(t, compile(t, source.New("g.twol", "Alphabet "+alphabet+" ; Rules"), false), rewrite.MigrateOptions{})
		if (len(migration.Warnings) > 0) != (want != "") || want != "" && !strings.Contains(migration.Warnings[0].Message, want) || !strings.Contains(migration.Script, want) {
			t.Errorf("%s: want %q, got %v", alphabet, want, migration.Warnings)
		}
	}
	for _, symbol := range []string{"%.%#%.", "@0@", "@%_EPSILON%_SYMBOL%_@"} {
		_, err := rewrite.Migrate(t.Context(), compile(t, source.New("g.twol", "Alphabet a "+symbol+" ; Rules"), false), rewrite.MigrateOptions{})
		if err == nil || !strings.Contains(err.Error(), "g.twol:1:12") {
			t.Errorf("the symbol %s gives %v", symbol, err)
		}
	}
}

func TestRulesOntoALexiconSeeOnlyTheFlagsThatTheyName(t *testing.T) {
	grammar := compile(t, source.New("g.twol", `Alphabet a e k t %@P%.Loan%.On%@ ; Rules "r" a:e <=> k %@P%.Loan%.On%@ _ ;`), false)
	script := `define Words t a | k a t | k "@P.X.y@" "@P.Loan.On@" "@R.X@" a "@R.Loan@" | k k "@R.Loan@" ;` + "\n" +
		migrate(t, grammar, rewrite.MigrateOptions{Onto: "Words"}).Script
	words, want := []string{"ta", "kat", "ka", "kk"}, map[string][]string{"ta": {"ta"}, "kat": {"kat"}, "ka": {"ke"}}
	for _, peer := range []string{"foma", "hfst-xfst"} {
		if got := testenv.Lookup(t, peer, script, words); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %q", peer, got)
		}
	}
	wantExamples(t, compileText(t, script).Relation(), "ta>ta kat>kat ka>ke kk>+?")
}
