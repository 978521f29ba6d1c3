package pairtest

import (
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	spaceName = "@_SPACE_@"
	tabName   = "@_TAB_@"
)

// namedSymbols are HFST's names for what is hard to write.
var namedSymbols = map[string]string{spaceName: " ", tabName: "\t", "@_COLON_@": ":", "@_EPSILON_SYMBOL_@": sparse.Epsilon}

// symbolFor returns the symbol that text, which has no escapes left, stands for.
func symbolFor(text string, zeroIsDigit bool) string {
	if symbol, named := namedSymbols[text]; named {
		return symbol
	}
	if text == "0" && !zeroIsDigit {
		return sparse.Epsilon
	}
	return text
}

// pairString reads `a b:c d:0` as hfst-pair-test does: all that stands between spaces and colons
// is one symbol, a colon joins the two beside it, and a backslash escapes. % is a symbol.
func (p *parser) pairString(test span, negative bool) {
	var pairs []sparse.Pair
	colon, canJoin := -1, false // the offset of a colon that awaits its lower symbol
	warned := p.warnedOfFile
	for rest := test; rest.text != ""; rest = rest.indented() {
		if rest.text[0] == ':' {
			if !canJoin {
				p.strayColon(rest.offset)
				return
			}
			colon, canJoin, rest = rest.offset, false, rest.from(1)
			continue
		}
		text, size := unescapedRun(rest.text)
		if text == "" {
			p.fail(rest.offset, `this \ has nothing to escape`, `write \\ for the character`)
			return
		}
		if !warned && len(p.splitter.Split(text)) > 1 {
			p.warn(rest.offset, text+" is read as one symbol, which the rules do not have",
				"put spaces between symbols; a test of two lines, upper and lower, starts each with !!€ or !!$")
			warned = true
		}
		rest = rest.from(size).indented()
		isSide := colon >= 0 || strings.HasPrefix(rest.text, ":")
		if symbol := symbolFor(text, size > len(text) && (isSide || p.hasDigit)); colon >= 0 {
			pairs[len(pairs)-1].Lower, colon = symbol, -1
		} else {
			pairs, canJoin = append(pairs, sparse.Same(symbol)), true
		}
	}
	if colon >= 0 {
		p.strayColon(colon)
		return
	}
	p.add(test.trimmed(), pairs, negative)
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
		case "\t":
			return tabName
		}
		return escapes.Replace(symbol)
	}
	texts := make([]string, len(pairs))
	for i, pair := range pairs {
		// To hfst-pair-test, \0 is the digit only beside a colon.
		if texts[i] = side(pair.Upper); pair.Upper != pair.Lower || pair.Upper == "0" {
			texts[i] += ":" + side(pair.Lower)
		}
	}
	text := strings.Join(texts, " ")
	if last := len(pairs) - 1; last >= 0 && pairs[last].Lower == " " {
		return strings.TrimSuffix(text, `\ `) + spaceName // editors drop a space at the end of a line
	}
	return text
}

func (p *parser) strayColon(offset int) {
	p.fail(offset, "this colon does not stand between two symbols", `write 0 for the empty string, and \: for the character`)
}

// unescapedRun returns what precedes the first colon or white space that is not escaped, and its size as written.
func unescapedRun(text string) (run string, size int) {
	var plain strings.Builder
	for ; size < len(text) && strings.IndexByte(" \t:", text[size]) < 0; size++ {
		if text[size] == '\\' {
			if size++; size == len(text) {
				break
			}
		}
		plain.WriteByte(text[size])
	}
	return plain.String(), size
}
