package rewrite_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/rewrite"
)

func wantLines(t *testing.T, script string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(script, want) {
			t.Errorf("no %q in\n%s", want, script)
		}
	}
}

func TestAnExceptionKeepsItsComment(t *testing.T) {
	script := inline(t, `Alphabet a b c d e ; Rules
"r" a:b <=> c d* _ ; ! after c
            e d* _ ; ! after e
    except  b c d _ ; ! but not in loans
            b e d d _ ; ! nor in names
`, rewrite.MigrateOptions{}).Script
	wantLines(t, script, "c d* |  # after c\n", "e d*  # after e\n", "b c d |  # but not in loans\n", "b e d d  # nor in names\n", "after A, but not after B")
}

func TestCommentsThatLeaveTheirPlaceSayWhatTheyAre(t *testing.T) {
	script := inline(t, `Alphabet a b c d %{A%}:a ;
Sets Stop = b d ;
! about Stop
Rules
"first" %{A%}:b <=> Stop _ ;
!       c _ ;

! b{A} = bb

! "retired"
! c:d <=> _ a ;

! ca = da

!!!!!!!!!!!!
! Lenition !
!!!!!!!!!!!!

"second" c:a <=> _ Stop ;
`, rewrite.MigrateOptions{}).Script
	wantLines(t, script, "# about Stop\ndefine Stop", "# \"first\" (line 5)\n    # Disabled: c _ ;\n    # b{A} = bb\n", "(line 19)\n    # Section: Lenition\n",
		"commented out ----\n\n# \"retired\"\n# c:d <=> _ a ;\n# ca = da\n")
}

func TestSetsNestOnlyWhereTheGrammarsDo(t *testing.T) {
	script := inline(t, `Alphabet a b d l m n r ;
Sets Sonorant = l m n r ; Voiced = l m n r b d ; Cns = Sonorant b ;
Rules "one" a:b <=> Sonorant _ Voiced Cns ;`, rewrite.MigrateOptions{}).Script
	wantLines(t, script, "define Voiced b | d | l | m | n | r ;", "define Cns Sonorant | b ;")
}

func TestVariantsShareTheirContexts(t *testing.T) {
	script := inline(t, `Alphabet a i u k p s t %> ; Rules
"Degemination" Cx:0 <=> Cx _ (%>) [ s | t ] [ a | i ] %> ; Cx _ %> u [ k | p ] ; where Cx in ( k p s t ) ;`, rewrite.MigrateOptions{}).Script
	if strings.Count(script, "%> u [k | p]") != 1 {
		t.Errorf("a context does not stand once in\n%s", script)
	}
}

func TestEachMarkHasAWordThatNeedsIt(t *testing.T) {
	migration := inline(t, `Alphabet b e i s y %+:0 ; Rules
"y to i" y:i <=> b _ %+: ; "Epenthesis" 0:e <=> y:i %+: _ s ; except s y: %+: _ ;`, rewrite.MigrateOptions{})
	if len(migration.Marks) != 1 || migration.Marks[0].NeededBy.Name != "Epenthesis" || !slices.Contains([]string{"by+s", "bi+s", "i+s"}, migration.Marks[0].Word) {
		t.Fatalf("marks %+v of\n%s", migration.Marks, migration.Script)
	}
	wantLines(t, migration.Script, `"y→i"  for "Epenthesis", as in `+migration.Marks[0].Word)
}

func TestAPlainScriptShowsWhatGainedAnOutput(t *testing.T) {
	const grammar = `Alphabet a b k n ; Rules "voicing" k:b <=> n _ ; "no hiatus" a /<= a _ ;`
	for name, lexicon := range map[string][]string{"aa": nil, "naak": {"nk", "naak", "ak"}} {
		options := rewrite.MigrateOptions{Plain: true}
		if lexicon != nil {
			options.Lexicon = listOf(t, lexicon...)
		}
		migration := inline(t, grammar, options)
		if rules := rulesOf(migration.Script); !slices.Equal(rules, []string{"k -> b || n _"}) || migration.Proof.Domain != equiv.Left {
			t.Errorf("domain %q, rules %q", migration.Proof.Domain, rules)
		}
		if gained := migration.Gained; len(gained) != 1 || gained[0].Input != name || gained[0].Blamed[0].Name != "no hiatus" {
			t.Errorf("gained %+v, want %s", gained, name)
		}
		wantLines(t, migration.Script, "# Made with --plain")
	}
}

func TestNamesEndInWholeWords(t *testing.T) {
	script := inline(t, `Alphabet a b ; Rules "Deletion of the vowel before and after a consonant cluster" a:0 <=> b _ b ;`, rewrite.MigrateOptions{}).Script
	if name := regexp.MustCompile(`regex (\w+)`).FindStringSubmatch(script)[1]; name != "DeletionVowel" {
		t.Errorf("the step is called %s", name)
	}
}

func TestRulesThatHaveOnlyNumbersGiveThemToTheirStep(t *testing.T) {
	for names, want := range map[string]string{
		"1,2,3,4,5":      "Rule1To4",
		"#1,#2,#3,#4,#5": "Rule1To4",
		"R1,R2,R3,R7,R9": "R1To3And7",
		"Regel 1,Regel 2,Regel 4,Regel 6,Regel 7":     "Regel1Etc",
		"Loss 1,Loss 2,Loss 3,Loss 4,Loss 5":          "Loss1To4",
		"Loss 1,Loss 2,Loss 3,Loss 4,Vowel insertion": "Loss",
	} {
		// The first four rules apply at once.
		text := "Alphabet a b c d e x ; Rules"
		for i, name := range strings.Split(names, ",") {
			text += `"` + name + `" ` + []string{"a:0 <=> x _", "b:0 <=> x x _", "c:0 <=> x x x _", "d:0 <=> x x x x _", "0:e <=> x _ :x"}[i] + " ;\n"
		}
		wantLines(t, inline(t, text, rewrite.MigrateOptions{}).Script, "define "+want+" [")
	}
}

func TestManyVariantsShareOneClash(t *testing.T) {
	script := inline(t, `Alphabet a o u b c d f e R:0 a:e o:e u:e ; Sets C = b c d f ; V = a o u ; Rules
"copy" R:X <=> _ :V :X ; where X in C ;
"raise" V:e <=> :C _ :C ;`, rewrite.MigrateOptions{}).Script
	wantLines(t, script, `"R→b/c/d/f?" -> b || _ V b ,,`, `R -> "…→clash"    || _ V [b | c | d | f]`)
}

func TestOneGuessStandsForSixMarksOfASymbol(t *testing.T) {
	for consonants, want := range map[string]int{"b c d f g": 0, "b c d f g h": 1} {
		migration := inline(t, `Alphabet a b c d f g h %+:0 ; Sets C = `+consonants+` ; Rules
"doubling" %+:X => X _ a ; where X in C ;
"not at the start" %+:C /<= .#. ? _ ;`, rewrite.MigrateOptions{})
		if len(migration.Guesses) != want || want > 0 && len(migration.Marks) != 1 {
			t.Errorf("for %s, want %d guesses in\n%s", consonants, want, migration.Script)
		}
	}
}
