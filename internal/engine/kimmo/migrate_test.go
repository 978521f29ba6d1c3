package kimmo_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
	"github.com/twol2rx/twol2rx/twolevel"
)

func compileTables(t *testing.T, file *source.File) *twolevel.Tables {
	t.Helper()
	tables, err := twolevel.CompileTables(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

func tryMigrate(ctx context.Context, t *testing.T, file *source.File, options rewrite.MigrateOptions) (*rewrite.Migration, error) {
	t.Helper()
	return rewrite.MigrateTables(ctx, compileTables(t, file), options)
}

func migrate(t *testing.T, file *source.File, options rewrite.MigrateOptions) *rewrite.Migration {
	t.Helper()
	migration, err := tryMigrate(t.Context(), t, file, options)
	if err != nil {
		t.Fatalf("%v in\n%s", err, file.Text())
	}
	return migration
}

func proved(t *testing.T, text string, options rewrite.MigrateOptions) *rewrite.Migration {
	t.Helper()
	m := migrate(t, source.New("t.rul", text), options)
	if m.Proof.Verdict != equiv.Equivalent {
		t.Fatalf("%s %s %v:\n%s\n%s", m.Proof.Verdict, m.Proof.Stopped, m.Proof.Counterexamples, text, m.Script)
	}
	return m
}

// drawFile returns a file with random tables after some given ones.
func drawFile(r *rapid.T, given string) string {
	text := "ALPHABET a b c NULL 0 ANY @ BOUNDARY #\nSUBSET V a b\nSUBSET W b c 0\n" + given
	for _, table := range rapid.SliceOfN(rapid.Custom(drawTable), 1, 3).Draw(r, "tables") {
		text += table.String()
	}
	return text
}

func TestRandomTablesMigrateWithAProof(t *testing.T) {
	testenv.Check(t, func(r *rapid.T) {
		text := drawFile(r, "RULE \"defaults\" 1 3\na b @\na b @\n1: 1 1 1\n")
		options := rewrite.MigrateOptions{Plain: rapid.IntRange(0, 3).Draw(r, "plain") == 0}
		if m := migrate(t, source.New("t.rul", text), options); m.Proof.Verdict != equiv.Equivalent {
			r.Fatalf("%s %s %v:\n%s\n%s", m.Proof.Verdict, m.Proof.Stopped, m.Proof.Counterexamples, text, m.Script)
		}
	})
}

func TestAScriptSplitsAndRefusesWordsAsTheTablesDo(t *testing.T) {
	const text = "ALPHABET a s h c sh ch NULL 0 ANY @\nRULE \"pairs\" 1 5\na s h c c\na s h c ch\n1: 1 1 1 1 1\n"
	m := proved(t, text, rewrite.MigrateOptions{})
	if got := fmt.Sprint(testenv.Lookup(t, "foma", m.Script, []string{"ash", "ach", "ax", "hac"})); got != "map[hac:[hac hach]]" {
		t.Errorf("foma gives %s with\n%s", got, m.Script)
	}
}

func TestThePeersGiveTheAnswersOfEnglex(t *testing.T) {
	m := migrate(t, englex(t), rewrite.MigrateOptions{})
	if m.Proof.Verdict != equiv.Equivalent || 2*m.ScriptSize > 3*m.SourceSize || len(m.Filters) > 2 || len(m.Marks) > 7 || len(m.Guesses) > 0 || strings.Contains(m.Script, "Lapse") {
		t.Errorf("%s, with %d characters for %d, and adds %v", m.Proof.Verdict, m.ScriptSize, m.SourceSize, slices.Concat(m.Marks, m.Guesses, m.Filters))
	}
	for _, want := range []string{
		`e -> \S+ \|\| CN u _ \S+ VO`, `s \(->\) \S+ // s %\+ %' _`, `\.o\. YISpelling \.o\. OptionalYISpelling\n`, `# sibilant consonants\ndefine CNsib`,
		`# Perhaps a slip: the table refuses s\+x\+s → sxes`,
	} {
		if !regexp.MustCompile(want).MatchString(m.Script) {
			t.Errorf("no %s in\n%s", want, m.Script)
		}
	}
	if checks := strings.Count(m.Script, "define Check"); checks > 1 || strings.Contains(m.Script, "Left out") {
		t.Errorf("%d checks in\n%s", checks, m.Script)
	}
	// The tables themselves give revereing too, and lack labelled.
	plain := mended(t, m.Script)
	for word, want := range map[string]string{"`revere+ing": "revering", "`label+ed": "labeled labelled", "fox+s+'s": "foxes'", "`spot+y+ness": "spottiness"} {
		if got := strings.Join(outputsOf(t, plain, word), " "); got != want {
			t.Errorf("without its slips, the script gives %q for %s", got, word)
		}
	}
	answers := testenv.Answers(t, testenv.Shared(t, "legacy", "englex", "answers.tsv"))
	for _, peer := range []string{"foma", "hfst-xfst"} {
		got := testenv.Lookup(t, peer, m.Script, slices.Collect(maps.Keys(answers)))
		for word, want := range answers {
			if !slices.Equal(got[word], want) && (got[word] != nil || want[0] != "+?") {
				t.Errorf("%s gives %q for %q, want %q", peer, got[word], word, want)
			}
		}
	}
}

// afterSubset makes y of x after the subset S.
const afterSubset = `ALPHABET a b x y NULL Ø ANY @ BOUNDARY =
SUBSET S a y
RULE "defaults" 1 5
a b x y @
a b x y @
1: 1 1 1 1 1
RULE ~name~ 2 4
S x x @
S y @ @
1: 2 0 1 1
2: 2 2 0 1
`

func TestWordsThatOtherNotationsReserveMigrateInEachRole(t *testing.T) {
	for _, word := range strings.Fields(`where except Rules define Pair State at→1 X1 % ! " _ 0 ? # : \ [ <= @P.F.x@`) {
		for _, role := range []string{"x", "y", "S", "name"} {
			text := regexp.MustCompile(`\b`+role+`\b`).ReplaceAllLiteralString(afterSubset, word)
			tables := compileTables(t, source.New("t.rul", text))
			for _, options := range []rewrite.MigrateOptions{{}, {Onto: "Lexicon"}} {
				proved(t, text, options)
				if err := provedLater(t, tables, options); err != nil {
					t.Errorf("%s as %s: %v", word, role, err)
				}
			}
		}
	}
}

func TestAQuotedRuleMayNegateAGroup(t *testing.T) {
	text := strings.Replace(afterSubset, "~name~", `"x:y <=> ~[b | x:x | x:x b | =] _"`, 1)
	text = strings.Replace(text, "RULE", "RULE \"edge\" 1 2\n= @\n= @\n1: 1 1\nRULE", 1)
	if got := proved(t, text, rewrite.MigrateOptions{}).Rules[2].Source; !strings.Contains(got, "[ ? - ") {
		t.Errorf("the rule comes back as\n%s", got)
	}
}

const overAB = "ALPHABET a b NULL 0 ANY @ BOUNDARY #\nRULE \"defaults\" 1 3\na b @\na b @\n1: 1 1 1\n"

func TestTablesThatRejectAllOrInsertAtAnEdgeMigrate(t *testing.T) {
	for _, table := range []string{
		"1 1\n@\n@\n1. 1\n",
		"1 1\n@\n@\n1: 0\n",
		"2 2\n0 @\na @\n1. 2 0\n2: 0 2\n",
		"2 2\n0 @\na @\n1. 2 1\n2: 0 0\n",
		"3 3\n# 0 @\n# a @\n1: 2 0 1\n2: 0 3 0\n3: 3 0 3\n",
	} {
		for _, plain := range []bool{false, true} {
			proved(t, overAB+`RULE "r" `+table, rewrite.MigrateOptions{Plain: plain})
		}
	}
}

func TestRulesAreRecoveredFromTablesWhoseProductIsTooLarge(t *testing.T) {
	// Each table remembers whether its letter has stood, so the product has 2^15 states.
	letters := strings.Split("abcdefghijklmno", "")
	list := strings.Join(letters, " ")
	text := fmt.Sprintf("ALPHABET %s NULL 0 ANY @\nRULE \"defaults\" 1 %d\n%[1]s @\n%[1]s @\n1: 1%[3]s\n", list, len(letters)+1, strings.Repeat(" 1", len(letters)))
	for _, letter := range letters {
		text += fmt.Sprintf("RULE \"elision\" 2 3\n%s %[1]s @\n%[1]s 0 @\n1: 2 0 1\n2: 0 2 2\n", letter)
	}
	tables := compileTables(t, source.New("t.rul", text))
	rules, err := tables.Recovered(t.Context(), engine.Key{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fst.FromCascade(rules.Relation()).Apply(t.Context(), "abaobo"); err != nil || !slices.Equal(got.Words, []string{"abo"}) {
		t.Errorf("%v, %v by\n%s", got, err, rules.File.Text())
	}
}

// provedLater migrates tables with no time to recover rules, and then proves the script.
func provedLater(t *testing.T, tables *twolevel.Tables, options rewrite.MigrateOptions) error {
	t.Helper()
	ctx, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	m, err := rewrite.MigrateTables(ctx, tables, options)
	if err != nil {
		return err
	}
	script, err := rewrite.Compile(t.Context(), source.New("t.xfst", m.Script), rewrite.Options{})
	if err != nil {
		return fmt.Errorf("%w in\n%s", err, m.Script)
	}
	if later := equiv.Check(t.Context(), tables.Relation(), script.Relation(), equiv.Options{}); m.Proof.Verdict != equiv.Undecided || later.Verdict != equiv.Equivalent {
		return fmt.Errorf("first %s, then %+v, for\n%s", m.Proof.Verdict, later, m.Script)
	}
	return nil
}

func TestWithNoTimeThereIsAScriptThatCanBeProvedLater(t *testing.T) {
	testenv.Check(t, func(r *rapid.T) {
		text := drawFile(r, "")
		tables, err := twolevel.CompileTables(t.Context(), source.New("t.rul", text))
		if err != nil {
			r.Skip(err)
		}
		if err := provedLater(t, tables, rewrite.MigrateOptions{}); err != nil {
			r.Fatalf("%v\n%s", err, text)
		}
	})
}

func TestFewStatesNeverMakeAWrongScript(t *testing.T) {
	for states := 1; states < 40; states++ {
		m, err := tryMigrate(fst.WithLimits(t.Context(), fst.Limits{States: states}), t, source.New("t.rul", afterSubset), rewrite.MigrateOptions{})
		if err != nil && !errors.Is(err, fst.ErrBudget) || err == nil && m.Proof.Verdict == equiv.Different {
			t.Errorf("with %d states: %v, %+v", states, err, m)
		}
	}
}
