package recovery

// This file makes one rule with a where clause of those that differ only in their symbols.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// word is a symbol or a name, as it is escaped.
var word = regexp.MustCompile(`(?:%.|[^\s%:\[\]()|*+\\;_?/<=>-])+`)

// mostVariables is how many a reader can follow.
const mostVariables = 3

// fewestVariants is how many rules are worth a where clause.
const fewestVariants = 3

// blanked returns s with a blank for each match of a pattern that is a symbol.
func (s statement) blanked(pattern *regexp.Regexp, symbols map[string]styles) statement {
	s.text = pattern.ReplaceAllStringFunc(s.text, func(match string) string {
		if _, isSymbol := symbols[match]; isSymbol {
			return "\x00"
		}
		return match
	})
	return s
}

func (r *recoverer) withVariables(statements []statement) (fewer []statement) {
	synonyms := r.synonyms()
	statements = inOneStyle(statements, synonyms)
	shapeOf := func(s statement) statement { return s.blanked(word, synonyms) }
	groups := map[statement][]statement{}
	for _, s := range statements {
		groups[shapeOf(s)] = append(groups[shapeOf(s)], s)
	}
	for _, s := range statements {
		group := groups[shapeOf(s)]
		if text, ok := r.generalised(group); !ok {
			fewer = append(fewer, s)
		} else if s == group[0] {
			fewer = append(fewer, statement{s.table, text})
		}
	}
	return fewer
}

// generalised returns the one text for statements of one shape, if they are several and need few variables.
func (r *recoverer) generalised(group []statement) (text string, ok bool) {
	var words [][]string
	for _, s := range group {
		words = append(words, word.FindAllString(s.text, -1))
	}
	var lists []string
	at := -1
	text = word.ReplaceAllStringFunc(group[0].text, func(first string) string {
		at++
		values := make([]string, len(group))
		for i := range group {
			values[i] = words[i][at]
		}
		if !slices.ContainsFunc(values, func(value string) bool { return value != first }) {
			return first
		}
		list := strings.Join(values, " ")
		if !slices.Contains(lists, list) {
			lists = append(lists, list)
		}
		return r.Variable(slices.Index(lists, list))
	})
	text += "  where"
	for i, list := range lists {
		values := "( " + list + " )"
		for _, subset := range r.Subsets {
			if len(lists) == 1 && len(subset.Members) == len(group) && !slices.ContainsFunc(subset.Members, func(member string) bool { return !slices.Contains(strings.Fields(list), syntax.Escape(member)) }) {
				values = syntax.Escape(subset.Name)
			}
		}
		text += " " + r.Variable(i) + " in " + values
	}
	return text + " matched ;\n", len(group) >= fewestVariants && len(lists) > 0 && len(lists) <= mostVariables
}
