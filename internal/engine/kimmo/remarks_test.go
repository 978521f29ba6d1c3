package kimmo_test

import (
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
)

func TestEachCommentGoesWithWhatItIsAbout(t *testing.T) {
	script := proved(t, `; The title.

; The author.
ALPHABET a b ; letters
  x y
NULL 0 ANY @
; Above the set.
SUBSET S a y ; Beside the set.
; The defaults.
RULE "defaults" 1 5
a b x y @
a b x y @
1: 1 1 1 1 1

; No heading

; ==========
;RULE "old" 1 2
; + @
RULE "x:y <=> S _" 2 4
S x x @
S y @ @
1: 2 0 1 1 ; At rest.
2: 2 2 0 1 ; Ready.
END
`, rewrite.MigrateOptions{}).Script
	for _, want := range []string{
		"# The title.\n#\n# The author.\n", "alphabet ----\n\n# ALPHABET a b  letters\n#\n# The defaults.\n", "# Above the set.\n# Beside the set.\ndefine S ",
		"# \"x to y\" (line 20)\n# No heading\n# RULE \"old\" 1 2\n# + @\n# In state 1: At rest.\n# In state 2: Ready.\n",
	} {
		if !strings.Contains(script, want) {
			t.Errorf("no %q in\n%s", want, script)
		}
	}
}

func TestPairTestsGoIntoTheScriptWhereverTheyStand(t *testing.T) {
	for _, test := range []struct{ declaration, mark string }{{"", ";"}, {"COMMENT !\n", ""}} {
		line := test.mark + "!@ a x:y\n"
		text := test.declaration + line + strings.ReplaceAll(afterSubset, "RULE", line+"RULE") + line + "END\n"
		m := proved(t, text, rewrite.MigrateOptions{})
		script, err := rewrite.Compile(t.Context(), source.New("t.xfst", m.Script), rewrite.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if outcome, err := script.Test(t.Context(), corpus.Tests{}); err != nil || outcome.Count(corpus.Passed) != strings.Count(text, line) {
			t.Errorf("%v, %+v in\n%s", err, outcome, m.Script)
		}
	}
}

func TestAPairTestDoesNotPartATableFromItsComment(t *testing.T) {
	text := strings.Replace(afterSubset, "RULE ~", ";!@ a x:y\n; Why it changes.\nRULE ~", 1)
	if script := proved(t, text, rewrite.MigrateOptions{}).Script; !strings.Contains(script, "# Why it changes.\ndefine Name ") {
		t.Errorf("got\n%s", script)
	}
}

func TestOnlyAShortLineOverARulerTitlesATable(t *testing.T) {
	for line, want := range map[string]string{"One two three four five": `"One two three four five"`, "One two three four five six": `"x to y"`} {
		text := strings.Replace(afterSubset, "RULE ~name~", "; "+line+"\n; ====\nRULE ~x:y <=> S _~", 1)
		if got := proved(t, text, rewrite.MigrateOptions{}).Rules[1].Source; !strings.HasPrefix(got, want) {
			t.Errorf("under %q stands %s", line, got)
		}
	}
}

func TestAHeadingPartsEarlierCommentsFromATable(t *testing.T) {
	text := strings.Replace(afterSubset, "RULE ~", "; Of the defaults.\n\n; Change\n; ======\n; Why it changes.\nRULE ~", 1)
	script := proved(t, text, rewrite.MigrateOptions{}).Script
	if own, stray := strings.Index(script, "# Why it changes.\ndefine Name "), strings.Index(script, "# Of the defaults."); stray < 0 || own < stray || strings.Contains(script, "# Of the defaults.\n# Why") {
		t.Errorf("got\n%s", script)
	}
}
