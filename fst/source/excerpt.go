package source

import (
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

const (
	// An excerpt shows at most so many characters before its caret, and in all.
	excerptBefore, excerptLength = 60, 100
	tabWidth                     = 8
)

// widths ignores the locale, so that a message is the same everywhere.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

// excerpt returns the part of line round a column, and under it a caret.
func excerpt(line string, column int) string {
	caret, first := max(column-1, 0), 0
	if len(line) > excerptLength && caret > excerptBefore && len([]rune(line)) > excerptLength {
		first = caret - excerptBefore
	}
	var shown strings.Builder
	if first > 0 {
		shown.WriteString("...")
	}
	indent, index := -1, -1
	for _, r := range line {
		if index++; index < first {
			continue
		}
		if index == caret {
			indent = widths.StringWidth(shown.String())
		}
		if index == first+excerptLength {
			shown.WriteString("...")
			break
		}
		if r == '\t' {
			shown.WriteString(strings.Repeat(" ", tabWidth-widths.StringWidth(shown.String())%tabWidth))
		} else {
			shown.WriteRune(harmless(r))
		}
	}
	if indent < 0 {
		indent = widths.StringWidth(shown.String())
	}
	return shown.String() + "\n" + strings.Repeat(" ", indent) + "^"
}

// harmless replaces a character that would steer a terminal by one that shows.
func harmless(r rune) rune {
	const controlPictures = 0x2400
	switch {
	case r < ' ':
		return controlPictures + r
	case unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
		return unicode.ReplacementChar
	}
	return r
}
