package pairtest

import (
	"fmt"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// half takes one line of a test of two. As in hfst-pair-test -X, positive and negative lines may alternate.
func (p *parser) half(line span, negative bool) {
	first, awaited := p.uppers[negative]
	if !awaited {
		p.uppers[negative] = line
		return
	}
	delete(p.uppers, negative)
	upper, ok := p.side(first)
	if !ok {
		return
	}
	lower, ok := p.side(line)
	if !ok {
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
	p.add(span{first.text + " : " + line.text, first.offset}, pairs, negative)
}

// side splits a line by longest match, once its escapes are removed.
func (p *parser) side(line span) (symbols []string, ok bool) {
	var plain strings.Builder
	escaped := map[int]bool{}
	for i := 0; i < len(line.text); i++ {
		switch line.text[i] {
		case ':':
			p.fail(line.offset+i, "a test of two lines has no pairs, so this colon must be escaped", "write %: for the character")
			return nil, false
		case '%', '\\':
			i++
			escaped[plain.Len()] = true
		}
		if i < len(line.text) {
			plain.WriteByte(line.text[i])
		}
	}
	at := 0
	for _, text := range p.splitter.Split(plain.String()) {
		symbols, at = append(symbols, symbolFor(text, escaped[at] && p.hasDigit)), at+len(text)
	}
	return symbols, true
}
