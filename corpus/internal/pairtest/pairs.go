package pairtest

import (
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// pairString reads `a b:c d:0` as hfst-pair-test does: spaces only part symbols,
// a colon joins the two beside it, and a backslash escapes. % is a symbol.
func (p *parser) pairString(test span, negative bool) {
	var pairs []sparse.Pair
	colon, canJoin := -1, false // the offset of a colon that awaits its lower symbol
	for rest := test; rest.text != ""; {
		end := endOfRun(rest.text)
		if rest.text[0] == ':' {
			if !canJoin {
				p.strayColon(rest.offset)
				return
			}
			colon, canJoin = rest.offset, false
		}
		for _, symbol := range p.symbols(rest.text[:end], '\\') {
			if colon >= 0 {
				pairs[len(pairs)-1].Lower, colon = symbol, -1
			} else {
				pairs, canJoin = append(pairs, sparse.Same(symbol)), true
			}
		}
		rest = rest.from(max(end, 1))
	}
	if colon >= 0 {
		p.strayColon(colon)
		return
	}
	p.suite.Tests = append(p.suite.Tests, Test{p.file.Position(test.offset), test.text, pairs, negative})
}

// Write returns the text that pairString reads as the given pairs.
func Write(pairs []sparse.Pair) string {
	escapes := strings.NewReplacer(`\`, `\\`, ":", `\:`, " ", `\ `, "\t", "\\\t")
	side := func(symbol string) string {
		switch symbol {
		case sparse.Epsilon:
			return "0"
		case "0":
			return `\0`
		}
		return escapes.Replace(symbol)
	}
	texts := make([]string, len(pairs))
	for i, pair := range pairs {
		if texts[i] = side(pair.Upper); pair.Upper != pair.Lower {
			texts[i] += ":" + side(pair.Lower)
		}
	}
	text := strings.Join(texts, " ")
	if text == "" || strings.HasSuffix(text, " ") {
		text += " 0" // the empty pair, since a test may be neither empty nor end in a space
	}
	return text
}

func (p *parser) strayColon(offset int) {
	p.fail(offset, "this colon does not stand between two symbols", `write 0 for the empty string, and \: for the character`)
}

// endOfRun returns the offset of the first colon or white space that is not escaped.
func endOfRun(text string) int {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case ' ', '\t', ':':
			return i
		}
	}
	return len(text)
}

// symbols splits text once its escapes are removed. A 0 that is neither escaped
// nor part of a longer symbol is the empty string.
func (p *parser) symbols(text string, escape byte) (symbols []string) {
	if text == "" {
		return nil
	}
	var plain strings.Builder
	escaped := map[int]bool{}
	for i := 0; i < len(text); i++ {
		if text[i] == escape && i+1 < len(text) {
			i++
			escaped[plain.Len()] = true
		}
		plain.WriteByte(text[i])
	}
	at := 0
	for _, symbol := range p.split(plain.String()) {
		size := len(symbol)
		if symbol == "0" && !escaped[at] {
			symbol = sparse.Epsilon
		}
		symbols, at = append(symbols, symbol), at+size
	}
	return symbols
}
