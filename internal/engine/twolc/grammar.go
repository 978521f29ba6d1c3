// Package twolc compiles two-level grammars into constraints, for twolevel and for the synthesis.
//
// Expand replaces the sets, definitions and variables of a syntax tree by sets of
// feasible pairs; Compile makes an automaton for each half of each rule.
package twolc

import (
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

const (
	// MaxSteps caps the symbols and operators once sets and variables are written
	// out. The largest real grammar has under 100,000.
	MaxSteps = 2_000_000
	// MaxChain caps definitions that use one another. Real grammars stay under 10.
	MaxChain = 1000
	// MaxVariants caps the rules of a grammar once variables and centres are
	// expanded. The largest real grammar has about 400.
	MaxVariants = 5000
	// MaxPairs caps the feasible pairs, each of which takes room in every rule.
	// The largest real grammar has about 400.
	MaxPairs = 5000
)

// UnknownLetter is the letter that copies a symbol which the grammar does not know.
const UnknownLetter = 0

// A Grammar is what a grammar's text means: feasible pairs, and rules over them.
type Grammar struct {
	*syntax.Tree
	// Pairs are the feasible pairs. Their indexes are the letters of all expressions.
	Pairs []sparse.Pair
	// Mentions has, for each pair that the Alphabet lacks, the offset that declares it.
	Mentions map[int]int
	// Skipped are the letters of the diacritics.
	Skipped dfa.Set
	// Sets and Definitions are in the order of the text.
	Sets        []Set
	Definitions []Definition
	Rules       []*Rule
	// Unmatched are the pair sets in the text that no feasible pair fits.
	Unmatched []*syntax.Expr
	Warnings  []source.Diagnostic
	Pool      *regex.Pool
	// TablePlaces, if not nil, has for each rule the place of the table that it was recovered from.
	TablePlaces []source.Position
	// Slips are the offsets of the contexts that a table has, and its author is unlikely to have meant.
	Slips []int
}

// Edge returns the letter of the word's edge, which follows the pairs.
func (g *Grammar) Edge() int { return len(g.Pairs) }

// A Set is a named list of symbols. The empty string stands for 0.
type Set struct {
	Name    string
	Members []string
	syntax.Span
}

// A Definition is a named expression.
type Definition struct {
	Name string
	Body *regex.Expr
	// Sees are the diacritics that it names.
	Sees dfa.Set
	// Meant, if the definition says how a table reads a word from its start, is the left context that it stands for.
	Meant *regex.Expr
	syntax.Span
}

// A Rule is a rule of the text with the variants that it stands for.
type Rule struct {
	*syntax.Rule
	Index    int
	Variants []*Variant
}

// IsTable reports whether a rule only stands for a table.
func (r *Rule) IsTable() bool { return len(r.Variants) > 0 && r.Variants[0].Table != nil }

// A Variant is a rule for one centre and one assignment of its variables.
type Variant struct {
	Rule *Rule
	// Centre is a letter, or dfa.None where the centre is the expression Long.
	Centre int
	Long   *regex.Expr
	// Table, if not nil, has the words that the variant allows, whatever its text says. It is that of a table which no rules were found for.
	Table *dfa.DFA
	// Contexts and Exceptions have the indexes of the rule's own.
	Contexts, Exceptions []Context
	// Sees are the diacritics that its rule names. It skips the others.
	Sees dfa.Set
	// Values are those of its variables, as Vx=a Vy=e. OneOfSeveral means that they give the centre other pairs too.
	Values       string
	OneOfSeveral bool
}

// A Context is a left and a right context, indexed by regex.Side and trimmed.
type Context [2]*regex.Expr

// Position returns the place of a rule.
func (g *Grammar) Position(rule *Rule) source.Position {
	if g.TablePlaces != nil {
		return g.TablePlaces[rule.Index]
	}
	return g.File.Position(rule.From)
}

// Spell writes a letter as the grammar would.
func (g *Grammar) Spell(letter int) string {
	if letter == UnknownLetter {
		return "?"
	}
	if letter == g.Edge() {
		return ".#."
	}
	pair := g.Pairs[letter]
	if pair.IsCopy() {
		return syntax.Escape(pair.Upper)
	}
	return syntax.Escape(pair.Upper) + ":" + syntax.Escape(pair.Lower)
}

// WithUpper returns the letters whose upper symbol is the given one.
func (g *Grammar) WithUpper(symbol string) dfa.Set {
	return dfa.SetWhere(len(g.Pairs), func(letter int) bool { return g.Pairs[letter].Upper == symbol })
}

// Rivals returns the other letters with the upper symbol of letter.
func (g *Grammar) Rivals(letter int) dfa.Set {
	return g.WithUpper(g.Pairs[letter].Upper).Without(letter)
}

// IsInsertion reports whether letter reads nothing.
func (g *Grammar) IsInsertion(letter int) bool {
	return letter < len(g.Pairs) && g.Pairs[letter].Upper == sparse.Epsilon
}

// Size counts the characters of a grammar, comments and white space aside.
func (g *Grammar) Size() int { return SizeOf(g.File.Text(), g.Comments) }

// SizeOf is Size for any text with its comments.
func SizeOf(text string, comments []syntax.Span) int {
	count := func(text string) int { return utf8.RuneCountInString(strings.Join(strings.Fields(text), "")) }
	size := count(text)
	for _, comment := range comments {
		size -= count(text[comment.From:comment.To])
	}
	return size
}
