package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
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
