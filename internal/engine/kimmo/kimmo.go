// Package kimmo reads the rule files of PC-KIMMO, whose rules are state tables, and gives them the meaning that pckimmo does.
//
// Read returns a File with an automaton for each table. A table's name often quotes the
// rule that it was made from; File.QuotedRule puts that into the notation of hfst-twolc.
package kimmo

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

const (
	// MaxSymbols is the limit that pckimmo has on the alphabet.
	MaxSymbols = 255
	// MaxPairs caps the feasible pairs at what a two-level grammar can declare.
	MaxPairs = twolc.MaxPairs - 1
	// MaxSubsets caps the subsets, each of which is compared with every pair. Englex has 6.
	MaxSubsets = 1000
	// MaxTables caps the tables, each of which takes room for every pair. Englex has under 20.
	MaxTables = 1000
	// MaxColumns caps the columns of a table, which are compared with one another. Englex has 33.
	MaxColumns = 1000
)

// A File is a rule file and its meaning. It is immutable.
type File struct {
	Source *source.File
	// Symbols are the alphabet, by which words are split.
	Symbols []string
	// Subsets and Tables are in the order of the text. There is at least one table.
	Subsets []Subset
	Tables  []*Table
	// Pairs are the feasible pairs but the boundary's, in order of declaration. Their indexes are the letters of all automata.
	Pairs []sparse.Pair
	// Bounded means that the boundary is a feasible pair too, and so is fed to each table before and after a word.
	Bounded bool
	// Declarations has the offset that first declares each letter, Boundary included if Bounded.
	Declarations map[int]int
	// Comments each run from the comment character to the end of its line. What follows END is not among them.
	Comments []syntax.Span
	// AlphabetAt is where the symbols are listed or, if they are not, where the first subset or table starts.
	AlphabetAt int
	// End is the offset of END, or where reading stopped without one.
	End      int
	Warnings []source.Diagnostic

	// heads has the meaning of each symbol, subset and special character.
	heads map[string]Head
}

// Boundary returns the letter of the boundary, which follows the pairs.
func (f *File) Boundary() int { return len(f.Pairs) }

// FirstPart returns where the first subset or table starts.
func (f *File) FirstPart() int {
	if len(f.Subsets) > 0 {
		return min(f.Subsets[0].From, f.Tables[0].From)
	}
	return f.Tables[0].From
}

// Size counts the characters up to the end of the last table, comments and white space aside.
func (f *File) Size() int {
	end := f.Tables[len(f.Tables)-1].To
	return twolc.SizeOf(f.Source.Text()[:end], slices.DeleteFunc(slices.Clone(f.Comments), func(c syntax.Span) bool { return c.To > end }))
}

// A Subset is a named list of symbols, in which the empty string stands for NULL.
type Subset struct {
	Name    string
	Members []string
	syntax.Span
}

// A Table is one RULE.
type Table struct {
	// Origin has the name, without its delimiters, and the position of the keyword.
	Origin cascade.Rule
	// Span runs from the keyword to the last target.
	syntax.Span
	Columns []Column
	// Rows has state 1, the start, at index 0.
	Rows []Row
	// Written is the minimal automaton of the table as it stands. It has arcs for File.Boundary only if File.Bounded.
	Written *dfa.DFA
	// Word is the minimal automaton of the words that the table allows, without their boundaries.
	Word *dfa.DFA
}

// A Row is a state.
type Row struct {
	Final bool
	// Targets has a state's number for each column, or 0 to reject.
	Targets []int32
}

// A Column is two heads, and the letters that they stand for.
type Column struct {
	Upper, Lower Head
	// Offset is that of the upper head.
	Offset int
	// Covers are the letters that fit both heads, and Takes those of them that no other column wins.
	Covers, Takes dfa.Set
}

// String writes the heads as a pair.
func (c Column) String() string { return c.Upper.Text + ":" + c.Lower.Text }

// A Head is one side of a column.
type Head struct {
	Kind HeadKind
	// Text is the head as it is written.
	Text string
}

// A HeadKind says what a head stands for.
type HeadKind byte

// The kinds of head.
const (
	SymbolHead HeadKind = iota
	SubsetHead
	NullHead
	AnyHead
	BoundaryHead
)

// isSingle reports whether h is a symbol or NULL, as both sides of a feasible pair are.
func (h Head) isSingle() bool { return h.Kind == SymbolHead || h.Kind == NullHead }

// symbol returns what a single head is in a pair.
func (h Head) symbol() string {
	if h.Kind == NullHead {
		return sparse.Epsilon
	}
	return h.Text
}

// Read parses a file and makes its automata. A fault in the file is [source.Errors].
func Read(b *budget.Budget, file *source.File) (*File, error) {
	f, err := parse(file)
	if err != nil {
		return nil, err
	}
	f.compile(b)
	if err := b.Err(); err != nil {
		return nil, err
	}
	return f, nil
}
