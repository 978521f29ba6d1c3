package pairtest

import (
	"fmt"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A marker starts a comment that is a test.
type marker struct {
	text               string
	twoLines, negative bool
	// needsSpace keeps `!@P.X.Y@` and `!$[a b]`, which are code put aside, from being tests.
	needsSpace bool
}

var markers = []marker{
	{text: "!@", needsSpace: true},
	{text: "!€"},
	{text: "!$", negative: true, needsSpace: true},
	{text: "!!€", twoLines: true},
	{text: "!!$", twoLines: true, negative: true},
}

func markerOf(comment span) (m marker, test span, ok bool) {
	for _, m := range markers {
		rest, ok := strings.CutPrefix(comment.text, m.text)
		if ok && (!m.needsSpace || rest == "" || rest[0] == ' ' || rest[0] == '\t') {
			return m, comment.from(len(m.text)).trimmed(), true
		}
	}
	return marker{}, span{}, false
}

// commentStart returns the offset of a line's comment, or its length.
func commentStart(line string) int {
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case '%':
			i++
		case '"':
			i += strings.IndexByte(line[i+1:], '"') + 1
		case '!':
			return i
		}
	}
	return len(line)
}

// comment reads the test in a comment, if it has one. A test behind another
// `! ` has been put aside on purpose.
func (p *parser) comment(comment span) {
	m, test, ok := markerOf(comment)
	switch {
	case strings.HasPrefix(comment.text, "!!!€") || strings.HasPrefix(comment.text, "!!!$ "):
		p.warn(comment.offset, "a test marked with three exclamation marks is not run", "write two to run it, or put `! ` before it to set it aside")
	case !ok:
	case m.twoLines:
		p.half(test, m.negative)
	case test.text == "":
		p.fail(comment.offset, "the test is empty", "")
	default:
		if !strings.ContainsAny(test.text, " :") && len(p.split(test.text)) > 1 {
			p.warn(comment.offset, "this test is one string of pairs, all unchanged", "a test of two lines, upper and lower, starts each with !!€ or !!$")
		}
		p.pairString(test, m.negative)
	}
}

// half takes one line of a test of two.
func (p *parser) half(line span, negative bool) {
	if p.upperNegative != negative {
		p.dropUpper()
	}
	if p.upper == nil {
		p.upper, p.upperNegative = &line, negative
		return
	}
	first := *p.upper
	p.upper = nil
	upper, lower := p.symbols(first.text, '%'), p.symbols(line.text, '%')
	if len(upper) == 0 || len(lower) == 0 {
		p.fail(first.offset, "a line of this test is empty", "write 0 for the empty string")
		return
	}
	if len(upper) != len(lower) {
		p.warn(first.offset, fmt.Sprintf("the upper line has %d symbols and the lower %d, so the shorter is padded with 0 at its end", len(upper), len(lower)),
			"align the lines with 0, and check that the grammar has each multicharacter symbol")
	}
	pairs := make([]sparse.Pair, max(len(upper), len(lower)))
	for i, symbol := range upper {
		pairs[i].Upper = symbol
	}
	for i, symbol := range lower {
		pairs[i].Lower = symbol
	}
	p.suite.Tests = append(p.suite.Tests, Test{p.file.Position(first.offset), first.text + " : " + line.text, pairs, negative})
}

func (p *parser) dropUpper() {
	if p.upper != nil {
		p.fail(p.upper.offset, "this test has an upper line but no lower one", "follow it with a line that has the same marker")
		p.upper = nil
	}
}
