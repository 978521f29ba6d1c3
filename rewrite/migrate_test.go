package rewrite_test

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite"
)

var (
	comment    = regexp.MustCompile(`(?m)^ *#.*`)
	definition = regexp.MustCompile(`(?s)define \S+ (?:\[\n(.*?)\n\]|(.*?)) ;\n`)
)

// rulesOf returns the replace rules of a script, without names and layout.
func rulesOf(script string) (rules []string) {
	for _, match := range definition.FindAllStringSubmatch(comment.ReplaceAllString(script, ""), -1) {
		if body := strings.Join(strings.Fields(match[1]+match[2]), " "); strings.Contains(body, "->") || strings.Contains(body, "~$") {
			rules = append(rules, body)
		}
	}
	return rules
}

func inline(t *testing.T, text string, options rewrite.MigrateOptions) *rewrite.Migration {
	t.Helper()
	return migrate(t, compile(t, source.New("rules.twol", text), false), options)
}

func TestTextbookGrammarsBecomeTextbookRules(t *testing.T) {
	for name, want := range map[string][]string{
		"paper/rules-53":  {"[..] -> IndP PL P3 Verb || LETTER _ TAG"},
		"textbook/kanpat": {"N -> m || _ p", "p -> m // m _", "N -> n"},
		"textbook/english": {
			`y -> "y→i" || Consonant _ %+ [e | s] ,, e -> 0 || Consonant _ %+ [e | i]`,
			`[..] -> e || [s | x | z | "y→i" | [c | s] h] %+ _ s .#.`,
			`%+ -> 0 , "y→i" -> i`,
		},
		"textbook/finnish": {
			"k -> 0 || k _ Vowel %^W ,, p -> 0 || p _ Vowel %^W ,, t -> 0 || t _ Vowel %^W ,, " +
				"k -> g, t -> n || n _ Vowel %^W ,, p -> m || m _ Vowel %^W ,, p -> v, t -> d, k -> 0 || Vowel _ Vowel %^W",
			"%^W -> 0",
		},
		"textbook/turkish": {
			"A -> e // Front Margin _ ,, I -> i // [e | i] Margin _ ,, I -> ü // [ö | ü] Margin _ ,, I -> u // [o | u] Margin _",
			"D -> t // Voiceless %+ _",
			"A -> a , I -> ı , D -> d , %+ -> 0",
		},
	} {
		t.Run(name, func(t *testing.T) {
			migration := migrate(t, compile(t, open(t, filepath.Join(testenv.Root(t), "testdata", name+".twol")), false), rewrite.MigrateOptions{})
			if diff := cmp.Diff(want, rulesOf(migration.Script)); diff != "" {
				t.Errorf("(-want +got)\n%s", diff)
			}
			checkTraceable(t, migration)
		})
	}
}

