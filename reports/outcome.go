package reports

import (
	"fmt"
	"strconv"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/reports/internal/layout"
)

// Test reports the tests of a rule file. It has failed if any test failed or is malformed.
type Test struct {
	File    string
	Outcome corpus.Outcome
}

func allPassed(outcome corpus.Outcome) bool {
	return outcome.Count(corpus.Passed) == len(outcome.Tests)
}

func (t Test) document(Format) layout.Document {
	verdict, tone := passOrFail(allPassed(t.Outcome))
	headline := concat(code(t.File), prose(" passes "+testCounts(t.Outcome)))
	if len(t.Outcome.Tests) == 0 {
		verdict, tone, headline = "untested", layout.Caution, concat(code(t.File), prose(" has no tests"))
	}
	return layout.Document{
		Command: "test", Subject: t.File, Verdict: verdict, Tone: tone, Headline: headline,
		Sections: []layout.Section{
			{Title: "Failed tests", Items: testItems(t.Outcome, corpus.Failed)},
			{Title: "Malformed tests", Items: testItems(t.Outcome, corpus.Malformed)},
			{Title: "Not exercised by any test", Items: each(t.Outcome.Gaps, gapItem)},
		},
		Cases: each(t.Outcome.Tests, testCase),
	}
}

func testCounts(outcome corpus.Outcome) string {
	counts := fmt.Sprintf("%d of %s", outcome.Count(corpus.Passed), count(len(outcome.Tests), "test"))
	if malformed := outcome.Count(corpus.Malformed); malformed > 0 {
		counts += fmt.Sprintf(" (%d malformed)", malformed)
	}
	return counts
}

func testItems(outcome corpus.Outcome, status corpus.TestStatus) []layout.Item {
	var items []layout.Item
	for _, test := range outcome.Tests {
		if test.Status == status {
			items = append(items, testItem(test))
		}
	}
	return items
}

var disappointments = map[corpus.Expectation]string{
	corpus.Accept:  "should be accepted, but is rejected",
	corpus.Reject:  "should be rejected, but is accepted",
	corpus.Produce: "the outputs are not those expected",
}

func testProblem(test corpus.TestResult) string {
	if test.Status == corpus.Malformed {
		return test.Reason
	}
	return disappointments[test.Expect]
}

func testItem(test corpus.TestResult) layout.Item {
	var lines fields
	lines.add("test", code(oneLine(test.Text)))
	tone := layout.Caution
	if test.Status == corpus.Failed {
		tone = layout.Bad
		if test.Expect == corpus.Produce {
			want, symbols := fst.Outputs{Words: test.Want}, symbolsOf(test.Pairs)
			lines.add("expected", contrastOutputs(want, test.Got, symbols))
			lines.add("got", contrastOutputs(test.Got, want, symbols))
		}
		lines.addPairs(test.Pairs, test.At)
		lines.addRules("rejected by", test.Blamed)
		lines.add("cause", prose(test.Reason))
	}
	return layout.Item{
		Place: place(test.Position), Label: string(test.Status), Tone: tone, Title: prose(testProblem(test)), Fields: lines,
	}
}

var testResults = map[corpus.TestStatus]layout.Result{
	corpus.Passed:    layout.Pass,
	corpus.Failed:    layout.Fail,
	corpus.Malformed: layout.Broken,
}

func testCase(test corpus.TestResult) layout.Case {
	c := layout.Case{
		Name: fileAndLine(test.Position) + ": " + oneLine(test.Text), File: test.File, Line: test.Line,
		Result: testResults[test.Status],
	}
	if test.Status != corpus.Passed {
		c.Message, c.Details = testProblem(test), []layout.Item{testItem(test)}
	}
	return c
}

func gapItem(gap corpus.Gap) layout.Item {
	title := quotedName(gap.Rule.Name)
	if gap.Context > 0 {
		title = "context " + strconv.Itoa(gap.Context) + " of " + title
	}
	var lines fields
	lines.add("suggested", code(gap.Suggestion))
	lines.add("no suggestion", prose(gap.Reason))
	return layout.Item{Place: place(gap.Rule.Position), Title: prose(title), Fields: lines}
}
