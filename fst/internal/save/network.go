// Package save writes transducers in the binary formats of HFST and foma.
package save

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Network is a transducer to be saved.
type Network struct {
	sparse.Weighted
	Name string
	// Known are the symbols that its wild arcs do not stand for.
	Known []string
}

// special are the symbols that both peers number 0, 1 and 2.
var special = []string{"@_EPSILON_SYMBOL_@", sparse.Unknown, sparse.Identity}

// alphabet returns the symbols by number, and the two numbers of each letter plus one, so that Free comes first.
// The others follow the special ones in the order of their bytes, which foma relies on.
func (n Network) alphabet() (symbols []string, labels [][2]int32, err error) {
	own := sparse.Fresh(special, slices.Concat(n.Known, sparse.SymbolsOf(n.Pairs)))
	slices.Sort(own)
	symbols = slices.Concat(special, own)
	numbers := map[string]int32{sparse.Epsilon: 0}
	for number, symbol := range symbols {
		if numbers[symbol] = int32(number); strings.ContainsRune(symbol, 0) {
			return nil, nil, fmt.Errorf("the symbol %q cannot be saved, since it has a NUL", symbol)
		}
	}
	labels = make([][2]int32, 1, 1+len(n.Pairs))
	for _, pair := range n.Pairs {
		labels = append(labels, [2]int32{numbers[pair.Upper], numbers[pair.Lower]})
	}
	return symbols, labels, nil
}
