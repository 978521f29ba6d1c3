package syntax_test

import (
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

func TestEscapedSymbolsReadBack(t *testing.T) {
	for _, symbol := range []string{"a", "0", "#", ".#.", "?", "%", " ", "a:b", "{A}", "<n>", "<=", "+Sg", "!", `"`, "where", "Rules", "Rule-variables", "ä\u0301"} {
		grammar, err := twolc.Read(source.New("g.twol", "Alphabet "+syntax.Escape(symbol)+" ; Rules"))
		if err != nil || len(grammar.Pairs) != 2 || grammar.Pairs[1].Upper != symbol || !grammar.Pairs[1].IsCopy() {
			t.Errorf("%q does not read back from %s: %v", symbol, syntax.Escape(symbol), err)
		}
	}
}
