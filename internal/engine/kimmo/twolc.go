package kimmo

// This file states the pairs and subsets of a file for hfst-twolc, so that rules can be compared with its tables.

import (
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// Header returns the start of a two-level grammar: an Alphabet of exactly the feasible pairs, Sets for the subsets, and the keyword Rules.
//
// Such a grammar copies the symbols that it has no pair for, which the tables do not.
func (f *File) Header() string {
	return f.AlphabetText() + f.SetsText(func(_ int, set string) string { return set + "\n" }) + "Rules\n\n"
}

// AlphabetText returns the Alphabet of Header.
func (f *File) AlphabetText() string {
	const lineLength = 80
	var text strings.Builder
	text.WriteString("Alphabet\n")
	line := " "
	for _, pair := range f.Pairs {
		word := syntax.Escape(pair.Upper)
		if !pair.IsCopy() {
			word += ":" + syntax.Escape(pair.Lower)
		}
		if len(line)+len(word) >= lineLength {
			text.WriteString(line + "\n")
			line = " "
		}
		line += " " + word
	}
	return text.String() + line + " ;\n"
}

// SetsText returns the Sets of Header. Lines makes whole lines of the statement for the subset at an index.
func (f *File) SetsText(lines func(index int, set string) string) string {
	text := "\n"
	if len(f.Subsets) > 0 {
		text += "Sets\n"
	}
	for i, subset := range f.Subsets {
		text += lines(i, syntax.Escape(subset.Name)+" = "+escapeAll(subset.Members)+" ;")
	}
	return text + "\n"
}

func escapeAll(symbols []string) string {
	escaped := make([]string, len(symbols))
	for i, symbol := range symbols {
		escaped[i] = syntax.Escape(symbol)
	}
	return strings.Join(escaped, " ")
}

// Rules are two-level rules that may follow a file's Header, with their meaning.
type Rules struct {
	Text string
	// Word is the minimal automaton of the words over the file's letters that the rules allow. It compares with Table.Word.
	Word *dfa.DFA
	// Foreign are the pairs that Text declares by mentioning them, though they are not feasible. No word of Word has them.
	Foreign []sparse.Pair
	// Outside means that an insertion may stand, or is demanded, beyond the edges of the word. No word of Word has it there.
	Outside bool
}

// CompileRules compiles text after Header. Its error is [source.Errors], or that of the budget.
func (f *File) CompileRules(b *budget.Budget, text string) (Rules, error) {
	grammar, err := twolc.Read(source.New(f.Source.Name(), f.Header()+text))
	if err != nil {
		return Rules{}, err
	}
	compiled := twolc.Compile(b, grammar, false)
	automata := []*dfa.DFA{dfa.Strings(compiled.All)}
	for _, half := range compiled.Halves {
		automata = append(automata, half.DFA)
	}
	word := dfa.Intersect(b, automata...)
	if compiled.Framed {
		word = word.Between(grammar.Edge())
	}
	// The grammar numbers the pairs of its Alphabet in order, after the letter for unknown symbols.
	const first = twolc.UnknownLetter + 1
	word = dfa.Minimize(b, word.Lift(len(f.Pairs), func(letter int) int { return first + letter }))
	return Rules{Text: text, Word: word, Foreign: grammar.Pairs[first+len(f.Pairs):], Outside: len(compiled.Outside) > 0}, b.Err()
}
