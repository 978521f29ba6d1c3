// Package twolc reads two-level grammars and compiles them into constraints.
//
// Parse gives the syntax; Expand replaces sets, definitions and variables by
// sets of feasible pairs; Compile makes an automaton for each half of each rule.
package twolc

import "github.com/twol2rx/twol2rx/fst/source"

const (
	// MaxSize caps the bytes of a grammar. The largest real one has 75,000.
	MaxSize = 2 << 20
	// MaxSteps caps the symbols and operators once sets and variables are written
	// out. The largest real grammar has under 100,000.
	MaxSteps = 2_000_000
	// MaxNesting caps brackets and operators inside one another. Real grammars stay under 10.
	MaxNesting = 200
	// MaxChain caps definitions that use one another. Real grammars stay under 10.
	MaxChain = 1000
	// MaxRepeat caps the count after ^. Real grammars stay under 10.
	MaxRepeat = 1000
	// MaxVariants caps the rules of a grammar once variables and centres are
	// expanded. The largest real grammar has about 400.
	MaxVariants = 5000
	// MaxPairs caps the feasible pairs, each of which takes room in every rule.
	// The largest real grammar has about 400.
	MaxPairs = 5000
)

// Syntax is a grammar as it is written.
type Syntax struct {
	File *source.File
	// HasAlphabet is false for rules that stand alone, as in a paper.
	HasAlphabet bool
	Alphabet    []*Node
	Diacritics  []Symbol
	Sets        []SetSyntax
	Definitions []DefinitionSyntax
	Rules       []*RuleSyntax
	Comments    []Span
}

// A Span is a range of byte offsets into the text.
type Span struct{ From, To int }

// A SymbolKind tells ordinary symbols from those with a meaning of their own.
type SymbolKind byte

// The kinds of symbol. Any is a question mark, or a side of a pair left empty.
// Hash is a bare #, which in a context is the edge or the symbol.
const (
	Plain SymbolKind = iota
	Zero
	Any
	Hash
	Edge
)

// A Symbol is a symbol or a name, without its escapes. The text of Zero is empty.
type Symbol struct {
	Text   string
	Kind   SymbolKind
	Offset int
}

// A Node is an expression.
type Node struct {
	// Op is the operator as written. It is "" for a pair, " " for concatenation and "(" for an option.
	Op           string
	Upper, Lower Symbol
	// Colon is false for a bare symbol or name, whose sides are then the same.
	Colon    bool
	Args     []*Node
	Min, Max int
	Span
}

// SetSyntax is one entry of the Sets section.
type SetSyntax struct {
	Name    Symbol
	Members []Symbol
	Span
}

// DefinitionSyntax is one entry of the Definitions section.
type DefinitionSyntax struct {
	Name Symbol
	Body *Node
	Span
}

// An Arrow says what a rule demands.
type Arrow byte

// The arrows are =>, <= and /<=. The arrow <=> is Restricts and Coerces.
const (
	Restricts Arrow = 1 << iota
	Coerces
	Excludes
)

// RuleSyntax is one rule.
type RuleSyntax struct {
	// Name is the name in quotes, or else the centre and the arrow.
	Name   string
	Centre *Node
	// Long marks a centre written <[ ]>, which is a whole expression.
	Long                 bool
	Arrow                Arrow
	Contexts, Exceptions []ContextSyntax
	Where                []Block
	Span
}

// ContextSyntax is one context of a rule.
type ContextSyntax struct {
	Left, Right *Node
	Span
}

// A Block is the variables of a where clause that share a matcher.
type Block struct {
	Variables []Variable
	// Matcher is "matched", "mixed" or "freely".
	Matcher string
}

// A Variable is a name with the values that it takes.
type Variable struct {
	Name   Symbol
	Values []Symbol
}