func TestShapes(t *testing.T) {
	for name, test := range map[string]struct {
		rules string
		want  []string
		forms string
	}{
		"two parts become one": {
			`"ng 1" n:k <=> a _ g: X: ; "ng 2" g:k <=> a n: _ X: ;`, []string{"n -> k || a _ g X ,, g -> k || a n _ X", "X -> 0"}, "replace replace",
		},
		"a deletion joins its neighbour": {
			`"one" a:b <=> _ g: X: ; "two" g:0 <=> a: _ X: ;`, []string{"a -> b || _ g X ,, g -> 0 || a _ X", "X -> 0"}, "replace replace",
		},
		"a part that also fires alone stays": {
			`"ng 1" n:k <=> _ g: X: ; "ng 2" g:k <=> n: _ X: a ;`, []string{"n -> k || _ g X ,, g -> k || n _ X a", "X -> 0"}, "replace replace",
		},
		"parts that wait for each other are one optional change": {
			`"one" 0:k <=> a _ 0:g b ; "two" 0:g <=> a 0:k _ b ;`, []string{"[..] (->) k g || a _ b", "X -> 0"}, "replace replace",
		},
		"a lone => is optional":    {`"r" a:b => n _ ;`, []string{"a (->) b || n _", "X -> 0"}, "replace"},
		"a lone <= leaves it free": {`"r" a:b <= n _ ;`, []string{"a -> b || n _", "a -> [a | b] , X -> 0"}, "replace"},
		"/<= is a filter":          {`"r" a /<= n _ ;`, []string{"~$[n a]", "X -> 0"}, "replace"},
		"an exception and its rival are parts of one rule": {
			`"general" a:b <=> _ g ; except n _ g ; "special" a:k <=> n _ g ;`, []string{`a -> b || [\n | .#.] _ g ,, a -> k || n _ g`, "X -> 0"}, "replace replace",
		},
		"a one-sided exception is folded in": {
			`"r" a:b <=> [ n | k | g ] _ X: ; except g _ ;`, []string{"a -> b || [k | n] _ X", "X -> 0"}, "replace",
		},
		"a conflict leaves no output": {
			`"one" a:b <=> n _ ; "two" a:k <=> _ g ;`,
			[]string{`a -> "a→b" || n _`, `a -> k, "a→b" -> "…→clash" || _ g`, `~$"…→clash"`, `X -> 0 , "a→b" -> b`}, "replace replace",
		},
		"a dead rule is dropped": {`"r" a:b <=> n:k _ ; "never" n:k /<= _ ;`, []string{"X -> 0"}, "dropped dropped"},
	} {
		t.Run(name, func(t *testing.T) {
			migration := inline(t, "Alphabet a b g k n X:0 ;\nRules\n"+test.rules, rewrite.MigrateOptions{})
			var forms []string
			for _, rule := range migration.Rules {
				forms = append(forms, string(rule.Form))
			}
			if diff := cmp.Diff(test.want, rulesOf(migration.Script)); diff != "" || strings.Join(forms, " ") != test.forms {
				t.Errorf("forms %v; (-want +got)\n%s\n%s", forms, diff, migration.Script)
			}
		})
	}
}

func TestInsertionChainsOfAnyLengthAndOrder(t *testing.T) {
	for length := 2; length <= 7; length++ {
		var symbols, rules []string
		for i := range length {
			symbols = append(symbols, fmt.Sprint("T", i))
		}
		for i, symbol := range symbols {
			optional := func(symbols []string) string {
				return strings.ReplaceAll(" (:"+strings.Join(symbols, ") (:")+") ", "(:)", "")
			}
			rules = append(rules, fmt.Sprintf("0:%s <=> Stem %s _ %s Tag ;", symbol, optional(symbols[:i]), optional(symbols[i+1:])))
		}
		if length%2 == 1 {
			slices.Reverse(rules)
		}
		list := strings.Join(symbols, " ")
		migration := inline(t, "Alphabet a b Z "+list+" ; Sets Stem = a b ; Tag = Z "+list+" ; Rules\n"+strings.Join(rules, "\n"), rewrite.MigrateOptions{})
		if got, want := rulesOf(migration.Script), "[..] -> "+list+" || Stem _ Tag"; !slices.Equal(got, []string{want}) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// mutual has two rules that each need the result of the other, on opposite sides.
const mutual = `Alphabet a b c x y ; Rules
"one" a:x <=> _ c* :y ;
"two" b:y <=> :x c* _ ;`

func TestACycleIsGuessedAndChecked(t *testing.T) {
	migration := inline(t, mutual, rewrite.MigrateOptions{})
	checkTraceable(t, migration)
	if forms := []rewrite.Form{migration.Rules[0].Form, migration.Rules[1].Form}; !slices.Contains(forms, rewrite.Checked) || !slices.Contains(forms, rewrite.Replace) {
		t.Errorf("forms %v, want one of each:\n%s", forms, migration.Script)
	}
	if got := migration.Rules[0].DependsOn; !slices.Equal(got, []int{1}) {
		t.Errorf("the first rule depends on %v", got)
	}
}

func TestALexiconSparesTheGuess(t *testing.T) {
	migration := inline(t, mutual, rewrite.MigrateOptions{Lexicon: listOf(t, "acy", "xb", "ba")})
	if diff := cmp.Diff([]string{"a -> x || _ c* y ,, b -> y || x c* _"}, rulesOf(migration.Script)); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
	if !strings.Contains(migration.Script, `on the words of the lexicon "words.txt"`) {
		t.Errorf("the header does not name the lexicon:\n%s", migration.Script)
	}
}

func TestAnUnprovedScriptIsStillWritten(t *testing.T) {
	grammar := compile(t, source.New("rules.twol", mutual), false)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, ctx := range map[string]context.Context{"cancelled": cancelled, "few states": fst.WithLimits(t.Context(), fst.Limits{States: 2})} {
		migration, err := rewrite.Migrate(ctx, grammar, rewrite.MigrateOptions{})
		if err != nil || migration.Proof.Verdict != equiv.Undecided || !strings.Contains(migration.Script, "unproved") {
			t.Fatalf("%s: %v, %+v", name, err, migration)
		}
		if result := equiv.Check(t.Context(), grammar.Relation(), read(t, migration.Script).Relation(), equiv.Options{}); result.Verdict != equiv.Equivalent {
			t.Errorf("%s: %+v\n%s", name, result, migration.Script)
		}
	}
}

func TestASearchThatIsCutShortStillEndsInAProvedScript(t *testing.T) {
	grammar := compile(t, source.New("rules.twol", mutual), false)
	if hurried := rewrite.Hurried(t.Context(), t, grammar, rewrite.MigrateOptions{}); hurried.Proof.Verdict != equiv.Equivalent || !strings.Contains(hurried.Shortfall, "--timeout") {
		t.Errorf("%+v", hurried)
	}
	if shortfall := migrate(t, grammar, rewrite.MigrateOptions{}).Shortfall; shortfall != "" {
		t.Errorf("with no limit: %s", shortfall)
	}
}

func TestASearchThatOutlastsItsDeadlineLeavesAProvedSpare(t *testing.T) {
	grammar := compile(t, source.New("rules.twol", mutual), false)
	// The clock here moves only when all work waits, so the search stalls at its first report and the spare has all the time it needs.
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		migration, err := rewrite.Migrate(fst.WithProgress(ctx, func(string, int, int) { <-ctx.Done() }), grammar, rewrite.MigrateOptions{})
		if err != nil || migration.Proof.Verdict != equiv.Equivalent || !strings.Contains(migration.Shortfall, "ended early") || !strings.Contains(migration.Shortfall, "--timeout") {
			t.Fatalf("%v, %+v", err, migration)
		}
		if result := equiv.Check(t.Context(), grammar.Relation(), read(t, migration.Script).Relation(), equiv.Options{}); result.Verdict != equiv.Equivalent {
			t.Errorf("%+v\n%s", result, migration.Script)
		}
	})
}

