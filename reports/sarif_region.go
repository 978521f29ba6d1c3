package reports

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A sarifRegion ends before its EndColumn.
type sarifRegion struct {
	Line      int `json:"startLine"`
	Column    int `json:"startColumn"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

// token is a name in quotes, or a symbol or pair.
var token = regexp.MustCompile(`^(?:"[^"]*"|(?:%.|[^\s;_|&*+/!()\[\]{}])+)`)

// tokenRegion returns the token that starts at a place in line, or else one character.
func tokenRegion(start source.Position, line string) sarifRegion {
	number, column := max(start.Line, 1), max(start.Column, 1)
	characters := []rune(line)
	size := utf8.RuneCountInString(token.FindString(string(characters[min(column-1, len(characters)):])))
	return sarifRegion{number, column, number, column + max(size, 1)}
}

// regions knows where the parts of a grammar end, by where they start. The zero value knows of none.
type regions struct {
	lines           []string
	rules, contexts map[source.Position]sarifRegion
}

func regionsOf(tree *syntax.Tree) regions {
	if tree == nil {
		return regions{}
	}
	r := regions{strings.Split(tree.File.Text(), "\n"), map[source.Position]sarifRegion{}, map[source.Position]sarifRegion{}}
	add := func(parts map[source.Position]sarifRegion, span syntax.Span) {
		from, to := tree.File.Position(span.From), tree.File.Position(span.To)
		parts[source.Position{Line: from.Line, Column: from.Column}] = sarifRegion{from.Line, from.Column, to.Line, to.Column}
	}
	for _, rule := range tree.Rules {
		add(r.rules, rule.Span)
		for _, context := range rule.Contexts {
			add(r.contexts, context.Span)
		}
	}
	return r
}

// at returns the one of parts that starts at a place, or else the token there.
func (r regions) at(start source.Position, parts map[source.Position]sarifRegion) sarifRegion {
	if region, found := parts[source.Position{Line: start.Line, Column: start.Column}]; found {
		return region
	}
	if start.Line < 1 || start.Line > len(r.lines) {
		return tokenRegion(start, "")
	}
	return tokenRegion(start, r.lines[start.Line-1])
}
