// Package lexicon reads the words that rules are tried on: lexc, AT&T text or a word list.
package lexicon

import (
	"slices"
	"strings"
	"sync"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/att"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Regex compiles the xfst expression at f.Text()[from:to]. Wild pairs of the
// result stand for the symbols that none of its Pairs names, on an arc or not.
type Regex func(b *budget.Budget, f *source.File, from, to int) (*sparse.Graph, error)

// A Lexicon relates analyses, on the upper side, to the input of the rules, on
// the lower side. It is safe for concurrent use.
type Lexicon struct {
	Name string
	// Graph is minimal, and has flag diacritics as symbols, as hfst-lexc leaves them.
	Graph *sparse.Graph
	// Warnings are those of reading. The file has its own about decoding.
	Warnings []source.Diagnostic

	entries, words cached
}

// Read reads f as lexc, AT&T text or a word list, whichever it is. A fault of
// the file is returned as [source.Errors].
//
// split cuts a word of a word list into symbols; nil makes one of each character.
func Read(b *budget.Budget, f *source.File, regex Regex, split func(word string) []string) (*Lexicon, error) {
	var g *sparse.Graph
	var warnings []source.Diagnostic
	var err error
	switch text := f.Text(); {
	case isATT(text):
		g, err = readATT(b, f)
	case isLexc(text):
		g, warnings, err = readLexc(b, f, regex)
	default:
		g, warnings = readWordList(b, f, split)
	}
	if err != nil {
		return nil, err
	}
	if g = sparse.Minimize(b, g); b.Err() != nil {
		return nil, b.Err()
	}
	if g.IsEmpty() {
		// Everything would hold for all of its words, which proves nothing.
		return nil, append(source.Errors{f.Error(0, "the lexicon has no words", "")}, warnings...)
	}
	return &Lexicon{Name: f.Name(), Graph: g, Warnings: warnings}, nil
}

// IsWordList reports whether Read takes text for a word list, and so needs its split.
func IsWordList(text string) bool { return !isATT(text) && !isLexc(text) }

// isATT leaves out a column of numbers, which is a word list.
func isATT(text string) bool { return att.Is(text) && strings.ContainsAny(text, " \t") }

func readATT(b *budget.Budget, f *source.File) (*sparse.Graph, error) {
	graphs, err := att.Read(b, f)
	if err != nil {
		return nil, err
	}
	if len(graphs) > 1 {
		second := strings.Index("\n"+f.Text(), "\n--")
		return nil, source.Errors{f.Error(max(second, 0), "a lexicon must be one transducer, and here another begins",
			"is this a file of rules?")}
	}
	return graphs[0], nil
}

// Entries returns the paths whose flag diacritics agree, without the flags. It is minimal.
func (l *Lexicon) Entries(b *budget.Budget) *sparse.Graph {
	return l.entries.get(b, func() *sparse.Graph {
		if len(l.Flags()) == 0 {
			return l.Graph
		}
		return sparse.Minimize(b, obeyFlags(b, l.Graph))
	})
}

// Words returns the minimal acceptor of the lower side of Entries. Its pairs all copy.
func (l *Lexicon) Words(b *budget.Budget) *sparse.Graph {
	return l.words.get(b, func() *sparse.Graph {
		return sparse.Minimize(b, l.Entries(b).Relabel(func(p sparse.Pair) sparse.Pair {
			return sparse.Same(sparse.AsInput(p.Lower))
		}))
	})
}

// InputSymbols returns the symbols that rules must know to read Words: those
// on its arcs or, if it has wild arcs, all of Symbols.
func (l *Lexicon) InputSymbols(b *budget.Budget) []string {
	pairs := l.Words(b).Pairs
	if slices.Contains(pairs, sparse.Same(sparse.Identity)) {
		return l.Symbols()
	}
	return symbolsOf(pairs)
}

// WordsOver returns Words, with arcs of their own for the given symbols where a wild arc covers them.
func (l *Lexicon) WordsOver(b *budget.Budget, symbols []string) *sparse.Graph {
	words := l.Words(b)
	if !slices.Contains(words.Pairs, sparse.Same(sparse.Identity)) {
		return words
	}
	return words.Knowing(l.Symbols(), symbols)
}

// Symbols returns, sorted, the symbols of both sides other than flag diacritics.
// A wild pair stands for any symbol that is not among them.
func (l *Lexicon) Symbols() []string { return slices.DeleteFunc(symbolsOf(l.Graph.Pairs), IsFlag) }

// Flags returns the flag diacritics, sorted.
func (l *Lexicon) Flags() []string {
	return slices.DeleteFunc(symbolsOf(l.Graph.Pairs), func(symbol string) bool { return !IsFlag(symbol) })
}

// symbolsOf returns, sorted, the symbols that pairs name.
func symbolsOf(pairs []sparse.Pair) []string {
	return slices.Sorted(slices.Values(sparse.SymbolsOf(pairs)))
}

// A cached graph is built once, unless the budget fails: a larger one may then try again.
type cached struct {
	lock  sync.Mutex
	graph *sparse.Graph
}

func (c *cached) get(b *budget.Budget, build func() *sparse.Graph) *sparse.Graph {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.graph == nil {
		g := build()
		if b.Err() != nil {
			return sparse.Empty()
		}
		c.graph = g
	}
	return c.graph
}

// A Handle hides a lexicon from the users of the public packages.
type Handle struct{ lexicon *Lexicon }

// Wrap returns the handle of l.
func Wrap(l *Lexicon) *Handle { return &Handle{l} }

// Open returns the lexicon of a handle, or nil for a nil handle.
func Open(h *Handle) *Lexicon {
	if h == nil {
		return nil
	}
	return h.lexicon
}
