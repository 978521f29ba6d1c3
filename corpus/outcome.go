package corpus

import (
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

// An Expectation says what a test demands of the rules.
type Expectation string

const (
	// Accept demands that the rules allow a string of pairs.
	Accept Expectation = "accept"
	// Reject demands that the rules forbid a string of pairs.
	Reject Expectation = "reject"
	// Produce demands certain outputs for a word, as a word table does.
	Produce Expectation = "produce"
)

// A TestStatus says how a test ended.
type TestStatus string

const (
	// Passed means that the rules did what the test demands.
	Passed TestStatus = "passed"
	// Failed means that they did not.
	Failed TestStatus = "failed"
	// Malformed means that the test could not be read, and so was not run.
	Malformed TestStatus = "malformed"
)

// An Outcome is the result of running tests against one rule file.
type Outcome struct {
	// Tests are in the order in which they were read.
	Tests []TestResult
	// Gaps are the rules and contexts that no test exercises, in the order of the rule file.
	Gaps []Gap
	// Warnings are about tests that were run, but may not mean what they seem to.
	Warnings []source.Diagnostic
}

// Count returns the number of tests that ended with the given status.
func (o Outcome) Count(status TestStatus) int {
	count := 0
	for _, test := range o.Tests {
		if test.Status == status {
			count++
		}
	}
	return count
}

// A TestResult is one test and how it ended.
type TestResult struct {
	source.Position
	// Text is the test as it is written.
	Text   string
	Expect Expectation
	Status TestStatus
	// Reason says what is wrong with a malformed test, or with a failed one that no rule is blamed for.
	Reason string
	// Want and Got are the demanded and the actual outputs of a [Produce] test.
	Want []string
	Got  fst.Outputs
	// Pairs is the alignment that was tried, or empty.
	Pairs []fst.Pair
	// Blamed are the rules that reject Pairs, the first of them at the index At.
	// At is -1 when there is no such place.
	Blamed []fst.Rule
	At     int
}

// A Gap is a rule, or one context of a rule, that no test exercises.
type Gap struct {
	Rule fst.Rule
	// Context counts the rule's contexts from 1. It is 0 when the whole rule is untested.
	Context int
	// Suggestion is a test that closes the gap, as a line to paste into the rule file, or empty.
	Suggestion string
	// Reason says why a suggestion that was asked for is missing.
	Reason string
}
