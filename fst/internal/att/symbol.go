// Package att reads and writes transducers as AT&T text, the format that HFST
// and foma exchange, and draws them for Graphviz.
package att

import (
	"fmt"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const epsilon = "@0@"

var (
	// HFST splits a line at any white space, so it needs these spellings. A colon needs none.
	spelling   = strings.NewReplacer(" ", "@_SPACE_@", "\t", "@_TAB_@")
	unspelling = strings.NewReplacer("@_SPACE_@", " ", "@_TAB_@", "\t", "@_COLON_@", ":")
)

func unspell(field string) string {
	if field == epsilon || field == "@_EPSILON_SYMBOL_@" {
		return sparse.Epsilon
	}
	if !strings.Contains(field, "@_") {
		return field
	}
	return unspelling.Replace(field)
}

// spell returns the field for symbol, or an error if readers would take it for another.
func spell(symbol string) (string, error) {
	if symbol == sparse.Epsilon {
		return epsilon, nil
	}
	field := spelling.Replace(symbol)
	if unspell(field) != symbol || strings.ContainsAny(symbol, "\n\r\x00") {
		return "", fmt.Errorf("the symbol %q cannot be written as AT&T text, where it would be read as something else", symbol)
	}
	return field, nil
}
