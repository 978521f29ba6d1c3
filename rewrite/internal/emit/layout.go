package emit

import (
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

const (
	lineWidth = 100
	indent    = "    "
	// soft is a space at which a line may break. No symbol holds a line end, but some hold spaces.
	soft = "\n"
)

// columns ignores the locale, so that a script is the same on every machine.
var columns = &runewidth.Condition{StrictEmojiNeutral: true}

func flat(text string) string { return strings.ReplaceAll(text, soft, " ") }

func width(text string) int { return columns.StringWidth(flat(text)) }

// wrap fills lines with text, the first after a prefix and the others indented further.
// It breaks as far outside brackets as it can.
func wrap(prefix, further, text string) (lines []string) {
	words := strings.Split(text, soft)
	depths := make([]int, len(words)+1)
	for i, word := range words {
		depths[i+1] = depths[i] + nesting(word)
	}
	hanging := strings.Repeat(" ", len(prefix)) + further
	for from := 0; from < len(words); prefix = hanging {
		to, used, best := from+1, len(prefix)+width(words[from]), from+1
		for ; to < len(words) && used+1+width(words[to]) <= lineWidth; to++ {
			if used += 1 + width(words[to]); used < lineWidth/2 || depths[to+1] <= depths[best] {
				best = to + 1
			}
		}
		// A few characters are better past the margin than alone on a line.
		const stub = 6
		if width(strings.Join(words[to:], " ")) <= stub {
			best = len(words)
		}
		lines, from = append(lines, prefix+strings.TrimRight(strings.Join(words[from:best], " "), " ")), best
	}
	return lines
}

// nesting returns how many more brackets a word opens than it closes.
func nesting(word string) (depth int) {
	escaped, quoted := false, false
	for _, c := range word {
		switch {
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '%':
			escaped = true
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
		}
	}
	return depth
}

// A row is a line of a statement, before wrapping. Its lead is an operator, or padding that lines it up with others.
type row struct {
	lead, text string
	// comment, unless empty, is a line that precedes the row.
	comment string
	// padded rows stay on lines of their own.
	padded bool
}

// define lays out a statement: on one line if it is short, and else in brackets with a line for each row.
func define(name string, rows ...row) string {
	var parts []string
	for _, r := range rows {
		parts = append(parts, strings.TrimLeft(r.lead+flat(r.text), " "))
	}
	const mostRowsInLine = 2
	if line := "define " + name + " " + strings.Join(parts, " ") + " ;"; len(rows) <= mostRowsInLine && !rows[0].padded && width(line) <= lineWidth {
		return line
	}
	lines := []string{"define " + name + " ["}
	for _, r := range rows {
		if r.comment != "" {
			lines = append(lines, indent+r.comment)
		}
		// A list that is the whole statement needs no hanging indent to hold it together.
		hanging := indent
		if len(rows) == 1 {
			hanging = ""
		}
		lines = append(lines, wrap(indent+r.lead, hanging, r.text)...)
	}
	return strings.Join(append(lines, "] ;"), "\n")
}

// aligned joins each pair of cells into a row, with the second cells in one column if the first ones are short.
func aligned(cells [][2]string) (rows []row) {
	const widestColumn = 28
	column := 0
	for _, pair := range cells {
		if width(pair[0]) <= widestColumn {
			column = max(column, width(pair[0]))
		}
	}
	for _, pair := range cells {
		rows = append(rows, row{text: pair[0] + strings.Repeat(" ", max(column-width(pair[0]), 0)) + soft + pair[1], padded: true})
	}
	return rows
}

// separated ends every row but the last with a separator.
func separated(rows []row, separator string) []row {
	for i := range max(len(rows)-1, 0) {
		rows[i].text += separator
	}
	return rows
}

// Remark wraps prose as a comment.
func Remark(text string) string {
	lines := []string{"#"}
	for _, word := range strings.Split(text, " ") {
		if last := lines[len(lines)-1]; width(last)+1+width(word) > lineWidth && last != "#" {
			lines = append(lines, "#")
		}
		lines[len(lines)-1] += " " + word
	}
	return strings.Join(lines, "\n")
}

// Size counts the characters of a script that this package wrote, comments and white space aside.
func Size(text string) (size int) {
	for line := range strings.Lines(text) {
		if code, _, _ := strings.Cut(line, "  # "); !strings.HasPrefix(strings.TrimLeft(line, " "), "#") {
			size += utf8.RuneCountInString(strings.Join(strings.Fields(code), ""))
		}
	}
	return size
}
