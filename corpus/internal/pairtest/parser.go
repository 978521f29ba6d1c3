package pairtest

import (
	"cmp"
	"maps"
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A parser collects a suite line by line.
type parser struct {
	file     *source.File
	splitter *cascade.Splitter
	// hasDigit says whether the rules have the symbol 0.
	hasDigit bool
	suite    Suite

	// uppers has, by whether the test is negative, the first of two lines while the second is awaited.
	uppers map[bool]span
	// warnedOfFile spares a list of words a warning for each of them.
	warnedOfFile bool
	rows         map[string]int
}

func newParser(f *source.File, symbols []string) *parser {
	return &parser{
		file: f, splitter: cascade.NewSplitter(slices.AppendSeq(slices.Clip(symbols), maps.Keys(namedSymbols))),
		hasDigit: slices.Contains(symbols, "0"), uppers: map[bool]span{}, rows: map[string]int{},
	}
}

func (p *parser) fail(offset int, message, hint string) {
	p.suite.Problems = append(p.suite.Problems, p.file.Error(offset, message, hint))
}

func (p *parser) warn(offset int, message, hint string) {
	p.suite.Problems = append(p.suite.Problems, p.file.Warning(offset, message, hint))
}

func (p *parser) add(test span, pairs []sparse.Pair, negative bool) {
	if negative && slices.Contains(pairs, sparse.Pair{}) {
		p.warn(test.offset, "this test has 0 over 0, so it is rejected whatever the rules say", "take out the 0 that stands on both sides")
	}
	p.suite.Tests = append(p.suite.Tests, Test{p.file.Position(test.offset), test.text, pairs, negative})
}

func (p *parser) finish() Suite {
	for _, upper := range p.uppers {
		p.fail(upper.offset, "this test has an upper line but no lower one", "follow it with a line that has the same marker")
	}
	for i := range p.suite.Rows {
		row := &p.suite.Rows[i]
		slices.Sort(row.Outputs)
		row.Outputs = slices.Compact(row.Outputs)
	}
	slices.SortStableFunc(p.suite.Tests, func(x, y Test) int { return cmp.Compare(x.Line, y.Line) })
	slices.SortStableFunc(p.suite.Problems, func(x, y source.Diagnostic) int { return cmp.Compare(x.Line, y.Line) })
	return p.suite
}
