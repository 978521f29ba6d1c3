package twolc_test

import (
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

func TestEscapedSymbolsReadBack(t *testing.T) {
	for _, symbol := range []string{"a", "0", "#", ".#.", "?", "%", " ", "a:b", "{A}", "<n>", "<=", "+Sg", "!", `"`, "where", "Rules", "Rule-variables", "ä\u0301"} {
		grammar, err := twolc.Read(source.New("g.twol", "Alphabet "+twolc.Escape(symbol)+" ; Rules"))
		if err != nil || len(grammar.Pairs) != 2 || grammar.Pairs[1].Upper != symbol || !grammar.Pairs[1].IsCopy() {
			t.Errorf("%q does not read back from %s: %v", symbol, twolc.Escape(symbol), err)
		}
	}
}

func TestIsTellsGrammarsFromScripts(t *testing.T) {
	for text, want := range map[string]bool{
		"! note\nAlphabet a ;": true, `"r" a:b => _ c ;`: true, "0:x <=> a _ b ;": true, "Alphabett a ;\nRules": true,
		"": false, "regex a => b _ ;": false, "define Alphabet a ;": false, "# Rules\nregex a ;": false, "! Rules\nread regex a ;": false,
		"echo Rules for vowels\nregex a ;": false, "set quit-on-fail ON\n# Sets\nregex a ;": false, "#Rules => none\nregex a ;": false,
		"source Rules\n": false, "clear stack\ndef V a => b _ ;": false,
	} {
		if got := twolc.Is(source.New("file", text)); got != want {
			t.Errorf("Is(%q) = %v", text, got)
		}
	}
}
