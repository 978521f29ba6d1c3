package kimmo_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
)

const fiveLetters = "ALPHABET a b c x y NULL 0 ANY @ BOUNDARY #\nRULE \"defaults\" 1 6\na b c x y @\na b c x y @\n1: 1 1 1 1 1 1\n"

// hastyTable returns a table, Raising, for x:y after some letters, as people write them: a letter that does not fit starts
// the table afresh, even where it could begin the context again.
func hastyTable(arrow string, left []string) string {
	uppers, lowers := strings.Fields("a b c x x @"), strings.Fields("a b c x y @")
	text := fmt.Sprintf("RULE \"Raising\" %d %d\n%s\n%s\n", len(left)+1, len(uppers), strings.Join(uppers, " "), strings.Join(lowers, " "))
	for matched := range len(left) + 1 {
		text += fmt.Sprint(matched+1, ":")
		for column, upper := range uppers {
			target, isReady, isChange := 1, matched == len(left), upper != lowers[column]
			switch {
			case isChange && !isReady && strings.Contains(arrow, "=>"), upper == "x" && !isChange && isReady && strings.Contains(arrow, "<="):
				target = 0
			case !isReady && !isChange && upper == left[matched]:
				target = matched + 2
			}
			text += fmt.Sprint(" ", target)
		}
		text += "\n"
	}
	return text
}

func stepsOf(script string) []string {
	_, chain, _ := strings.Cut(script, "\nregex ")
	return slices.DeleteFunc(strings.Fields(chain), func(word string) bool { return word == ".o." || word == ";" })
}

func TestATableThatDoesNotLookBackKeepsItsContextInSight(t *testing.T) {
	m := proved(t, fiveLetters+hastyTable("<=", strings.Fields("a b a c")), rewrite.MigrateOptions{})
	if want := ".#. RaisingScan a b a c _"; !strings.Contains(m.Script, want) || !strings.Contains(m.Script, "This stands for ?* as the table at line 6") {
		t.Errorf("no %q in\n%s", want, m.Script)
	}
}

func TestAScanStaysOnlyIfAWordOfTheLexiconNeedsIt(t *testing.T) {
	text := fiveLetters + hastyTable("<=>", strings.Fields("a b a c"))
	for words, isNeeded := range map[string]bool{"abacx\nbabacx\nabx": false, "abacx\naabacx": true} {
		lexicon, err := corpus.ReadLexicon(t.Context(), source.New("words.txt", words), nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, plain := range []bool{false, true} {
			script := proved(t, text, rewrite.MigrateOptions{Lexicon: lexicon, Plain: plain}).Script
			if strings.Contains(script, "Scan") != isNeeded || !strings.Contains(script, " a b a c _") || strings.Contains(script, "Lapse") {
				t.Errorf("for %q, got\n%s", words, script)
			}
		}
	}
}

func TestATableThatNeedsItsNeighbourChangedChangesIt(t *testing.T) {
	m := proved(t, fiveLetters+`RULE "x:y <= _ a:@" 2 4
x x a @
y @ @ @
1: 1 2 1 1
2: 1 2 0 1
RULE "x:y => _ a:b" 2 3
x a @
y b @
1: 2 1 1
2. 0 1 0
RULE "a:b => x:y _" 2 3
x a @
y b @
1: 2 0 1
2: 2 1 1
`, rewrite.MigrateOptions{})
	if len(m.Filters) > 1 || strings.Contains(m.Script, "clash") {
		t.Errorf("got\n%s", m.Script)
	}
}

func TestAContextThatTheNameLacksHasAWord(t *testing.T) {
	m := proved(t, fiveLetters+`RULE "x:y => a _" 4 5
a b c x @
a b c y @
1: 2 3 1 0 1
2: 2 3 1 1 1
3: 2 3 1 4 1
4. 0 0 1 0 0
`, rewrite.MigrateOptions{})
	if want := "Perhaps a slip: unlike the rule in its name, the table allows bxc → byc"; !strings.Contains(m.Script, want) || strings.Contains(rulesOf(m.Script), "b _ c") {
		t.Errorf("no %q in\n%s", want, m.Script)
	}
}

func TestAnOptionalChangeThatDependsOnItselfIsOneRule(t *testing.T) {
	m := proved(t, fiveLetters+`RULE "Raising" 3 4
x x a @
x y a @
1: 2 0 1 1
2: 2 0 3 1
3: 2 1 1 1
`, rewrite.MigrateOptions{})
	if !strings.Contains(m.Script, "x (->) y // x a _") || len(stepsOf(m.Script)) != 2 {
		t.Errorf("got\n%s", m.Script)
	}
}

func TestTablesThatShareANameStayTogetherAndOthersApplyAtOnce(t *testing.T) {
	const fronting = "RULE \"Fronting\" 2 4\ny a a @\ny b @ @\n1: 2 0 1 1\n2: 2 1 0 1\n"
	single := proved(t, fiveLetters+hastyTable("<=>", []string{"c"})+fronting, rewrite.MigrateOptions{})
	if steps := stepsOf(single.Script); len(steps) != 2 {
		t.Errorf("for a table to each name, the steps are %v", steps)
	}
	several := proved(t, fiveLetters+hastyTable("<=", strings.Fields("b c"))+fronting+hastyTable("=>", []string{"c"}), rewrite.MigrateOptions{})
	if steps := strings.Join(stepsOf(several.Script), " "); !strings.Contains(steps, "Raising RaisingSlip OptionalRaising") || !slices.Contains(stepsOf(several.Script), "Fronting") {
		t.Errorf("for two tables with one name, the steps are %s", steps)
	}
}

func TestTablesThatDoNotLookBackMigrateAsRules(t *testing.T) {
	testenv.Check(t, func(r *rapid.T) {
		left := rapid.SliceOfN(rapid.SampledFrom(strings.Fields("a b c x")), 1, 5).Draw(r, "left")
		text := fiveLetters + hastyTable(rapid.SampledFrom([]string{"<=", "=>", "<=>"}).Draw(r, "arrow"), left)
		// Five letters that hold the centre, as x b x b a does, can need the state-by-state script. That must be proved too.
		isTangled := len(left) == 5 && slices.Contains(left, "x")
		if m := proved(t, text, rewrite.MigrateOptions{}); !isTangled && strings.Contains(m.Script, "No short rules were found") {
			r.Fatalf("%s\n%s", text, m.Script)
		}
	})
}

func TestWhereAWordMayNotEndIsSaidOfItsLastLetter(t *testing.T) {
	for start, accepted := range map[string]bool{"1:": true, "1.": false} {
		text := fiveLetters + "RULE \"Ending\" 3 4\nc b a @\n0 b a @\n" + start + " 2 3 2 3\n2. 3 3 0 3\n3: 2 3 2 3\n"
		script := proved(t, text, rewrite.MigrateOptions{}).Script
		// Only the empty word has no last letter.
		if accepted && (strings.Contains(script, "MarkEdges") || !strings.Contains(script, "_ .#.")) {
			t.Errorf("got\n%s", script)
		}
	}
}
