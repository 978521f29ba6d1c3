package recovery

// This file writes the symbols of like rules in one style, x or x: or :x, so that one variable can stand for them.

import (
	"regexp"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// token is a word, a pair, or one side of a pair.
var token = regexp.MustCompile(`(?:%.|[^\s%\[\]()|*+\\;_?/<=>-])+`)

// styles has a symbol's text as a copy, as a lexical side and as a surface side. Those that mean something else are empty.
type styles [3]string

// synonyms returns the styles of each token that is one symbol.
func (r *recoverer) synonyms() map[string]styles {
	synonyms := map[string]styles{}
	for _, symbol := range sparse.SymbolsOf(r.Pairs) {
		reads := dfa.SetWhere(r.edge, func(letter int) bool { return r.Pairs[letter].Upper == symbol })
		writes := dfa.SetWhere(r.edge, func(letter int) bool { return r.Pairs[letter].Lower == symbol })
		name, meanings := syntax.Escape(symbol), []dfa.Set{reads.And(writes), reads, writes}
		all := styles{name, name + ":", ":" + name}
		for i, text := range all {
			same := all
			for k := range same {
				if !meanings[k].Equal(meanings[i]) {
					same[k] = ""
				}
			}
			synonyms[text] = same
		}
	}
	return synonyms
}

// inOneStyle gives each symbol of like statements the first style that means the same for all of them, if there is one.
func inOneStyle(statements []statement, synonyms map[string]styles) []statement {
	shapeOf := func(s statement) statement { return s.blanked(token, synonyms).blanked(word, synonyms) }
	groups := map[statement][][]string{}
	for _, s := range statements {
		groups[shapeOf(s)] = append(groups[shapeOf(s)], token.FindAllString(s.text, -1))
	}
	for i, s := range statements {
		group, at := groups[shapeOf(s)], -1
		if len(group) < fewestVariants {
			continue
		}
		statements[i].text = token.ReplaceAllStringFunc(s.text, func(t string) string {
			at++
			for style, text := range synonyms[t] {
				if !slices.ContainsFunc(group, func(tokens []string) bool { return synonyms[tokens[at]][style] == "" }) {
					return text
				}
			}
			return t
		})
	}
	return statements
}
