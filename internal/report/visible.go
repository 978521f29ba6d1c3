package report

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"golang.org/x/text/unicode/bidi"
)

// Visible spells out, as Go would, each character that could break a line, drive
// a terminal, reorder its neighbours or make XML invalid. Joiners are kept, since
// some scripts need them.
func Visible(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, isDisruptive) {
		return text
	}
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || isDisruptive(r) {
			quoted := fmt.Sprintf("%+q", text[:size])
			out.WriteString(quoted[1 : len(quoted)-1])
		} else {
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

func isDisruptive(r rune) bool {
	const arabicLetterMark = 0x61C // the lowest in these tables, so that Latin and Cyrillic need no search
	return unicode.IsControl(r) ||
		r >= arabicLetterMark && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point)
}

const tabStop = 8

// visibleLine is [Visible] for a line of source, whose tabs are layout.
func visibleLine(line string) string {
	var out strings.Builder
	for i, part := range strings.Split(line, "\t") {
		if i > 0 {
			out.WriteString(strings.Repeat(" ", tabStop-width(out.String())%tabStop))
		}
		out.WriteString(Visible(part))
	}
	return out.String()
}

// width measures as tablewriter does, so that tables and the lines around them agree.
func width(text string) int { return twwidth.Width(text) }

func pad(text string, columns int) string {
	return text + strings.Repeat(" ", max(0, columns-width(text)))
}

// keepOrder ends right-to-left text with a left-to-right mark. Without it, a
// display would run neighbouring cells together and show them in reverse.
func keepOrder(cell string) string {
	if strings.ContainsFunc(cell, isRightToLeft) {
		return cell + "\u200e"
	}
	return cell
}

func isRightToLeft(r rune) bool {
	properties, _ := bidi.LookupRune(r)
	return properties.Class() == bidi.R || properties.Class() == bidi.AL
}

// visibleSymbol is [Visible] for a symbol that stands alone, where a space would
// vanish and a combining mark would settle on its neighbour.
func visibleSymbol(symbol string) string {
	symbol = strings.ReplaceAll(Visible(symbol), " ", "␣")
	if first, _ := utf8.DecodeRuneInString(symbol); unicode.IsMark(first) {
		return "◌" + symbol
	}
	return symbol
}
