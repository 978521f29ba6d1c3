package pairtest

import "strings"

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
			return m, comment.from(len(m.text)).indented(), true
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
func (p *parser) comment(comment span, afterCode bool) {
	m, test, ok := markerOf(comment)
	switch {
	case strings.HasPrefix(comment.text, "!!!€") || strings.HasPrefix(comment.text, "!!!$ "):
		p.warn(comment.offset, "a test marked with three exclamation marks is not run", "write two to run it, or put `! ` before it to set it aside")
	case !ok:
	case m.twoLines && afterCode:
		p.warn(comment.offset, "a test of two lines is not run when it follows code", "start a line with "+m.text)
	case m.twoLines:
		p.half(test.trimmed(), m.negative)
	case test.text == "":
		p.fail(comment.offset, "the test is empty", "")
	default:
		p.pairString(test, m.negative)
	}
}
