package att

import (
	"strings"
	"unicode"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// greekEpsilon is how lt-print writes the empty string. For HFST and foma it is a letter.
const greekEpsilon = "ε"

// settleEpsilon makes ε the empty string if lt-print wrote the file, which alone ends each arc with a tab.
func (read *File) settleEpsilon(f *source.File) {
	text := f.Text()
	if !strings.Contains(text, "\t"+greekEpsilon) || strings.Contains(text, epsilon) || strings.Contains(text, "@_EPSILON_SYMBOL_@") {
		return
	}
	if !strings.Contains(text, "\t\n") {
		if !strings.ContainsFunc(text, func(c rune) bool { return unicode.Is(unicode.Greek, c) && string(c) != greekEpsilon }) {
			read.Assumed = append(read.Assumed, "ε in "+f.Name()+" is a letter, as for HFST, and not the empty string, as for lttoolbox")
		}
		return
	}
	emptied := func(symbol string) string {
		if symbol == greekEpsilon {
			return sparse.Epsilon
		}
		return symbol
	}
	for i, g := range read.Graphs {
		read.Graphs[i] = g.Relabel(func(p sparse.Pair) sparse.Pair { return sparse.Pair{Upper: emptied(p.Upper), Lower: emptied(p.Lower)} })
	}
}
