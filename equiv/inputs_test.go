package equiv_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

const (
	loanFlag    = `%@P%.Loan%.On%@`
	loanLexicon = "Multichar_Symbols +Loan @P.Loan.On@ @P.X.Y@\nLEXICON Root\nka # ;\nk+Loan@P.Loan.On@@P.X.Y@:k@P.Loan.On@@P.X.Y@ A ;\nLEXICON A\na # ;\n"
	afterH      = ` a:b ; Rules "r" a:b <=> h _ ;`
)

func TestVerdictsSayWhatTheInputsAre(t *testing.T) {
	for name, c := range map[string]struct {
		left, right, lexicon string
		domain               equiv.Side
		// input is that of the first counterexample, or empty for a proof. Assumes has a part of each assumption.
		input   string
		assumes []string
	}{
		"nothing to assume":        {left: "a -> b", right: "a -> b .o. c -> c"},
		"marks":                    {left: marked, right: "a -> 0 || c _ c .o. a -> b || _ c", assumes: []string{"mark of the script: a→b"}},
		"a tag that is refused":    {left: `~$"V→N"`, right: "?*", input: "V→N"},
		"flags elsewhere":          {left: `a "@P.F.x@" b "@R.F@"`, right: `"@U.G.y@" a b`},
		"flags that disagree":      {left: `a "@P.F.x@" b "@D.F@" | c`, right: `a b | c`, input: "ab"},
		"no wildcard reads a flag": {left: `? b`, right: `? b | "@P.F.x@" b`, input: "b"},
		"flags on one side":        {left: `a 0:"@R.F@"`, right: `a`, assumes: []string{"one side of a pair: @R.F@"}},
		"flags and a word list":    {left: `a "@P.F.x@" b:c`, right: `a "@P.F.x@" b:d`, lexicon: "ab\n", input: "ab", assumes: []string{"words.lexc"}},
		"a rule names a flag": {
			left: "Alphabet a k " + loanFlag + ` ; Rules "r" a:e <=> ` + loanFlag + " _ ;", right: `a -> e || "@P.Loan.On@" _ .o. ~$[.#. e]`,
			input: "e", assumes: []string{"symbols of the word, as when a lexicon comes first: @P.Loan.On@"},
		},
		"a lexicon shows it the flag": {
			left: "Alphabet a e k " + loanFlag + ` ; Rules "r" a:e <=> ` + loanFlag + " _ ;", right: "?*",
			lexicon: loanLexicon, input: "k@P.Loan.On@a", assumes: []string{"words.lexc"},
		},
		"and hides it from others": {
			left: `a -> e || k ("@P.Loan.On@") _`, right: "a -> e || k _", lexicon: loanLexicon, assumes: []string{"words.lexc"},
		},
		"a symbol that one side knows":  {left: "Alphabet a b h tsh" + afterH, right: "Alphabet a b h" + afterH, input: "tsha"},
		"on a word list":                {left: "Alphabet a b h tsh" + afterH, right: "Alphabet a b h" + afterH, lexicon: "ha\ntsha\n", input: "tsha", assumes: []string{"words.lexc"}},
		"on a list that it is not in":   {left: "Alphabet a b h tsh" + afterH, right: "Alphabet a b h" + afterH, lexicon: "ha\ntsh\n", assumes: []string{"words.lexc"}},
		"in a long context":             {left: "[? | tsh]* .o. a -> b || c c c t ?^4 _", right: "a -> b || c c c t ?^4 _", input: "ccctatsha"},
		"that changes nothing":          {left: "[? | tsh]* .o. a -> b", right: "a -> b", assumes: []string{"the left side reads as one symbol (a search of such words found no difference): tsh"}},
		"of a definition that is spare": {left: "define Spare tsh ;\nregex h -> b ;", right: "h -> b"},
		"that overlaps another":         {left: "[? | ng]* .o. gh -> x", right: "gh -> x", input: "ngh"},
		"that is taken apart":           {left: "Alphabet n g N:ng ; Rules", right: "ng -> n g .o. N -> ng", assumes: []string{": ng"}},

		"the left domain":           {left: "~$c .o. a -> b", right: "a -> b, c -> d", domain: equiv.Left, assumes: []string{"output in the left side"}},
		"the right domain":          {left: "~$c .o. a -> b", right: "a -> b, c -> d", domain: equiv.Right, input: "c", assumes: []string{"output in the right side"}},
		"a gained output counts":    {left: "~$c .o. a -> b", right: "a -> b .o. b (->) d || e _", domain: equiv.Left, input: "ea", assumes: []string{"left"}},
		"a choice outside the left": {left: "~$c .o. a (->) b", right: "a (->) b .o. b (->) d || c _", domain: equiv.Left, assumes: []string{"left"}},
		"a domain and a lexicon":    {left: "~$c", right: "a (->) b || [c | d] _", domain: equiv.Left, lexicon: "a\nca\n", assumes: []string{"words.lexc", "left"}},
		"a domain and flags":        {left: `"@P.F.x@" a`, right: `"@P.F.x@" a | a:b`, domain: equiv.Left, input: "a", assumes: []string{"left"}},
	} {
		t.Run(name, func(t *testing.T) {
			options := equiv.Options{Domain: c.domain}
			if c.lexicon != "" {
				options.Lexicon = lexiconOf(t, c.lexicon)
			}
			result := check(t, c.left, c.right, options)
			if c.input == "" && result.Verdict != equiv.Equivalent || c.input != "" && (result.Verdict != equiv.Different || result.Counterexamples[0].Input != c.input) {
				t.Errorf("want the input %q, got %+v", c.input, result)
			}
			if !slices.EqualFunc(result.Assumptions, c.assumes, func(a equiv.Assumption, part string) bool { return strings.Contains(a.String(), part) }) {
				t.Errorf("assumes %q, want %q", result.Assumptions, c.assumes)
			}
		})
	}
}

