package syntax

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
)

// endWord closes grammars written for Xerox's twolc. It is no keyword, since hfst-twolc lets it be a symbol or a name.
const endWord = "END"

// findEnd returns the word END, in any case, that follows a rule or an empty Rules, and starts no statement.
func findEnd(file *source.File, tokens []token) (end token, found bool) {
	lastMarker := len(tokens) - 1
	for lastMarker >= 0 && !tokens[lastMarker].isMarker() {
		lastMarker--
	}
	inRules, mentioned := false, map[string]bool{}
	for i, t := range tokens {
		if i > 0 && (inRules && tokens[i-1].text == ";" || tokens[i-1].text == "Rules") && strings.EqualFold(t.text, endWord) {
			// If the grammar has such a symbol, a faulty statement must not hide the rules after it.
			if i > lastMarker || !mentioned[t.text] && !startsStatement(file, tokens[i:]) {
				return t, true
			}
		}
		inRules = arrows[t.text] != 0 || inRules && !slices.Contains(sections, t.text)
		for _, side := range []Symbol{t.upper, t.lower} {
			if strings.EqualFold(side.Text, endWord) {
				mentioned[side.Text] = true
			}
		}
	}
	return token{}, false
}

// startsStatement reports whether the first token belongs to a context or to a rule without a name.
// If it has a line to itself, a faulty statement after it is taken for free text.
func startsStatement(file *source.File, tokens []token) bool {
	p := parser{Tree: &Tree{File: file}, tokens: tokens, at: 1, problems: new(diag.List)}
	switch {
	case p.markerAhead() == "":
		return false
	case !p.atLineStart():
		return true
	case p.arrowAhead():
		return !p.atPair()
	}
	p.at = 0
	p.context()
	return p.problems.Err() == nil && !slices.ContainsFunc(tokens[:p.at], func(t token) bool { return t.kind == brokenToken })
}
