package twolc

import "github.com/twol2rx/twol2rx/twolevel/syntax"

// spelling returns a symbol with its escapes, or "" where it cannot be a name. As in hfst-twolc,
// a set or definition is named only by its own spelling: if V is one, %V is still the symbol.
func (x *expander) spelling(symbol syntax.Symbol) string {
	if x.literals[symbol.Offset] {
		return ""
	}
	if symbol.Kind != syntax.Plain {
		return symbol.Text
	}
	text, end := x.File.Text(), symbol.Offset
	for range len(symbol.Text) {
		if text[end] == '%' {
			end++
		}
		end++
	}
	return text[symbol.Offset:end]
}

func (x *expander) isSet(symbol syntax.Symbol) bool {
	spelling := x.spelling(symbol)
	return spelling != "" && x.setSpellings[spelling]
}

// membersOf returns nothing for a symbol that names no set.
func (x *expander) membersOf(symbol syntax.Symbol) []syntax.Symbol {
	if !x.isSet(symbol) {
		return nil
	}
	return x.sets[symbol.Text]
}

// definitionOf returns the index of the definition that a symbol names. A set of the same name comes first.
func (x *expander) definitionOf(symbol syntax.Symbol) (index int, found bool) {
	spelling := x.spelling(symbol)
	index, found = x.definitions[spelling]
	return index, found && spelling != "" && !x.setSpellings[spelling]
}

func (x *expander) isSymbol(symbol syntax.Symbol) bool {
	_, isDefinition := x.definitionOf(symbol)
	return symbol.Kind != syntax.Any && symbol.Kind != syntax.Edge && !x.isSet(symbol) && !isDefinition
}

// markLiterals keeps the symbols of the Alphabet and the Diacritics from being taken for sets that are defined after them.
func (x *expander) markLiterals() {
	mark := func(symbol syntax.Symbol) {
		x.literals[symbol.Offset] = len(x.Tree.Sets) == 0 || symbol.Offset < x.Tree.Sets[0].From
	}
	for _, pair := range x.Alphabet {
		mark(pair.Upper)
		mark(pair.Lower)
	}
	for _, symbol := range x.Diacritics {
		mark(symbol)
	}
}
