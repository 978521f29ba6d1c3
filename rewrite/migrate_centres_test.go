package rewrite_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite"
)

// withoutLongCentre has three plain rules, none of which needs a mark.
const withoutLongCentre = `Alphabet a e i k t s n m p %+:0 ;
Sets V = a e i ;
Rules
"nasal" n:m <=> _ %+: p ;
"elision" e:0 <=> _ %+: V: ;
"epenthesis" 0:i <=> s %+: _ s ;
`

func drafted(t *testing.T, text string, options rewrite.MigrateOptions) *rewrite.Migration {
	t.Helper()
	migration := rewrite.Drafted(t, compile(t, source.New("long.twol", text), false), options)
	if migration == nil {
		t.Fatalf("no draft for\n%s", text)
	}
	checkTraceable(t, migration)
	return migration
}

func namesOf(additions ...[]rewrite.Addition) string {
	var names []string
	for _, addition := range slices.Concat(additions...) {
		names = append(names, addition.Name)
	}
	return strings.Join(names, " ")
}

func TestALongCentreCostsOnlyItsFilterAndTheMarksThatItNeeds(t *testing.T) {
	for rule, want := range map[string]string{
		`<[ k t ]> /<== _ s ;`: "CheckLong",
		`<[ k %+: ]> /<== _ ;`: "e→0 CheckLong",
		`<[ k %+: ]> /<== _ ; "more elision" a:0 <=> _ %+: V: ;`: "e/a→0 CheckLong",
		`<[ k :0* t ]> /<== _ ;`:                                 "CheckLong",
		`<[ m %+: p ]> /<== .#. _ ;`:                             "n→m CheckLong",
		`<[ :m :0* p ]> /<== .#. :0* _ ;`:                        "CheckLong",
		`<[ :i s ]> /<== _ :0* .#. ;`:                            "CheckLong",
		`<[ [] ]> /<== :k :0* _ :0* k ;`:                         "CheckLong",
		`<[ k:t t:k ]> <==> a _ ;`:                               "k→t t→k here→centre CheckLong",
		`<[ n %+: p ]> /<== _ ; ! is implied`:                    "",
	} {
		t.Run(rule, func(t *testing.T) {
			text := withoutLongCentre + `"long" ` + rule + "\n"
			migration := drafted(t, text, rewrite.MigrateOptions{})
			if got := namesOf(migration.Marks, migration.Guesses, migration.Filters); got != want {
				t.Errorf("adds %q, want %q, in\n%s", got, want, migration.Script)
			}
			if form := migration.Rules[3].Form; (form == rewrite.Checked) != (want != "") || slices.ContainsFunc(migration.Rules[:3], func(r rewrite.Rule) bool { return r.Form != rewrite.Replace }) {
				t.Errorf("the rule is %v in\n%s", form, migration.Script)
			}
			checkWitnessed(t, migration)
		})
	}
}

func TestALongCentreGetsNoFilterWhereThePromiseNeedsNone(t *testing.T) {
	const blocking, choosing = `"long" <[ k %+: ]> /<== _ ;`, `"long" <[ k:t t ]> ==> a _ ;`
	for _, c := range []struct {
		rule    string
		options rewrite.MigrateOptions
		want    bool
	}{
		{blocking, rewrite.MigrateOptions{Plain: true}, false},
		{choosing, rewrite.MigrateOptions{Plain: true}, true},
		{blocking, rewrite.MigrateOptions{Lexicon: listOf(t, "kta", "n+p")}, false},
		{blocking, rewrite.MigrateOptions{Lexicon: listOf(t, "k+s", "te+a")}, true},
	} {
		migration := drafted(t, withoutLongCentre+c.rule, c.options)
		if got := namesOf(migration.Filters) == "CheckLong"; got != c.want || strings.Contains(migration.Script, "e→0") && c.options.Lexicon != nil {
			t.Errorf("%s with %+v gives\n%s", c.rule, c.options, migration.Script)
		}
	}
}

func TestAFilterSharesTheDefinitionsOfOtherRules(t *testing.T) {
	const text = `Alphabet a b c d ; Definitions Coda = [ b | c ]+ d: ; Onset = c a+ d ;
Rules "one" a:b <=> _ Coda ; "two" d:c <=> Coda a _ ; "long" <[ d Onset ]> /<== _ Coda ;`
	script := drafted(t, text, rewrite.MigrateOptions{}).Script
	if strings.Count(script, "define Coda ") != 1 || strings.Count(script, "Onset") != 2 {
		t.Error(script)
	}
}

func TestPeersRunTheFiltersOfLongCentres(t *testing.T) {
	words := testgen.Words("akte", 4)[1:]
	for _, rule := range []string{`<[ k:t t:k ]> <==> a _ ;`, `<[ [] ]> /<== :k _ k ;`, `<[ k:t | .#. .#. .#. ]> /<== _ a ;`} {
		text := withoutLongCentre + `"long" ` + rule
		script, want := drafted(t, text, rewrite.MigrateOptions{}).Script, answers(t, compile(t, source.New("long.twol", text), false).Relation(), words)
		if strings.Contains(script, ".#.") {
			t.Errorf("the edge stands outside a context:\n%s", script)
		}
		for _, peer := range []string{"foma", "hfst-xfst"} {
			if got := testenv.Reference(t, peer, saved(t, script), words); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("%s gives other outputs by\n%s", peer, script)
			}
		}
	}
}

func TestRandomGrammarsWithLongCentresAreDrafted(t *testing.T) {
	count, missed := 60**scale, uint64(0)
	for seed := range count {
		random := testgen.NewGrammarWith(seed, testgen.LongCentres|testgen.Features(seed%2)*testgen.Diacritics)
		if migration := rewrite.Drafted(t, compile(t, source.New("random.twol", random.String()), false), rewrite.MigrateOptions{}); migration == nil {
			missed++
		} else {
			agreesWithInterpreter(t, random, migration.Script, testgen.Words(random.Symbols, 3))
		}
	}
	if 20*missed > count {
		t.Errorf("%d of %d need the exact construction", missed, count)
	}
}

func TestALongCentreHardlyBurdensARealGrammar(t *testing.T) {
	for name, rule := range map[string]string{"fao": "<[ :t :k :r ]> /<== _ :a ;", "kaz": "<[ :т :к :р ]> /<== _ :а ;"} {
		file := open(t, testenv.Shared(t, "grammars", name, "rules.twol"))
		without, with := migrate(t, compile(t, file, false), rewrite.MigrateOptions{}), drafted(t, file.Text()+"\n\"long\" "+rule, rewrite.MigrateOptions{})
		if got, most := len(with.Marks)+len(with.Guesses), len(without.Marks)+len(without.Guesses)+1; got > most {
			t.Errorf("%s invents %d symbols, want at most %d", name, got, most)
		}
	}
}

func TestFreeVariationIsOneStep(t *testing.T) {
	script := drafted(t, withoutLongCentre+`"long" <[ k:t t:k ]> <==> a _ ;`, rewrite.MigrateOptions{}).Script
	if !strings.Contains(script, `define Variation k -> [k | "k→t"], t -> [t | "t→k"] ;`) {
		t.Error(script)
	}
}
