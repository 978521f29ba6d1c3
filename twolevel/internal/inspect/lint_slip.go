package inspect

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// slips returns what the text shows without any search.
func (l *linter) slips() []Finding {
	findings, misspelt := l.misspeltSets()
	findings = slices.Concat(findings, l.undeclaredPairs(misspelt), l.unpairedMembers(misspelt))
	kinds := map[source.Position]FindingKind{}
	for _, v := range l.Outside {
		kinds[l.File.Position(v.Rule.Centre.From)] = EdgeInsertion
	}
	explained := map[source.Position]bool{}
	for _, node := range l.Unmatched {
		kinds[l.File.Position(node.From)] = EmptyPairSet
		explained[l.File.Position(node.From)] = misspelt[node.Upper.Text] || misspelt[node.Lower.Text]
	}
	for _, warning := range l.Warnings {
		kind, known := kinds[warning.Position]
		if !known {
			kind = Reading
		}
		if !explained[warning.Position] {
			findings = append(findings, Finding{Position: warning.Position, Kind: kind, Severity: Warning, Message: warning.Message, Hint: warning.Hint})
		}
	}
	for i, f := range findings {
		if f.Severity == Warning {
			findings[i].Rules = l.rulesAround(f.Position)
		}
	}
	return findings
}

// rulesAround returns the rule that has a place in its text, if there is one.
func (l *linter) rulesAround(place source.Position) []fst.Rule {
	for _, rule := range slices.Backward(l.Rules) {
		if start := l.Position(rule); start.Line < place.Line || start.Line == place.Line && start.Column <= place.Column {
			return []fst.Rule{l.rule(rule)}
		}
	}
	return nil
}

// misspeltSets reports, where it first stands, each symbol that the Alphabet lacks and that is nearly a name.
func (l *linter) misspeltSets() (findings []Finding, misspelt map[string]bool) {
	names, settled := l.Names(), map[string]bool{sparse.Epsilon: true}
	for _, node := range l.Alphabet {
		settled[node.Upper.Text], settled[node.Lower.Text] = true, true
	}
	for _, symbol := range l.Diacritics {
		settled[symbol.Text] = true
	}
	for _, name := range names {
		settled[name] = true
	}
	for _, rule := range l.Rules {
		for _, block := range rule.Where {
			for _, variable := range block.Variables {
				settled[variable.Name.Text] = true
			}
		}
	}
	misspelt = map[string]bool{}
	for _, symbol := range symbolsInUse(l.Tree) {
		if settled[symbol.Text] {
			continue
		}
		settled[symbol.Text] = true
		if name := nearestName(symbol.Text, names); name != "" {
			misspelt[symbol.Text] = true
			findings = append(findings, Finding{
				Position: l.File.Position(symbol.Offset), Kind: MisspeltSet, Severity: Warning,
				Message: symbol.Text + " is no set or definition, so it is read as one symbol", Hint: "did you mean " + name + "?",
			})
		}
	}
	return findings, misspelt
}

// unpairedMembers reports, where the first stands, the members of sets that are in no pair.
func (l *linter) unpairedMembers(misspelt map[string]bool) []Finding {
	settled := cascade.SetOf(append(sparse.SymbolsOf(l.Pairs), l.Names()...))
	var members []string
	first := 0
	for _, set := range l.Tree.Sets {
		for _, member := range set.Members {
			if member.Kind == syntax.Plain && !settled[member.Text] && !misspelt[member.Text] {
				settled[member.Text], members, first = true, append(members, syntax.Escape(member.Text)), cmp.Or(first, member.Offset)
			}
		}
	}
	if members == nil {
		return nil
	}
	return []Finding{{
		Position: l.File.Position(first), Kind: UnpairedMember, Severity: Note,
		Message: "a set does not match a member that is in no pair, as it may in Xerox's twolc: " + listed(members),
		Hint:    "for that, add to the Alphabet: " + strings.Join(members, " "),
	}}
}

