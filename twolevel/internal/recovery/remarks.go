package recovery

// This file carries the comments of a file over.

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A comment is one of the file's.
type comment struct {
	syntax.Span
	// text lacks the mark, but a pair test keeps the ! of its marker. Code is what precedes it on its line.
	text, code string
	// opens means that it starts a paragraph.
	opens, isHeading bool
	// subset is the index of the subset that it stands beside or right above, or -1.
	subset int
}

var (
	pairTest = regexp.MustCompile(`^\s*!+[@€$]`)
	ruler    = regexp.MustCompile(`^\s*(?:[-=*_~#;+./\\]\s*){3,}$`)
	rowLabel = regexp.MustCompile(`^(\d+)\s*[:.]`)
)

// mostHeadingWords tells a heading, which has a ruler under it, from a sentence.
const mostHeadingWords = 5

func isWordless(line string) bool {
	return !strings.ContainsFunc(line, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) })
}

func readComments(f *kimmo.File) []comment {
	text, comments := f.Source.Text(), make([]comment, len(f.Comments))
	touch := func(from, to int) bool {
		return strings.TrimSpace(text[from:to]) == "" && strings.Count(text[from:to], "\n") <= 1
	}
	for i, span := range slices.Backward(f.Comments) {
		line := strings.LastIndexByte(text[:span.From], '\n') + 1
		c := comment{Span: span, text: strings.TrimRight(text[span.From:span.To], " \t"), code: strings.TrimSpace(text[line:span.From]), subset: -1}
		if mark, _ := utf8.DecodeRuneInString(c.text); mark != '!' || !pairTest.MatchString(c.text) {
			c.text = strings.TrimLeft(c.text, string(mark))
		}
		c.opens = i == 0 || !touch(f.Comments[i-1].To, span.From)
		if i+1 < len(comments) && !comments[i+1].opens && c.code == "" {
			c.isHeading = !isWordless(c.text) && len(strings.Fields(c.text)) <= mostHeadingWords && ruler.MatchString(comments[i+1].text)
			c.subset = comments[i+1].subset
		}
		for k, s := range f.Subsets {
			if s.From < span.From && line < s.To || span.To <= s.From && c.code == "" && touch(span.To, s.From) {
				c.subset = k
			}
		}
		comments[i] = c
	}
	return comments
}

func (r *recoverer) commentsIn(from, to int) []comment {
	first, _ := slices.BinarySearchFunc(r.comments, from, func(c comment, offset int) int { return c.From - offset })
	end, _ := slices.BinarySearchFunc(r.comments, to, func(c comment, offset int) int { return c.From - offset })
	return r.comments[first:max(first, end)]
}

// line returns a comment as one of a grammar, with what it is about if that stood on its line. It is empty for a pair test or a ruler.
func (c comment) line() string {
	text := strings.TrimPrefix(c.text, " ")
	switch row := rowLabel.FindStringSubmatch(c.code); {
	case pairTest.MatchString(c.text) || ruler.MatchString(c.text) || text == "":
		return ""
	case row != nil:
		text = "In state " + row[1] + ": " + text
	case c.code != "" && c.subset < 0 && !strings.HasPrefix(c.code, "RULE"):
		text = strings.Join(strings.Fields(c.code), " ") + "  " + text
	}
	return "! " + text + "\n"
}

// remarks returns the comments in a range as paragraphs, but for those of subsets.
func (r *recoverer) remarks(from, to int) string {
	var text strings.Builder
	for _, c := range r.commentsIn(from, to) {
		if c.opens {
			text.WriteString("\n")
		}
		if c.subset < 0 {
			text.WriteString(c.line())
		}
	}
	return text.String()
}

// withRemarks returns the statement of the subset at an index after its comments.
func (r *recoverer) withRemarks(index int, set string) (text string) {
	for _, c := range r.comments {
		if c.subset == index {
			text += c.line()
		}
	}
	return text + set + "\n\n"
}

// pairTests returns those among the comments in a range, as a paragraph of their own.
// One with a test goes with the statement before it, and would take the comments of the next rule along.
func (r *recoverer) pairTests(from, to int) (text string) {
	for _, c := range r.commentsIn(from, to) {
		if pairTest.MatchString(c.text) {
			text += strings.TrimSpace(c.text) + "\n"
		}
	}
	if text != "" {
		text += "\n"
	}
	return text
}

// before returns where the text starts that leads up to a table, or that follows the last.
func (r *recoverer) before(index int) int {
	if index == 0 {
		return r.FirstPart()
	}
	end := r.Tables[index-1].To
	if next := r.commentsIn(end, len(r.Source.Text())); len(next) > 0 && !strings.Contains(r.Source.Text()[end:next[0].From], "\n") {
		return next[0].To
	}
	return end
}

// opening returns where the comments on a table start: at the last heading since the table before it, if there is one.
func (r *recoverer) opening(index int) int {
	for _, c := range slices.Backward(r.commentsIn(r.before(index), r.Tables[index].From)) {
		if c.isHeading {
			return c.From
		}
	}
	return r.before(index)
}

// strayRemarks returns the comments on some tables that no rule takes: those that a heading parts from their table, and all of one without rules.
func (r *recoverer) strayRemarks(from, to int, hasRules func(index int) bool) (text string) {
	for index := from; index < to; index++ {
		end := r.before(index + 1)
		if hasRules(index) {
			end = r.opening(index)
		}
		text += r.remarks(r.before(index), end)
	}
	return text
}

// introduction returns the comments that stand before a table or in it, but for headings, and its name.
func (r *recoverer) introduction(index int) (text string) {
	for _, c := range r.commentsIn(r.opening(index), r.before(index+1)) {
		if !c.isHeading && c.subset < 0 {
			text += c.line()
		}
	}
	if name := r.Tables[index].Origin.Name; name != r.title(index) {
		text += "! Its table is named: " + name + "\n"
	}
	return text
}
