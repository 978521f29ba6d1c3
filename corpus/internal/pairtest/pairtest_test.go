package pairtest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var symbols = []string{"{A}", "^WG", "X10", "0"}

// dump gives a line to each test, row and problem. The digit 0 shows as %0.
func dump(s Suite) (lines []string) {
	for _, test := range s.Tests {
		line := fmt.Sprintf("%d:%d %s", test.Line, test.Column, map[bool]string{false: "+", true: "-"}[test.Negative])
		for _, pair := range test.Pairs {
			if pair.Upper == "0" {
				pair.Upper = "%0"
			}
			if pair.Lower == "0" {
				pair.Lower = "%0"
			}
			line += " " + sparse.Text(pair)
		}
		lines = append(lines, line)
	}
	for _, row := range s.Rows {
		lines = append(lines, fmt.Sprintf("%d %s %q", row.Line, row.Word, row.Outputs))
	}
	for _, problem := range s.Problems {
		first, _, _ := strings.Cut(problem.String(), "\n")
		lines = append(lines, first)
	}
	return lines
}

type example struct {
	name, text string
	want       []string
}

const strayColon = "error: this colon does not stand between two symbols"

var comments = []example{
	{"one line", "!@ a {A}:e >:0\n !€ 0:ä b \n!$ a:b", []string{"1:4 + a {A}:e >:0", "2:5 + 0:ä b", "3:4 - a:b"}},
	{"backslash escapes and percent does not", `!@ % %:% \::\0 \ :0 \\`, []string{`1:4 + % % ::%0  :0 \`}},
	{"spaces may stand round a colon", "!@ a : b", []string{"1:4 + a:b"}},
	{"only spaces part symbols", "!@ k ai a0:et", []string{"1:4 + k ai a0:et", "f:1:6: warning: ai is read as one symbol, which the rules do not have"}},
	{"named symbols", "!@ @_SPACE_@:@_COLON_@ a:@_EPSILON_SYMBOL_@\n!!€ a@_COLON_@\n!!€ ab", []string{"1:4 +  :: a:0", "2:5 + a ::b"}},
	{"escapes at the end", "!@ a \\ \n!@ a \\\n!!€ a% \n!!€ a", []string{"1:4 + a  ", "3:5 + a", `f:2:6: error: this \ has nothing to escape`}},
	{"colons in two lines", "!!€ %:\\:\n!!€ ab\n!!€ a:b\n!!€ a", []string{"1:5 + ::a ::b", "f:3:6: error: a test of two lines has no pairs, so this colon must be escaped"}},
	{"alternating", "!!€ a\n!!$ b\n!!€ c\n!!$ d", []string{"1:5 + a:c", "2:5 - b:d"}},
	{"two lines after code", "a _ ; !!€ a\n# !!€ b\n\t!!€ c", []string{"2:7 + b:c", "f:1:7: warning: a test of two lines is not run when it follows code"}},
	{"0 over 0", "!$ a 0", []string{"1:4 - a 0:0", "f:1:4: warning: this test has 0 over 0, so it is rejected whatever the rules say"}},
	{"two lines", "!!€ k0a%^WG%0\n\n!!€ kka0%0\n!!$ X10\n!!$ 0", []string{"1:5 + k 0:k a ^WG:0 %0", "4:5 - X10:0"}},
	{"after code", `"a! b" %! <=> _ ; !@ a:b`, []string{"1:22 + a:b"}},
	{"set aside or no test", "! !@ a\n! !!€ a\n!@P.X.Y@\n!$[a]\n! about !!€\n%!@ a", nil},
	{"three marks", "!!!€ a", []string{"f:1:1: warning: a test marked with three exclamation marks is not run"}},
	{"uneven", "!!€ ab\n!!€ a", []string{"1:5 + a b:0",
		"f:1:5: warning: the upper line has 2 symbols and the lower 1, so the shorter is padded with 0 at its end"}},
	{"wrong marker for two lines", "!€ ab", []string{"1:4 + ab", "f:1:4: warning: ab is read as one symbol, which the rules do not have"}},
	{"unpaired", "!!€ a\n!!$ b\n!!$ c\n!!$ d", []string{"2:5 - b:c",
		"f:1:5: error: this test has an upper line but no lower one", "f:4:5: error: this test has an upper line but no lower one"}},
	{"empty", "!@\n!!€\n!!€ a\n!!$\n!!$", []string{"2:4 + 0:a", "4:4 -", "f:1:1: error: the test is empty",
		"f:2:4: warning: the upper line has 0 symbols and the lower 1, so the shorter is padded with 0 at its end"}},
	{"stray colons", "!@ :a\n!@ a:\n!@ a:b:c\n!@ a::b", []string{"f:1:4: " + strayColon, "f:2:5: " + strayColon, "f:3:7: " + strayColon, "f:4:6: " + strayColon}},
}

var files = []example{
	{"pair strings", "! note\n\n a b:c\n!€ d:e\n", []string{"3:2 - a b:c", "4:4 + d:e"}},
	{"a tab in a comment", "!\tnote\na:b\n!more\tnotes", []string{"2:1 - a:b"}},
	{"table", "! a\tnote\nb\ty\na\t+?\nb\tx\nb\tx\n!\t\n", []string{`2 b ["x" "y"]`, `3 a []`, `6 ! [""]`}},
	{"output of hfst-lookup", "a\tb\t0.000000\n\nc\tc+?\tinf\n", []string{`1 a ["b"]`, `3 c []`}},
	{"faulty table", "a\tb\nc d\na\t+?\ne\tf\tg", []string{`1 a ["b"]`, "f:2:4: error: the line has no tab, and so no output",
		`f:3:1: error: "a" has both an output and none: see line 1`, "f:4:5: error: the line has more than two columns"}},
}

func TestFromGrammar(t *testing.T) {
	for _, c := range comments {
		if diff := cmp.Diff(c.want, dump(FromGrammar(source.New("f", c.text), symbols))); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

func TestFromFile(t *testing.T) {
	for _, c := range files {
		if diff := cmp.Diff(c.want, dump(FromFile(source.New("f", c.text), symbols, true))); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

func TestRealGrammarsLoseNoTest(t *testing.T) {
	oneLine, twoLines := regexp.MustCompile(`(?m)^(?:[^!\n]*;)?[ \t]*![@€$]\s`), regexp.MustCompile(`(?m)^[ \t]*!![€$]`)
	for _, name := range testenv.Grammars {
		f, err := source.Read(testenv.Shared(t, "grammars", name, "rules.twol"), "")
		if err != nil {
			t.Fatal(err)
		}
		suite := FromGrammar(f, nil)
		for _, problem := range suite.Problems {
			if !problem.Warning {
				t.Error(problem)
			}
		}
		if want := len(oneLine.FindAllString(f.Text(), -1)) + len(twoLines.FindAllString(f.Text(), -1))/2; len(suite.Tests) != want {
			t.Errorf("%s: %d tests, want %d", name, len(suite.Tests), want)
		}
	}
}

func TestRealAnswersAreTables(t *testing.T) {
	for _, name := range testenv.Grammars {
		path := testenv.Shared(t, "grammars", name, "answers.tsv")
		f, err := source.Read(path, "")
		if err != nil {
			t.Fatal(err)
		}
		suite, got := FromFile(f, nil, false), map[string][]string{}
		for _, row := range suite.Rows {
			if got[row.Word] = row.Outputs; row.Outputs == nil {
				got[row.Word] = []string{noOutput}
			}
		}
		if diff := cmp.Diff(testenv.Answers(t, path), got); diff != "" || suite.Problems != nil {
			t.Errorf("%s: %v\n%s", name, suite.Problems, diff)
		}
	}
}

func FuzzSuites(f *testing.F) {
	for _, c := range append(comments, files...) {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("f", []byte(text), "")
		if err != nil {
			return
		}
		for _, suite := range []Suite{FromGrammar(file, symbols), FromFile(file, nil, false)} {
			for _, test := range suite.Tests {
				written := Write(test.Pairs)
				reread := FromGrammar(source.New("f", "!@ "+written), nil).Tests
				if written != "" && (len(reread) != 1 || !slices.Equal(reread[0].Pairs, test.Pairs)) {
					t.Errorf("%q is written %q, which reads as %v", test.Pairs, written, reread)
				}
			}
		}
	})
}
