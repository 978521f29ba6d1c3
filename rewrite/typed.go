package rewrite

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

// The proof is about strings of symbols. What is here makes typed words follow it in foma and hfst-xfst, or says where they will not.

// checkSymbols refuses a grammar with a symbol that no script can spell.
func (m *migrator) checkSymbols() error {
	symbols := sparse.SymbolsOf(m.compiled.Pairs)
	if at := slices.IndexFunc(symbols, xfst.SpellsEpsilon); at >= 0 {
		return source.Errors{m.errorAt(symbols[at], "a script cannot have the symbol "+symbols[at]+", since it is read as the empty string however it is quoted",
			"if that is meant, write 0; if not, rename the symbol")}
	}
	if !slices.Contains(symbols, ".#.") {
		return nil
	}
	hint := "if the edge is meant, write .#. without %; if not, rename the symbol"
	if m.tables != nil {
		hint = "if the edge is meant, declare it as the BOUNDARY; if not, rename the symbol"
	}
	return source.Errors{m.errorAt(".#.", "a script cannot have the symbol .#., since foma and hfst-xfst read it as the edge however it is quoted", hint)}
}

// firstMention returns the offset at which the Alphabet, or else a rule, brings in a symbol.
func (m *migrator) firstMention(symbol string) int {
	for _, pair := range m.compiled.Alphabet {
		if pair.Upper.Text == symbol || pair.Lower.Text == symbol {
			return pair.From
		}
	}
	letter := slices.IndexFunc(m.compiled.Pairs, func(p sparse.Pair) bool { return p.Upper == symbol || p.Lower == symbol })
	return m.compiled.Mentions[letter]
}

// errorAt returns an error where a symbol comes in.
func (m *migrator) errorAt(symbol, message, hint string) source.Diagnostic {
	if m.tables != nil {
		letter := slices.IndexFunc(m.tables.Pairs, func(p sparse.Pair) bool { return p.Upper == symbol || p.Lower == symbol })
		return m.tables.Source.Error(m.tables.Declarations[letter], message, hint)
	}
	return m.compiled.File.Error(m.firstMention(symbol), message, hint)
}

func (m *migrator) warn(symbol, message, hint string) {
	warning := m.errorAt(symbol, message, hint)
	warning.Warning = true
	m.warnings = append(m.warnings, warning)
}

// settleSplitting chooses the symbols that the script takes apart, and warns of the rest. On a lexicon, no word is typed.
func (m *migrator) settleSplitting() {
	if m.Onto != "" {
		return
	}
	r := m.compiled.Relation()
	inputs := r.Inputs()
	m.respelled = map[string][]string{}
	for _, symbol := range r.Swallowers() {
		rival := slices.IndexFunc(inputs, func(other string) bool { return len(cascade.Overlaps(symbol, other)) > 0 })
		switch {
		case m.tables != nil: // pckimmo finds it in a word too
		case rival >= 0:
			m.warn(symbol, "foma finds the surface symbol "+symbol+" in a typed word, which then has no output, and the script cannot take it apart, since it overlaps "+inputs[rival],
				"compose the script onto a lexicon, with --onto")
		case !slices.Contains(m.reserved, symbol):
			m.respelled[symbol] = r.Splitter().Split(symbol)
		}
	}
	if at := slices.IndexFunc(inputs, startsWithCombiningMark); at >= 0 {
		c, _ := utf8.DecodeRuneInString(inputs[at])
		m.warn(inputs[at], fmt.Sprintf("flookup joins the combining mark %U to the letter before it, so in a typed word no rule sees either", c),
			"compose the script onto a lexicon, with --onto, or look words up with HFST")
	}
	if named := flags.Among(inputs); len(named) > 0 {
		m.warn(named[0], "the rules name the flag diacritic "+named[0]+", which lookup would supply anywhere in a typed word", "compose the script onto a lexicon, with --onto")
	}
}

// refusal returns the lines that keep a symbol in one piece although no word with it has an output, or "".
// A script is otherwise taken not to read such a symbol, and a word is then split into its characters.
func (m *migrator) refusal(script *Script) string {
	r := script.Relation().Cascade(engine.Key{})
	unread := cascade.SetOf(sparse.Fresh(r.Inputs(), r.Genuine()))
	blocked := slices.DeleteFunc(m.reference.Cascade(engine.Key{}).Inputs(), func(symbol string) bool { return !unread[symbol] || !cascade.IsLong(symbol) })
	if len(blocked) == 0 {
		return ""
	}
	return "\n# No word with one of these symbols has an output.\n" + xfst.RefusesDirective + strings.Join(blocked, " ") + "\n"
}

// combiningMarks are those that foma 0.10 joins to the character before them.
var combiningMarks = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x0300, Hi: 0x036f, Stride: 1}, {Lo: 0x1ab0, Hi: 0x1abe, Stride: 1}, {Lo: 0x1dc0, Hi: 0x1dff, Stride: 1},
	{Lo: 0x20d0, Hi: 0x20f0, Stride: 1}, {Lo: 0xfe20, Hi: 0xfe2d, Stride: 1},
}}

func startsWithCombiningMark(symbol string) bool {
	c, _ := utf8.DecodeRuneInString(symbol)
	return unicode.Is(combiningMarks, c)
}
