package pairtest

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var symbolPattern = regexp.MustCompile(`\{[A-Z]\}|\^WG|X10|(?s:.)`)

func split(text string) []string { return symbolPattern.FindAllString(text, -1) }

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
	{"spaces are optional", "!@ ka{A}:et a : b", []string{"1:4 + k a {A}:e t a:b"}},
	{"two lines", "!!€ k0a%^WG%0\n\n!!€ kka0%0\n!!$ X10\n!!$ 0", []string{"1:5 + k 0:k a ^WG:0 %0", "4:5 - X10:0"}},
	{"after code", `"a! b" %! <=> _ ; !@ a:b`, []string{"1:22 + a:b"}},
	{"set aside or no test", "! !@ a\n! !!€ a\n!@P.X.Y@\n!$[a]\n! about !!€\n%!@ a", nil},
	{"three marks", "!!!€ a", []string{"f:1:1: warning: a test marked with three exclamation marks is not run"}},
	{"uneven", "!!€ ab\n!!€ a", []string{"1:5 + a b:0",
		"f:1:5: warning: the upper line has 2 symbols and the lower 1, so the shorter is padded with 0 at its end"}},
	{"wrong marker for two lines", "!€ ab", []string{"1:4 + a b", "f:1:1: warning: this test is one string of pairs, all unchanged"}},
	{"unpaired", "!!€ a\n!!$ b\n!!$ c\n!!€ d", []string{"2:5 - b:c",
		"f:1:5: error: this test has an upper line but no lower one", "f:4:5: error: this test has an upper line but no lower one"}},
	{"empty", "!@\n!!€\n!!€ a", []string{"f:1:1: error: the test is empty", "f:2:4: error: a line of this test is empty"}},
	{"stray colons", "!@ :a\n!@ a:\n!@ a:b:c\n!@ a::b", []string{"f:1:4: " + strayColon, "f:2:5: " + strayColon, "f:3:7: " + strayColon, "f:4:6: " + strayColon}},
}

var files = []example{
	{"pair strings", "! note\n\n a b:c\n!€ d:e\n", []string{"3:2 - a b:c", "4:4 + d:e"}},
	{"table", "! a\tnote\nb\ty\na\t+?\nb\tx\nb\tx\n!\t\n", []string{`2 b ["x" "y"]`, `3 a []`, `6 ! [""]`}},
	{"output of hfst-lookup", "a\tb\t0.000000\n\nc\tc+?\tinf\n", []string{`1 a ["b"]`, `3 c []`}},
	{"faulty table", "a\tb\nc d\na\t+?\ne\tf\tg", []string{`1 a ["b"]`, "f:2:4: error: the line has no tab, and so no output",
		`f:3:1: error: "a" has both an output and none: see line 1`, "f:4:5: error: the line has more than two columns"}},
}

func TestFromGrammar(t *testing.T) {
	for _, c := range comments {
		if diff := cmp.Diff(c.want, dump(FromGrammar(source.New("f", c.text), split))); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

func TestFromFile(t *testing.T) {
	for _, c := range files {
		if diff := cmp.Diff(c.want, dump(FromFile(source.New("f", c.text), split, true))); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

func TestRealGrammarsLoseNoTest(t *testing.T) {
	oneLine, twoLines := regexp.MustCompile(`(?m)^[ \t]*![@€$]\s`), regexp.MustCompile(`(?m)^[ \t]*!![€$]`)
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
		for _, suite := range []Suite{FromGrammar(file, split), FromFile(file, nil, false)} {
			for _, test := range suite.Tests {
				if len(test.Pairs) == 0 {
					t.Errorf("%v: a test without pairs", test.Position)
				}
			}
		}
	})
}
