package reports_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/reports"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

func TestGolden(t *testing.T) {
	for name, sample := range samples {
		t.Run(name, func(t *testing.T) {
			formats := []reports.Format{reports.Text, reports.Markdown, reports.JUnit, reports.JSON}
			if _, isLint := sample.(reports.Lint); isLint {
				formats = append(formats, reports.SARIF)
			}
			var got strings.Builder
			for _, format := range formats {
				fmt.Fprintf(&got, "-- %s --\n%s", format, write(t, sample, reports.Options{Format: format, Width: 80}))
			}
			path := filepath.Join("testdata", name+".golden")
			if *update {
				if err := os.WriteFile(path, []byte(got.String()), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(string(want), got.String()); diff != "" {
				t.Errorf("%s differs; go test ./reports -update accepts the change (-want +got):\n%s", path, diff)
			}
		})
	}
}

func TestColorChangesNothingElse(t *testing.T) {
	colors := regexp.MustCompile("\x1b\\[[0-9;]*m")
	for name, sample := range samples {
		plain := write(t, sample, reports.Options{Width: 60})
		colored := write(t, sample, reports.Options{Width: 60, Color: true})
		if diff := cmp.Diff(plain, colors.ReplaceAllString(colored, "")); diff != "" {
			t.Errorf("%s (-plain +colored):\n%s", name, diff)
		}
		if name != "apply" && colored == plain {
			t.Errorf("%s has no colour", name)
		}
	}
}

func TestDifferingSymbolsAreMarked(t *testing.T) {
	for _, test := range []struct {
		name        string
		left, right fst.Outputs
		want        string
	}{
		{"a multicharacter symbol is one", words("a{A}"), words("a{I}"), "a[{A}]"},
		{"a combining mark stays with its letter", words("да́"), words("да"), "д[а́]"},
		{"shared outputs come last, unmarked", words("aa", "ab"), words("aa"), "a[b], aa"},
		{"the nearest rival is taken", words("abcd"), words("aaaa", "abcx"), "abc[d]"},
		{"nothing to compare with", words("ab"), words(), "ab"},
		{"an empty output is not none", words(""), words(), "(empty)"},
		{"a long list", words(strings.Fields("a b c d e f g h i j")...), words(), "a, b, c, d, e, f, g, h and 2 more"},
	} {
		check := reports.Check{Left: "L", Right: "R", Result: equiv.Result{Counterexamples: []equiv.Counterexample{
			{Symbols: []string{"{A}", "{I}"}, Left: test.left, Right: test.right},
		}}}
		if got := writeAs(t, check, reports.Text); !strings.Contains(got, "  L  "+test.want+"\n") {
			t.Errorf("%s: no %q in\n%s", test.name, test.want, got)
		}
	}
}

func TestLongAlignmentIsWrappedWithItsPointer(t *testing.T) {
	check := reports.Check{Result: equiv.Result{Counterexamples: []equiv.Counterexample{
		{Pairs: pairs(strings.Repeat("a ", 14) + "p:b"), At: 14, Blamed: []fst.Rule{{}}},
	}}}
	want := `
  pairs        a a a a a a a a a a a a a
               a a a a a a a a a a a a a

               a p
               a b
                 ^
`
	if got := write(t, check, reports.Options{Width: 40}); !strings.Contains(got, want) {
		t.Errorf("no %s in\n%s", want, got)
	}
}

func TestMarkdownFitsACommentAndCountsTheRest(t *testing.T) {
	const rules, githubLimit = 2000, 65536
	report := largeMigration(3)
	for len(report.Migration.Rules) < rules {
		report.Migration.Rules = append(report.Migration.Rules, report.Migration.Rules[0])
		report.Findings = append(report.Findings, findings[0])
	}
	report.Grammar = strings.Repeat("`қ", githubLimit)
	got := writeAs(t, report, reports.Markdown)
	if len(got) > githubLimit {
		t.Errorf("the report has %d bytes", len(got))
	}
	shownFindings, shownRules := strings.Count(got, "**warning**"), strings.Count(got, "| replace |")
	if shownFindings < 50 || shownRules < 50 {
		t.Errorf("%d findings and %d rules are shown: a section is starved", shownFindings, shownRules)
	}
	for _, more := range []int{len(report.Findings) - shownFindings, rules - shownRules} {
		if !strings.Contains(got, "_"+strconv.Itoa(more)+" more not shown") {
			t.Errorf("no note says that %d more are not shown", more)
		}
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestWriteErrorsAreReturned(t *testing.T) {
	full := errors.New("disk full")
	for name := range strings.FieldsSeq("text json markdown html junit sarif") {
		if err := reports.Write(failingWriter{full}, &reports.Lint{}, reports.Options{Format: reports.Format(name)}); !errors.Is(err, full) {
			t.Errorf("%s: got %v, want %v", name, err, full)
		}
	}
}

func TestUnavailableFormatsAreRefused(t *testing.T) {
	for _, format := range []reports.Format{reports.SARIF, "pdf"} {
		var out strings.Builder
		if err := reports.Write(&out, reports.Check{}, reports.Options{Format: format}); err == nil || out.Len() > 0 {
			t.Errorf("%s: wrote %q, with the error %v", format, out.String(), err)
		}
	}
}

func TestJSONIsDocumentedAndNeverNull(t *testing.T) {
	docs, err := os.ReadFile("../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	keys := regexp.MustCompile(`(?m)^ *"(\w+)":`)
	for name, sample := range samples {
		got := writeAs(t, sample, reports.JSON)
		if strings.Contains(got, "null") {
			t.Errorf("%s has a null:\n%s", name, got)
		}
		for _, key := range keys.FindAllStringSubmatch(got, -1) {
			if !strings.Contains(string(docs), "`"+key[1]+"`") {
				t.Errorf("%s: the field %s is not documented", name, key[1])
			}
		}
	}
}