// nearestName passes over single letters and symbols such as {A} or ^Gen, which are near a name only by chance.
func nearestName(symbol string, names []string) string {
	if letters := []rune(symbol); len(letters) < 2 || !unicode.IsLetter(letters[0]) {
		return ""
	}
	if at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, symbol) }); at >= 0 {
		return names[at]
	}
	if name := diag.Nearest(symbol, names); name != "" {
		return name
	}
	for _, name := range names {
		// Two letters swapped, or a name cut short or drawn out.
		const shortest = 3
		sameLetters := symbol[0] == name[0] && slices.Equal(slices.Sorted(slices.Values([]rune(symbol))), slices.Sorted(slices.Values([]rune(name))))
		if sameLetters || min(len(name), len(symbol)) >= shortest && (strings.HasPrefix(name, symbol) || strings.HasPrefix(symbol, name)) {
			return name
		}
	}
	return ""
}

// symbolsInUse returns the symbols and names after the Alphabet, in the order of the text.
func symbolsInUse(tree *syntax.Tree) (symbols []syntax.Symbol) {
	var walk func(nodes ...*syntax.Expr)
	walk = func(nodes ...*syntax.Expr) {
		for _, node := range nodes {
			symbols = append(symbols, node.Upper, node.Lower)
			walk(node.Args...)
		}
	}
	for _, set := range tree.Sets {
		symbols = append(symbols, set.Members...)
	}
	for _, definition := range tree.Definitions {
		walk(definition.Body)
	}
	for _, rule := range tree.Rules {
		walk(rule.Centre)
		for _, context := range slices.Concat(rule.Contexts, rule.Exceptions) {
			walk(context.Left, context.Right)
		}
		for _, block := range rule.Where {
			for _, variable := range block.Variables {
				for i, value := range variable.Values {
					if symbols = append(symbols, value); variable.Pairs[i] != nil {
						symbols = append(symbols, variable.Pairs[i].Lower)
					}
				}
			}
		}
	}
	return symbols
}

// undeclaredPairs warns of each place that adds an alternative or a long symbol by
// mentioning it. Leaving the pairs of => rules and plain letters out of the Alphabet
// is a common style, so all of those make one note.
func (l *linter) undeclaredPairs(misspelt map[string]bool) (findings []Finding) {
	var harmless []string
	first, risky := 0, map[int][]int{}
	for _, letter := range slices.Sorted(maps.Keys(l.Mentions)) {
		pair, offset := l.Pairs[letter], l.Mentions[letter]
		restricted := slices.ContainsFunc(l.Halves, func(half *twolc.Half) bool { return half.Arrow == syntax.Restricts && half.Targets.Has(letter) })
		switch {
		case misspelt[pair.Upper], misspelt[pair.Lower], pair == sparse.Pair{}:
		case restricted, pair.IsCopy() && utf8.RuneCountInString(pair.Upper) == 1 && !l.alphabetReads(pair.Upper):
			if harmless = append(harmless, l.Spell(letter)); len(harmless) == 1 {
				first = offset
			}
		default:
			risky[offset] = append(risky[offset], letter)
		}
	}
	if harmless != nil {
		findings = append(findings, Finding{
			Position: l.File.Position(first), Kind: UndeclaredPair, Severity: Note,
			Message: "the Alphabet leaves it to the rules to declare " + listed(harmless),
		})
	}
	for _, offset := range slices.Sorted(maps.Keys(risky)) {
		var pairs []string
		for _, letter := range risky[offset] {
			pairs = append(pairs, l.Spell(letter))
		}
		f := Finding{
			Position: l.File.Position(offset), Kind: UndeclaredPair, Severity: Warning,
			Message: "this mention declares " + listed(pairs) + ", which the Alphabet lacks and no => rule restricts",
			Hint:    "a pair that is mentioned may stand anywhere; if that is meant, put it in the Alphabet",
		}
		if pair := l.Pairs[risky[offset][0]]; pair.IsCopy() && !l.alphabetReads(pair.Upper) {
			f.Message = "this mention declares " + listed(pairs) + ", which the Alphabet lacks"
			f.Hint = "put spaces between letters that are symbols of their own, or put the symbol in the Alphabet"
		}
		findings = append(findings, f)
	}
	return findings
}

func (l *linter) alphabetReads(symbol string) bool {
	return slices.ContainsFunc(l.Alphabet, func(node *syntax.Expr) bool { return node.Upper.Text == symbol })
}
