package twolevel_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/twolevel"
)

// oneRule takes two lines, and turns ac into bc.
const oneRule = "Alphabet a b c ; Rules\n\"r\" a:b <=> _ c ;\n"

func TestNothingAfterENDIsRead(t *testing.T) {
	for rest, warns := range map[string]bool{
		"END":                                   false,
		"End\n":                                 false,
		"\r\n\x1a":                              false,
		"END\r\n\x1a\x1a":                       false,
		"! the last rule\n  END ; ! at last\n":  false,
		"END of the rules\nA 5\" nail, 100%\n":  false,
		"END\n5\" _ ;":                          false,
		"END\nsee my_notes [1]: ifdef(`X')":     false,
		"END\n" + strings.Repeat("%\n", 50):     false,
		"END\n! \"old\" a:c <=> _ ;":            false,
		"END\n\"old\" a:c <=> _ ;\nEND":         true,
		"END\na:c <=> _ ;":                      true,
		"END\nSets S = a ; Rules \"s\" a /<= _": true,
	} {
		t.Run(rest, func(t *testing.T) {
			g := compileText(t, oneRule+rest, false)
			wantAnswers(t, g.Relation(), answersOf("ac>bc a>a"))
			if warnings := g.Warnings(); (len(warnings) > 0) != warns || warns && (warnings[0].Line != 3 || !strings.Contains(warnings[0].Message, "after END")) {
				t.Errorf("got the warnings %v", warnings)
			}
		})
	}
}

func TestLooseSpellingsOfOldGrammarsAreRead(t *testing.T) {
	for rules, examples := range map[string]string{
		`"r" a:b <=> c ___ c ;`:                  "cac>cbc ca>ca",
		`"r" a:b <=> .#. c^{1,2} _ ;`:            "a>a ca>cb cca>ccb ccca>ccca",
		`"r" a:b <=> .#. c^{2} _ ;`:              "ca>ca cca>ccb",
		`"r" a:b <=> .#. c^>1 _ ;`:               "ca>ca cca>ccb cccca>ccccb",
		`"r" a:b <=> .#. c^<2 _ ;`:               "a>b ca>cb cca>cca",
		`"r" a:b c:b <=> _ .#. ;`:                "ac>bb acb>abb,acb,bcb a>a,b",
		`"r" X <=> _ c ; where X in (a:b b:0) ;`: "ac>bc bc>c ab>ab",
		`"r" a:b <=> .#. c ^ 2 _ ;`:              "ca>ca cca>ccb",
		"\"r\" a:b <=> %\x1a _ %\x1a ;":          "\x1aa\x1a>\x1ab\x1a",
		"END":                                    "a>a",
	} {
		t.Run(rules, func(t *testing.T) {
			wantAnswers(t, compileText(t, "Alphabet a b c ; Rules "+rules, false).Relation(), answersOf(examples))
		})
	}
}

func TestWordsOfOtherNotationsAreStillSymbols(t *testing.T) {
	for text, examples := range map[string]string{
		oneRule + "END _ ;":          "ENDa>ENDb",
		oneRule + "END\n b _ ;":      "ENDba>ENDbb ba>ba",
		oneRule + "END\n/<= a _ ;":   "aEND>+?",
		oneRule + "END _ ;\nEND\n":   "ENDa>ENDb",
		oneRule + "end _ ; WHERE _;": "enda>endb WHEREa>WHEREb",
		"Alphabet a b c ; Sets S = a ;\nEND\n= c ; RULES = b ; Rules \"r\" a:b <=> _ RULES ;\nEND\n_ ;": "ca>cb ab>bb a>a",
		oneRule + "Definitions D = a ;\nEND = b ;":                                                      "ac>bc",
		oneRule + "dnl _ define(b) ;":                                                                   "dnladefine>dnlbdefine",
		oneRule + "! ifdef(`X', `\n b _ ;\n! ')dnl\n\"define(`Y')\" c => _ ;":                           "ba>bb",
	} {
		t.Run(text, func(t *testing.T) { wantAnswers(t, compileText(t, text, false).Relation(), answersOf(examples)) })
	}
}

