package cascade

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Splitter cuts words into symbols by longest match. A character that starts no symbol is one by itself.
type Splitter struct {
	// long has the symbols of several characters by their first two bytes, the longest first.
	long   map[[2]byte][]string
	starts [256]bool
}

// NewSplitter returns a splitter for the given symbols.
func NewSplitter(symbols []string) *Splitter {
	s := &Splitter{long: map[[2]byte][]string{}}
	for _, symbol := range slices.SortedStableFunc(slices.Values(symbols), func(x, y string) int { return len(y) - len(x) }) {
		if utf8.RuneCountInString(symbol) > 1 {
			key := [2]byte{symbol[0], symbol[1]}
			s.long[key], s.starts[symbol[0]] = append(s.long[key], symbol), true
		}
	}
	return s
}

// Split returns the symbols of word.
func (s *Splitter) Split(word string) []string { return s.appendSplit(nil, word) }

func (s *Splitter) appendSplit(symbols []string, word string) []string {
	for word != "" {
		_, size := utf8.DecodeRuneInString(word)
		if s.starts[word[0]] && len(word) > size {
			for _, symbol := range s.long[[2]byte{word[0], word[1]}] {
				if strings.HasPrefix(word, symbol) {
					size = len(symbol)
					break
				}
			}
		}
		symbols, word = append(symbols, word[:size]), word[size:]
	}
	return symbols
}

// withoutSeparators drops each space that stands beside a symbol of several characters, as in "finir SubjP PL".
func withoutSeparators(symbols []string) (kept []string) {
	isLong := func(at int) bool { return at >= 0 && at < len(symbols) && utf8.RuneCountInString(symbols[at]) > 1 }
	for at, symbol := range symbols {
		if symbol != " " || !isLong(at-1) && !isLong(at+1) {
			kept = append(kept, symbol)
		}
	}
	return kept
}

// Splitter returns what cuts the inputs of r into symbols.
func (r *Cascade) Splitter() *Splitter { return NewSplitter(r.Inputs()) }
