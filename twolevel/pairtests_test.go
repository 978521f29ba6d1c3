package twolevel_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/twolevel"
)

func outcomeOf(t *testing.T, g *twolevel.Grammar, tests corpus.Tests) corpus.Outcome {
	t.Helper()
	outcome, err := g.Test(t.Context(), tests)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

const testedGrammar = `Alphabet a b c d a:b 0:x ; Rules
"change" a:b <=> c _ ; _ d ;
"insert" 0:x <=> b _ b ;
`

func TestVerdictsOfTests(t *testing.T) {
	for _, test := range []struct{ name, comments, file, want string }{
		{"an accepted string", "!@ c a:b", "", "passed -1 []"},
		{"a missing change", "!@ a c a c", "", "failed 2 [change]"},
		{"a change out of place", "!@ a:b d a:b a:b d", "", "failed 2 [change]"},
		{"a missing insertion", "!@ a b b", "", "failed 2 [insert]"},
		{"the earliest objection comes first", "!@ b b c a", "", "failed 1 [insert change]"},
		{"an infeasible pair", "!@ a c:d", "", "failed 1 []"},
		{"an unknown symbol", "!@ z c a:b", "", "passed -1 []"},
		{"a negative test that holds", "!$ c a", "", "passed 1 [change]"},
		{"a negative test that does not", "!$ c a:b", "", "failed -1 []"},
		{"two lines", "!!€ b0b\n!!€ bxb", "", "passed -1 []"},
		{"half of two lines", "!!€ b0b", "", "malformed -1 []"},
		{"a file of pair strings", "", "c a:b\nc a\n", "passed -1 []; failed 1 [change]"},
		{"a table", "", "ca\tcb\nad\tad\nx\t+?\n", "passed -1 []; failed 0 [change]; passed -1 []"},
		{"a script's comments", "", "# !!€ ca\n# !!€ cb\nregex a ;\n# !$ c a:b\n", "passed -1 []; failed -1 []"},
	} {
		var got []string
		tests := corpus.Tests{Files: []*source.File{source.New("tests", test.file)}}
		for _, result := range outcomeOf(t, compileText(t, testedGrammar+test.comments, false), tests).Tests {
			got = append(got, fmt.Sprint(result.Status, " ", result.At, ruleNames(result.Blamed)))
		}
		if strings.Join(got, "; ") != test.want {
			t.Errorf("%s: got %q, want %s", test.name, got, test.want)
		}
	}
}

func TestGaps(t *testing.T) {
	for comments, want := range map[string]string{
		"":                         "change 0, insert 0",
		"!@ c a:b":                 "change 2, insert 0",
		"!$ a d\n!$ b b":           "change 1, insert 1",
		"!@ c a:b d\n!@ b 0:x b\n": "",
	} {
		var got []string
		for _, gap := range outcomeOf(t, compileText(t, testedGrammar+comments, false), corpus.Tests{}).Gaps {
			got = append(got, fmt.Sprint(gap.Rule.Name, " ", gap.Context))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("with %q: got %q, want %s", comments, got, want)
		}
	}
}

func TestOnlySoManyFailedWordsAreExplained(t *testing.T) {
	var table strings.Builder
	for i := range 101 {
		fmt.Fprintf(&table, "ca%d\tca%d\n", i, i)
	}
	results := outcomeOf(t, compileText(t, testedGrammar, false), corpus.Tests{Files: []*source.File{source.New("table", table.String())}}).Tests
	if len(results[99].Blamed) != 1 || results[100].Blamed != nil || results[100].Status != corpus.Failed {
		t.Errorf("the last two results are %+v", results[99:])
	}
}

const notationGrammar = "Alphabet a i k k:g h:0 %::y % :z ; Rules \"r\" k:g <=> _ a ;\n"

// notations says whether hfst-pair-test passes each text. Those with marks need its -X.
var notations = map[string]bool{
	"k ai": true, "k:g ai": false, "k:ga": false, "k : g a": true, "k:g 0 a": false, `\0`: false, `\0:\0`: true,
	"@_SPACE_@:z @_COLON_@:y": true, `a \`: false, "!\tnote\nk:g a": true,
	"!!€ ka\n!!$ ka\n!!€ ga\n!!$ ka": true, "!!€ k0ah\n!!€ g0a0": false, "!!$ k0a\n!!$ g0a": true, "!!€ ka0\n!!€ ga": false,
	"!!€ h\n!!€": true, "!!€\n!!€": true, "!!€ h\n!!€ %0": true, "!!€ a% \n!!€ a": true, "!!€ \\:%:\n!!€ yy": true,
	"!!€ q:\n!!€ qy": false,
}

func TestNotationsOfPairTests(t *testing.T) {
	grammar := compileText(t, notationGrammar, false)
	for text, want := range notations {
		outcome := outcomeOf(t, grammar, corpus.Tests{Files: []*source.File{source.New("tests", text)}})
		if len(outcome.Tests) == 0 || (outcome.Count(corpus.Passed) == len(outcome.Tests)) != want {
			t.Errorf("%q: passing should be %v, got %+v", text, want, outcome.Tests)
		}
	}
}

func TestNotationsAreThoseOfHFSTPairTest(t *testing.T) {
	testenv.Peer(t, "hfst-twolc", "hfst-pair-test")
	compiled := filepath.Join(t.TempDir(), "rules.hfst")
	testenv.Run(t, notationGrammar, "hfst-twolc", "-q", "-o", compiled)
	for text, want := range notations {
		peer := exec.CommandContext(t.Context(), "hfst-pair-test", "-q", compiled)
		if peer.Stdin = strings.NewReader(text + "\n"); strings.HasPrefix(text, "!!") {
			peer.Args = append(peer.Args, "-X")
		}
		if err := peer.Run(); (err == nil) != want {
			t.Errorf("%q: passing should be %v, got %v", text, want, err)
		}
	}
}

func TestVerdictsAgreeWithHFSTPairTest(t *testing.T) {
	testenv.Peer(t, "hfst-twolc", "hfst-pair-test")
	for _, name := range []string{"udm", "nob"} {
		path, compiled := testenv.Shared(t, "grammars", name, "rules.twol"), filepath.Join(t.TempDir(), "rules.hfst")
		testenv.Run(t, "", "hfst-twolc", "-q", "-i", path, "-o", compiled)
		results := outcomeOf(t, compileText(t, textOf(t, path), false), corpus.Tests{}).Tests
		if len(results) == 0 {
			t.Errorf("%s has no tests", name)
		}
		for _, result := range results {
			peer := exec.CommandContext(t.Context(), "hfst-pair-test", "-q", compiled)
			peer.Stdin = strings.NewReader(corpus.PairString(result.Pairs) + "\n")
			if accepted := peer.Run() == nil; (accepted == (result.Expect == corpus.Accept)) != (result.Status == corpus.Passed) {
				t.Errorf("%s: %s has %s, and for hfst-pair-test accepted is %v", result.Position, result.Text, result.Status, accepted)
			}
		}
	}
}