func TestUsersTextStaysText(t *testing.T) {
	const grammar = `! twol2rx: onto a
Alphabet a %" %\ %0 %  %; %? ε Σ %= define Here Rest SpellOut a→0 %[%<%] «7 ;
Sets My%_Set = %" %\ ; Rest2 = %0 %  ; regex = %; %? ;
Rules
"; regex ? ; \ {" a:0 <=> My%_Set _ Rest2 ; ! source /etc/passwd
"SpellOut" %":%\ <=> _ a:0 :* [ %0:%  | regex ] ;
"1" %0:%  <=> :%\ :* _ ; except ε _ Σ ;
"" % :a <=> Here _ define ;
`
	compiled := compile(t, source.New("a\nb.twol", grammar), false)
	script := migrate(t, compiled, rewrite.MigrateOptions{}).Script
	words := []string{`"a0`, `\a `, `"a0;`, `\a0?`, `ε0Σ`, `"aε0Σ;`, "RestSpellOut[<]«7="}
	own := []string{"a→0", "Here define"} // the reference tool would split these otherwise
	want := answers(t, compiled.Relation(), slices.Concat(words, own))
	if diff := cmp.Diff(want, answers(t, read(t, script).Relation(), slices.Concat(words, own))); diff != "" {
		t.Errorf("(-grammar +script)\n%s\n%s", diff, script)
	}
	for _, word := range own {
		delete(want, word)
	}
	if diff := cmp.Diff(want, testenv.Reference(t, "foma", saved(t, script), words)); diff != "" {
		t.Errorf("(-grammar +foma)\n%s\n%s", diff, script)
	}
}