func TestOtherNotationsGetOneErrorThatNamesThem(t *testing.T) {
	for _, c := range []struct{ text, want, hint string }{
		{"define(`V', `a')dnl\n" + oneRule, "1:1 define is a macro of m4, so run m4", "-D"},
		{"dnl A \"grammar\n" + oneRule + "include(`more')", "1:1 dnl is a macro", "m4"},
		{"changequote\n" + oneRule, "1:1 changequote is a macro", "m4"},
		{oneRule + "include(more.twol)\n", "3:1 include is a macro", "m4"},
		{oneRule + "m4_ifdef(`X', `\"s\" a:c => _ ;')", "3:1 m4_ifdef is a macro", "m4 -P"},
		{oneRule + "b ifdef(`HYPH', `c') _ ;", "3:3 ifdef is a macro", "m4"},
		{"Alphabet a:ifdef(`HYPH', `b', `0') ;", "1:12 ifdef is a macro", "m4"},
		{oneRule + "! ifdef(`X', `\n b _ ; ')\n", "3:3 ifdef is a macro", "m4"},
		{oneRule + "! ifdef(`X', `b')\n b ;", "4:4 expected the _", ""},
		{"Alphabet a dnl ; Rules \"r\" a => dnl ;", "1:37 expected the _", ""},
		{oneRule + "End\nnotes", "3:1 End is no keyword", "END"},
		{oneRule + "END _ [ a ;\n\"s\" a => _ ;", "3:7 this [ has no matching ]", ""},
		{"Alphabet a END ; Rules \"r\" a => _ ;\nEND\n\"s\" a => _ ;", "3:1 expected the _", ""},
		{oneRule + "\"s a:c => _ ;\nEND", "3:1 this double quote is not closed", ""},
		{"ALPHABET a ; Rules", "1:1 ALPHABET is no keyword", "Alphabet"},
		{"Alphabet a ; Sets S = a ;\nRULES \"r\" a => _ ;", "2:1 RULES is no keyword", "Rules"},
		{oneRule + "WHERE X in (a) ;", "3:1 WHERE is no keyword", "where"},
		{"Alphabet a ;\na:b ;\na:c ; Rules", "2:1 these pairs follow the semicolon that ends the Alphabet", "one statement"},
		{"Alphabet a =:= ;", "1:12 = is not read as a wildcard", "?"},
		{oneRule + "[ = | b ] _ ;", "3:3 = is not read as a wildcard", "?"},
		{oneRule + "\"s\" a:= => _ ;", "3:7 = is not read as a wildcard", "?"},
		{oneRule + "where X in a b ;", "3:14 the variable X has several values", "( )"},
		{oneRule + "where X in (a) ; Y in (b) ;", "3:18 this variable follows the semicolon", "and"},
	} {
		t.Run(c.want, func(t *testing.T) { wantOneError(t, c.text, c.want, c.hint) })
	}
}

func TestAnArchiveHasANameOverSeveralLinesOnOne(t *testing.T) {
	var archive bytes.Buffer
	g := compileText(t, "Alphabet a b ; Rules \"one\n   two\" a:b => _ X ; where X in (a b) ;\nEND", false)
	if err := g.WriteArchive(t.Context(), &archive, twolevel.ArchiveOptions{}); err != nil || !strings.Contains(archive.String(), `"one two`) {
		t.Errorf("got %.200q, %v", archive.String(), err)
	}
}

// respelled has rules that hfst-twolc refuses, each with the same in a form that it reads.
var respelled = [][2]string{
	{`a:b c:b => c _ ;`, `<[ a:b c:b ]> ==> c _ ;`},
	{`[a:b c:b] <=> c _ ; except _ a ;`, `<[ a:b c:b ]> <==> c _ ; except _ a ;`},
	{`[a:b c:0 | b:c]+ /<= _ .#. ;`, `<[ [a:b c:0 | b:c]+ ]> /<== _ .#. ;`},
	{`X:c Y <= _ b ; where X in (a b) Y in (a:b c) matched ;`, `<[ a:c a:b ]> <== _ b ; "s" <[ b:c c ]> <== _ b ;`},
	{`X <=> _ Y ; where X in (a:b c:0) Y in (:b a) matched ;`, `a:b <=> _ :b ; "s" c:0 <=> _ a ;`},
	{`a:b => X _ X ; where X in (S S:0 c:0) ;`, `a:b => b _ b ; c _ c ; S:0 _ S:0 ; c:0 _ c:0 ;`},
	{`a:b <=> .#. [c b]^>1 _ S^<3 .#. ;`, `a:b <=> .#. c b [c b]+ _ (S) (S) .#. ;`},
}

func withRule(rule string) string { return `Alphabet a b c ; Sets S = b c ; Rules "r" ` + rule }

func TestWhatHFSTRefusesMeansWhatItsLongFormDoes(t *testing.T) {
	for _, rules := range respelled {
		t.Run(rules[0], func(t *testing.T) {
			ours := compileText(t, withRule(rules[0]), false).Relation()
			wantEquivalent(t, ours, compileText(t, withRule(rules[1]), false).Relation(), rules[1])
			theirs := byHFST(t, withRule(rules[1]), false, ours.Symbols())
			if theirs == nil {
				t.Fatal("hfst-twolc refuses the long form")
			}
			wantEquivalent(t, ours, theirs, rules[1])
		})
	}
}

func TestALongCentreBeforeAShortArrowGetsOneWarning(t *testing.T) {
	warnings := compileText(t, withRule(`X c => _ ; where X in (a:b b:a) ;`), false).Warnings()
	if len(warnings) != 1 || warnings[0].Column != 43 || !strings.Contains(warnings[0].Hint, "<[ ]>") {
		t.Errorf("got the warnings %v", warnings)
	}
}

func TestWithoutAnAlphabetBothSidesOfAValueAreCopied(t *testing.T) {
	wantAnswers(t, compileText(t, `X <=> _ c ; where X in (a:b) ;`, false).Relation(), answersOf("ac>bc ab>ab"))
}
