package lexc

import (
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// ReadWords takes the first column of each line, so that a table of words
// and their outputs serves as it is.
func ReadWords(b *budget.Budget, f *source.File, split func(string) []string) (_ *sparse.Graph, warnings []source.Diagnostic) {
	n := newNetwork()
	root := n.class()
	offset := 0
	var symbols []int32
	for line := range strings.Lines(f.Text()) {
		word, _, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		if warnings == nil && looksLikeEntry(word) {
			warnings = append(warnings, f.Warning(offset, "this line is taken as one word, since the file has no LEXICON and so is a word list",
				"a lexc file starts its entries with `LEXICON Root`"))
		}
		if offset += len(line); word == "" {
			continue
		}
		symbols = symbols[:0]
		for _, symbol := range split(word) {
			symbols = append(symbols, n.symbols.number(symbol))
		}
		if n.add(root, symbols, symbols, endOfWord); !n.fits(b, 0) {
			break
		}
	}
	return n.graph(b, root), append(warnings, paddedWord(f)...)
}

func looksLikeEntry(word string) bool {
	return strings.HasSuffix(word, " ;") || strings.HasSuffix(word, " #;") || strings.Contains(word, " ; !")
}

// paddedWord warns of the first word of a list that ends in a space. Nobody
// sees that space, yet it keeps the rules for the end of a word from firing.
func paddedWord(file *source.File) []source.Diagnostic {
	offset := 0
	for line := range strings.Lines(file.Text()) {
		if word, _, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t"); strings.HasSuffix(word, " ") {
			return []source.Diagnostic{file.Warning(offset+len(word)-1, "this word ends in a space, which counts as a symbol", "")}
		}
		offset += len(line)
	}
	return nil
}
