package pairtest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
)

// A parser collects a suite line by line.
type parser struct {
	file  *source.File
	split Split
	suite Suite

	upper         *span // the first of two lines, while the second is awaited
	upperNegative bool
	rows          map[string]int
}

func newParser(f *source.File, split Split) *parser {
	if split == nil {
		split = func(text string) []string { return strings.Split(text, "") }
	}
	return &parser{file: f, split: split, rows: map[string]int{}}
}

func (p *parser) fail(offset int, message, hint string) {
	p.suite.Problems = append(p.suite.Problems, p.file.Error(offset, message, hint))
}

func (p *parser) warn(offset int, message, hint string) {
	p.suite.Problems = append(p.suite.Problems, p.file.Warning(offset, message, hint))
}

func (p *parser) finish() Suite {
	p.dropUpper()
	for i := range p.suite.Rows {
		row := &p.suite.Rows[i]
		slices.Sort(row.Outputs)
		row.Outputs = slices.Compact(row.Outputs)
	}
	slices.SortStableFunc(p.suite.Tests, func(x, y Test) int { return cmp.Compare(x.Line, y.Line) })
	slices.SortStableFunc(p.suite.Problems, func(x, y source.Diagnostic) int { return cmp.Compare(x.Line, y.Line) })
	return p.suite
}
