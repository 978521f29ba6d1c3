// Package pairtest parses the tests of a grammar: pair strings, in its comments
// or in a file for hfst-pair-test, and tables of words and outputs. It runs none.
package pairtest

import (
	"iter"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Test is a string of pairs that the rules must accept, or reject.
type Test struct {
	source.Position
	// Text is the test as written; for one of two lines, "upper : lower".
	Text string
	// Pairs has sparse.Epsilon for 0. A 0 on both sides is kept, as the empty pair.
	Pairs    []sparse.Pair
	Negative bool
}

// A Row gives all the outputs of a word, sorted. Its position is that of the word's first line.
type Row struct {
	source.Position
	Word    string
	Outputs []string
	// Cut means that the list ends in the line by which apply says that there are more.
	Cut bool
}

// A Suite holds what one file has, in the order of the text.
type Suite struct {
	Tests []Test
	Rows  []Row
	// Problems has an error for each malformed test, and a warning for each that may not mean what it seems to.
	Problems []source.Diagnostic
}

// FromGrammar returns the tests in the comments of a grammar or script. A script
// has each behind its own comment sign: `# !@ a b:c`. The symbols are those of
// both sides of the rules under test.
func FromGrammar(f *source.File, symbols []string) Suite {
	p := newParser(f, symbols)
	for line := range linesOf(f) {
		start := commentStart(line.text)
		p.comment(line.from(start), strings.Trim(line.text[:start], "# \t") != "")
	}
	return p.finish()
}

// FromFile reads a file of tests. If its first test has a tab, it is a table of
// word<TAB>output. Otherwise it has a pair string on each line, to be rejected
// if negative is set. Either may have comments, with tests in them as a grammar has.
func FromFile(f *source.File, symbols []string, negative bool) Suite {
	p := newParser(f, symbols)
	first, found := firstTest(f)
	isTable := !found || strings.Contains(first.text, "\t")
	// A word list or a table with commas reads as pairs that change nothing, and might well pass.
	if !isTable && !strings.Contains(f.Text()[first.offset:], ":") {
		p.warn(first.offset, "the file has no tab and no colon, so each line is a string of pairs that are all unchanged", "a table has a tab between word and output")
		p.warnedOfFile = true
	}
	for line := range linesOf(f) {
		content := line.indented()
		_, _, marked := markerOf(content)
		// In a table, a word may start with an exclamation mark.
		mayBeRow := isTable && strings.Contains(line.text, "\t") && !marked && !strings.HasPrefix(content.text, "! ")
		switch {
		case content.text == "", content.text[0] == '!' && !mayBeRow:
			p.comment(content, false)
		case isTable:
			p.row(line)
		default:
			p.pairString(content, negative)
		}
	}
	return p.finish()
}

// firstTest returns the first line that cannot be a comment.
func firstTest(f *source.File) (first span, found bool) {
	for line := range linesOf(f) {
		if content := line.indented(); content.text != "" && content.text[0] != '!' {
			return line, true
		}
	}
	return span{}, false
}

// A span is a piece of a line, and its offset in the file.
type span struct {
	text   string
	offset int
}

func (s span) from(at int) span { return span{s.text[at:], s.offset + at} }

// indented drops the white space at the start.
func (s span) indented() span { return s.from(len(s.text) - len(strings.TrimLeft(s.text, " \t"))) }

// trimmed drops white space at both ends, escaped or not.
func (s span) trimmed() span {
	s = s.indented()
	return span{strings.TrimRight(s.text, " \t"), s.offset}
}

func linesOf(f *source.File) iter.Seq[span] {
	return func(yield func(span) bool) {
		offset := 0
		for line := range strings.Lines(f.Text()) {
			if !yield(span{strings.TrimSuffix(line, "\n"), offset}) {
				return
			}
			offset += len(line)
		}
	}
}
