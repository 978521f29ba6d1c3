// Package syntax parses two-level grammars into trees that keep every position and comment.
//
// A tree is the grammar as it is written: names are not looked up, and variables
// not expanded. Most programs want package twolevel, which gives it its meaning.
package syntax

import "github.com/twol2rx/twol2rx/fst/source"

// A Tree is a grammar as it is written. Each list is in the order of the text.
type Tree struct {
	File *source.File
	// HasAlphabet is false for rules that stand alone, as in a paper.
	HasAlphabet bool
	// Alphabet has the declared pairs. The Op of each is [Pair].
	Alphabet    []*Expr
	Diacritics  []Symbol
	Sets        []Set
	Definitions []Definition
	Rules       []*Rule
	// Comments each run from an exclamation mark to the end of its line.
	Comments []Span
}

// Text returns a part of the grammar's text.
func (t *Tree) Text(span Span) string { return t.File.Text()[span.From:span.To] }

// A Span is a range of byte offsets into the text. [source.File.Position] turns an offset into a line and a column.
type Span struct{ From, To int }

// A SymbolKind tells ordinary symbols from those with a meaning of their own.
type SymbolKind byte

const (
	// Plain is a symbol, or the name of a set, a definition or a variable.
	Plain SymbolKind = iota
	// Zero is 0, the empty string.
	Zero
	// Any is a question mark, or a side of a pair left empty.
	Any
	// Hash is a bare #, which in a context is the edge or the symbol.
	Hash
	// Edge is .#., the edge of the word.
	Edge
)

// A Symbol is a symbol or a name, without its escapes. The text of [Zero] and [Any] is empty.
type Symbol struct {
	Text   string
	Kind   SymbolKind
	Offset int
}

// An Op is the kind of an expression, spelled as its operator.
type Op string

// The kinds of expression. Concat, Union, Intersect and Minus have any number of
// arguments, Ignore has two, Pair none, and the others one.
const (
	Pair         Op = ""
	Concat       Op = " "
	Union        Op = "|"
	Intersect    Op = "&"
	Minus        Op = "-"
	Ignore       Op = "/"
	Option       Op = "("
	Star         Op = "*"
	Plus         Op = "+"
	Repeat       Op = "^"
	Complement   Op = "~"
	OtherPair    Op = `\`
	Contains     Op = "$"
	ContainsOnce Op = "$."
)

// An Expr is a regular expression over pairs. The empty string is a [Concat] of nothing.
type Expr struct {
	Op Op
	// Upper and Lower are the sides of a [Pair].
	Upper, Lower Symbol
	// Colon is false for a bare symbol or name, whose sides are then the same.
	Colon bool
	Args  []*Expr
	// Min and Max are the counts of a [Repeat]. Max is -1 for ^>n, which has no upper bound.
	Min, Max int
	Span
}

// Walk calls visit for e and then, if that returns true, walks each of its arguments.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if visit(e) {
		for _, arg := range e.Args {
			arg.Walk(visit)
		}
	}
}

// A Set is one entry of the Sets section.
type Set struct {
	Name    Symbol
	Members []Symbol
	Span
}

// A Definition is one entry of the Definitions section.
type Definition struct {
	Name Symbol
	Body *Expr
	Span
}

// An Arrow says what a rule demands. The arrow <=> is Restricts | Coerces.
type Arrow byte

const (
	// Restricts is =>: the centre stands only in the contexts.
	Restricts Arrow = 1 << iota
	// Coerces is <=: in the contexts, the centre's upper side has no other lower side.
	Coerces
	// Excludes is /<=: the centre never stands in the contexts.
	Excludes
)

// A Rule is one entry of the Rules section.
type Rule struct {
	// Name is the name in quotes, on one line, or else the centre and the arrow.
	Name   string
	Centre *Expr
	// Long marks a centre written <[ ]>, which is a whole expression.
	Long  bool
	Arrow Arrow
	// Exceptions are the contexts after the keyword except.
	Contexts, Exceptions []Context
	Where                []Block
	Span
}

// A Context is what stands to the left and to the right of a _. Its span leaves out the semicolon.
type Context struct {
	Left, Right *Expr
	Span
}

// A Block is the variables of a where clause that share a matcher.
type Block struct {
	Variables []Variable
	// Matcher is "matched", "mixed" or "freely".
	Matcher string
}

// A Variable is a name with the values that it takes, which may name sets.
type Variable struct {
	Name   Symbol
	Values []Symbol
	// Pairs has the values that are pairs, by their index in Values, which has their upper sides.
	Pairs map[int]*Expr
}
