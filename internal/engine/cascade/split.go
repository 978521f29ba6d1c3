package cascade

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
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

// IsLong reports whether a symbol has several characters, and so bears on how words are split.
func IsLong(symbol string) bool { return utf8.RuneCountInString(symbol) > 1 }

// Swallowers returns the symbols that r knows and never reads, though it reads the pieces that their text falls into.
// foma splits words by all symbols, so it finds such a one in a word and gives no output.
func (r *Cascade) Swallowers() (swallowers []string) {
	inputs := r.Inputs()
	splitter, isInput, isKnown := NewSplitter(inputs), SetOf(inputs), SetOf(r.Symbols)
	isUnread := func(piece string) bool {
		c, _ := utf8.DecodeRuneInString(piece)
		return !isInput[piece] && (isKnown[piece] || !unicode.IsLetter(c) || !r.IsOpen())
	}
	for _, symbol := range sparse.Fresh(inputs, r.Genuine()) {
		if IsLong(symbol) && !flags.Is(symbol) && !slices.ContainsFunc(splitter.Split(symbol), isUnread) {
			swallowers = append(swallowers, symbol)
		}
	}
	return swallowers
}

// Overlaps returns the texts in which x and y share characters, and neither holds the other.
func Overlaps(x, y string) (texts []string) {
	for _, order := range [][2]string{{x, y}, {y, x}} {
		for at := range order[0] {
			if rest, ok := strings.CutPrefix(order[1], order[0][at:]); ok && at > 0 && rest != "" {
				texts = append(texts, order[0]+rest)
			}
		}
	}
	return texts
}

// Characters returns the minimal graph that copies the lower strings of g, character by character.
func Characters(b *budget.Budget, g *sparse.Graph) *sparse.Graph {
	var spelled sparse.Builder
	for range g.States() - 1 {
		spelled.State()
	}
	for state := range int32(g.States()) {
		for _, arc := range g.Arcs(state) {
			at := state
			for _, c := range sparse.Shown(g.Pair(arc)).Lower {
				next := spelled.State()
				spelled.PairArc(at, sparse.Same(string(c)), next)
				at = next
			}
			spelled.Arc(at, sparse.Free, arc.Target)
		}
		if g.Final(state) {
			spelled.Accept(state)
		}
	}
	return sparse.Minimize(b, spelled.Graph())
}

// Spellings returns what the first stage of r makes of each symbol, if that is the same in every context. Otherwise it returns nil.
func (r *Cascade) Spellings(b *budget.Budget) map[string][]string {
	const mostStates = 1000 // a stage that only spells has one for each letter that it adds
	b = b.Attempt(mostStates)
	g := r.With(r.Stages[:1]).Unmarked().Graph(b)
	if b.Err() != nil || !g.Final(0) {
		return nil
	}
	spellings := map[string][]string{}
	for _, arc := range g.Arcs(0) {
		path := []sparse.Pair{g.Pair(arc)}
		for arc.Target != 0 {
			if g.Final(arc.Target) || len(g.Arcs(arc.Target)) != 1 {
				return nil
			}
			arc = g.Arcs(arc.Target)[0]
			path = append(path, g.Pair(arc))
		}
		read := sparse.Uppers(path)
		if len(read) != 1 {
			return nil
		}
		if _, again := spellings[read[0]]; again {
			return nil
		}
		spellings[read[0]] = sparse.Lowers(path)
	}
	return spellings
}
