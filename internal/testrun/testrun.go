// Package testrun runs pair tests and word tables against a relation.
package testrun

import (
	"context"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/pairtest"
)

// A Subject is rules under test.
type Subject struct {
	// File has the rules' own tests in its comments. It may be nil.
	File     *source.File
	Relation *fst.Relation
	// Try decides whether the rules allow a string of pairs. If not, it may say why in the result.
	Try func(b *budget.Budget, test pairtest.Test, result *corpus.TestResult) bool
	// Explain says what blocks an output.
	Explain func(ctx context.Context, word string, expected *string) (fst.Explanation, error)
	// Applied, if not nil, hears the outputs of each word of a table.
	Applied func(word string, outputs []string)
}

// maxExplained caps the failed words whose cause is looked for. Past it, the table is likely for other rules.
const maxExplained = 100

// A run is the state of Run.
type run struct {
	Subject
	budget *budget.Budget
	// analyses is nil without a lexicon.
	analyses  *fst.Relation
	explained int
}

// Run returns the results of all tests, file by file and in the order of their lines.
func Run(b *budget.Budget, subject Subject, tests corpus.Tests) (outcome corpus.Outcome, err error) {
	r := run{Subject: subject, budget: b}
	if tests.Lexicon != nil {
		if r.analyses, err = tests.Lexicon.Words(b.Context()); err != nil {
			return outcome, err
		}
	}
	split := Splitter(subject.Relation)
	var suites []pairtest.Suite
	if subject.File != nil {
		suites = append(suites, pairtest.FromGrammar(subject.File, split))
	}
	for _, file := range tests.Files {
		outcome.Warnings = append(outcome.Warnings, file.Warnings()...)
		if pairtest.HasRules(file) {
			suites = append(suites, pairtest.FromGrammar(file, split))
		} else {
			suites = append(suites, pairtest.FromFile(file, split, tests.Negative))
		}
	}
	for _, suite := range suites {
		r.suite(suite, &outcome)
	}
	return outcome, b.Err()
}

// Splitter returns what cuts the text of a test into the symbols of either side.
func Splitter(relation *fst.Relation) pairtest.Split {
	r := cascade.Open((*cascade.Handle)(relation))
	marks := cascade.SetOf(r.Marks)
	return cascade.NewSplitter(slices.DeleteFunc(slices.Clone(r.Symbols), func(symbol string) bool { return marks[symbol] })).Split
}

func (r *run) suite(suite pairtest.Suite, outcome *corpus.Outcome) {
	var results []corpus.TestResult
	for _, problem := range suite.Problems {
		if problem.Warning {
			outcome.Warnings = append(outcome.Warnings, problem)
			continue
		}
		reason := strings.TrimSuffix(problem.Message+"; "+problem.Hint, "; ")
		results = append(results, corpus.TestResult{Position: problem.Position, Text: problem.Source, Status: corpus.Malformed, Reason: reason, At: -1})
	}
	for i := 0; i < len(suite.Tests) && r.budget.Err() == nil; i++ {
		results = append(results, r.pairs(suite.Tests[i]))
	}
	for i := 0; i < len(suite.Rows) && r.budget.Err() == nil; i++ {
		results = append(results, r.row(suite.Rows[i]))
	}
	slices.SortStableFunc(results, func(x, y corpus.TestResult) int { return x.Line - y.Line })
	outcome.Tests = append(outcome.Tests, results...)
}

func (r *run) pairs(test pairtest.Test) corpus.TestResult {
	result := corpus.TestResult{Position: test.Position, Text: test.Text, Expect: corpus.Accept, Status: corpus.Passed, Pairs: Pairs(test.Pairs), At: -1}
	if test.Negative {
		result.Expect = corpus.Reject
	}
	if r.Try(r.budget, test, &result) == test.Negative {
		result.Status = corpus.Failed
	}
	return result
}

// Pairs converts pairs to their public type.
func Pairs(pairs []sparse.Pair) (public []fst.Pair) {
	for _, pair := range pairs {
		public = append(public, fst.Pair(pair))
	}
	return public
}

func (r *run) row(row pairtest.Row) corpus.TestResult {
	result := corpus.TestResult{Position: row.Position, Text: row.Word, Expect: corpus.Produce, Status: corpus.Passed, Want: row.Outputs, At: -1}
	words := []string{row.Word}
	if r.analyses != nil {
		if entries := r.apply(r.analyses, row.Word); len(entries.Words) > 0 {
			words, result.Got.Cut = entries.Words, entries.Cut
		}
	}
	for _, word := range words {
		outputs := r.apply(r.Relation, word)
		result.Got = fst.Outputs{Words: append(result.Got.Words, outputs.Words...), Cut: result.Got.Cut || outputs.Cut}
		if r.Applied != nil {
			r.Applied(word, outputs.Words)
		}
	}
	slices.Sort(result.Got.Words)
	if result.Got.Words = slices.Compact(result.Got.Words); result.Got.Cut == row.Cut && slices.Equal(result.Got.Words, row.Outputs) {
		return result
	}
	result.Status = corpus.Failed
	for _, wanted := range row.Outputs {
		if !slices.Contains(result.Got.Words, wanted) {
			explainFailure(r.budget, r.Subject, &r.explained, words[0], wanted, &result)
			break
		}
	}
	return result
}

func (r *run) apply(relation *fst.Relation, word string) fst.Outputs {
	outputs, err := relation.Apply(r.budget.Context(), word)
	r.budget.Fail(err)
	return outputs
}

// explainFailure puts into a result what keeps word from giving output, unless too many have been explained already.
func explainFailure(b *budget.Budget, subject Subject, explained *int, word, output string, result *corpus.TestResult) {
	if *explained++; *explained > maxExplained {
		return
	}
	explanation, err := subject.Explain(b.Context(), word, &output)
	if b.Fail(err); err != nil || explanation.Blockage == nil {
		return
	}
	result.Blamed, result.Reason = explanation.Blockage.Rules, explanation.Blockage.Reason
	if rejections := explanation.Blockage.Rejections; len(rejections) > 0 && len(rejections[0].Pairs) > 0 {
		result.Pairs, result.At = rejections[0].Pairs, rejections[0].At
	}
}