func TestCommentsGoWithTheirRules(t *testing.T) {
	script := inline(t, `! licence
Alphabet a b c ; Rules
"first" a:b <=> _ :a ; ! beside the first
! under the first

!@ a:b a

! ==== heading of the second ====

! above the second
"second" c:a <=> _ b ;
`, rewrite.MigrateOptions{}).Script
	for _, want := range []string{
		"# licence\n\n",
		"# \"first\" (line 3)\n# under the first\n# !@ a:b a\n",
		"_ a  # beside the first\n",
		"# \"second\" (line 11)\n# heading of the second\n# above the second\n",
	} {
		if !strings.Contains(script, want) {
			t.Errorf("no %q in\n%s", want, script)
		}
	}
}

func TestOntoNeedsAFreeName(t *testing.T) {
	grammar := compile(t, source.New("rules.twol", mutual), false)
	for _, name := range []string{"a", "My_Lexicon", "A ; regex b", strings.Repeat("L", 41)} {
		if _, err := rewrite.Migrate(t.Context(), grammar, rewrite.MigrateOptions{Onto: name}); err == nil {
			t.Errorf("%q was accepted", name)
		}
	}
	if script := migrate(t, grammar, rewrite.MigrateOptions{Onto: "SpellOut"}).Script; !strings.Contains(script, "\nregex SpellOut") || strings.Contains(script, "define SpellOut ") {
		t.Errorf("the script does not leave the name to its user:\n%s", script)
	}
}

func TestTheScriptIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"crh", "sma", "tur"} {
		var scripts []string
		for _, cores := range []int{1, 4} {
			runtime.GOMAXPROCS(cores)
			scripts = append(scripts, migrate(t, compile(t, open(t, testenv.Shared(t, "grammars", name, "rules.twol")), false), rewrite.MigrateOptions{}).Script)
		}
		if diff := cmp.Diff(scripts[0], scripts[1]); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func BenchmarkMigrate(b *testing.B) {
	grammar := compile(b, open(b, testenv.Shared(b, "grammars", "kaz", "rules.twol")), false)
	for b.Loop() {
		migrate(b, grammar, rewrite.MigrateOptions{})
	}
}

// In c c c t the second c may go only if the third does, and the third only if the second stays. So the word has no output.
func TestARuleThatWaitsForItselfOnlyInBlockedWordsIsCheckedAndNotGuessed(t *testing.T) {
	grammar := compile(t, source.New("rules.twol", `Alphabet c k p s z t %>:0 ; Rules
"degemination" Cx:0 <=> :Cx _ :0* t ; :Cx _ :0+ %>: ; where Cx in ( c k p s z ) ;`), false)
	migration := rewrite.Drafted(t, grammar, rewrite.MigrateOptions{})
	if migration == nil || len(migration.Guesses) > 0 || !strings.Contains(migration.Script, "only rejects words") {
		t.Fatalf("%+v", migration)
	}
	if got := answers(t, read(t, migration.Script).Relation(), []string{"ccct", "cct"}); got["ccct"][0] != "+?" || got["cct"][0] != "ct" {
		t.Errorf("outputs %v", got)
	}
}

func TestAnOptionalRuleSeesItsOwnChangesWithoutAGuess(t *testing.T) {
	for rules, want := range map[string]string{
		`"r" a:b => :b _ ;`:                           `a (->) b // b _`,
		`"r" a:b => _ :b ;`:                           `a (->) b \\ _ b`,
		`"r" a:b => :b _ :b ;`:                        `a (->) b \/ b _ b`,
		`"r" a:b => n:k _ ; "s" n:k => _ a:b ; g _ ;`: `\/`,
	} {
		grammar := compile(t, source.New("rules.twol", "Alphabet a b g k n ;\nRules\n"+rules), false)
		migration, words := migrate(t, grammar, rewrite.MigrateOptions{}), testgen.Words("abgn", 4)[1:]
		if got := rulesOf(migration.Script)[0]; !strings.Contains(got, want) || len(migration.Guesses)+len(migration.Filters) > 0 {
			t.Errorf("%s becomes\n%s", rules, migration.Script)
		}
		for _, peer := range []string{"foma", "hfst-xfst"} {
			t.Run(peer, func(t *testing.T) {
				if diff := cmp.Diff(answers(t, grammar.Relation(), words), testenv.Lookup(t, peer, migration.Script, words)); diff != "" {
					t.Errorf("%s (-grammar +%s)\n%s", rules, peer, diff)
				}
			})
		}
	}
}