func TestASearchOfTypedWordsThatALimitEndsSaysSo(t *testing.T) {
	const rule = "a -> b || c c c t ?^4 _"
	left, right := relationOf(t, "[? | tsh]* .o. "+rule), relationOf(t, rule)
	for flag, limits := range map[string]func(size int) fst.Limits{
		"--max-states": func(size int) fst.Limits { return fst.Limits{States: size} },
		"--max-memory": func(size int) fst.Limits { return fst.Limits{Memory: int64(size) << 6} },
	} {
		admitted := 0
		for size := 16; size < 20_000; size += size / 2 {
			result := equiv.Check(fst.WithLimits(t.Context(), limits(size)), left, right, equiv.Options{})
			if result.Verdict != equiv.Equivalent {
				continue
			}
			if admitted++; !strings.Contains(result.Assumptions[0].Text, "ran out of budget; "+flag) {
				t.Errorf("within %+v: %q", limits(size), result.Assumptions)
			}
		}
		if admitted == 0 {
			t.Errorf("no %s was enough for the proof and too low for the search", flag)
		}
	}
}

func TestEditsOfRealGrammarsAreDecidedWithLittleWork(t *testing.T) {
	for edit, want := range map[string]equiv.Verdict{"tyv-1": equiv.Different, "tyv-2": equiv.Equivalent, "tyv-3": equiv.Different, "tur-1": equiv.Different} {
		var sides [2]*fst.Relation
		for i, name := range []string{"old.twol", "new.twol"} {
			text, err := os.ReadFile(testenv.Shared(t, "edits", edit, name))
			if err != nil {
				t.Fatal(err)
			}
			sides[i] = relationOf(t, string(text))
		}
		if got := equiv.Check(fst.WithLimits(t.Context(), fst.Limits{States: 20_000}), sides[0], sides[1], equiv.Options{}); got.Verdict != want {
			t.Errorf("%s: %s, want %s", edit, got.Verdict, want)
		}
	}
}
