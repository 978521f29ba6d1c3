package layout

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"golang.org/x/text/unicode/bidi"

	"github.com/twol2rx/twol2rx/fst/source"
)

const tabStop = 8

// visibleLine is [source.Visible] for a line of source, whose tabs are layout.
func visibleLine(line string) string {
	var out strings.Builder
	for i, part := range strings.Split(line, "\t") {
		if i > 0 {
			out.WriteString(strings.Repeat(" ", tabStop-width(out.String())%tabStop))
		}
		out.WriteString(source.Visible(part))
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

// visibleSymbol is [source.Visible] for a symbol that stands alone, where a space would
// vanish and a combining mark would settle on its neighbour.
func visibleSymbol(symbol string) string {
	symbol = strings.ReplaceAll(source.Visible(symbol), " ", "␣")
	if first, _ := utf8.DecodeRuneInString(symbol); unicode.IsMark(first) {
		return "◌" + symbol
	}
	return symbol
}
