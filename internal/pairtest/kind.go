package pairtest

import (
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// HasRules reports whether a file is a grammar or a script, and so is for FromGrammar.
// Both end their statements with a semicolon, which tells them from a list that has the word Rules.
func HasRules(f *source.File) bool {
	if !strings.Contains(f.Text(), ";") {
		return false
	}
	for line := range strings.Lines(f.Text()) {
		if strings.HasPrefix(line, "define ") || strings.HasPrefix(line, "regex ") || strings.HasPrefix(line, "read regex ") {
			return true
		}
	}
	return twolc.Is(f)
}
