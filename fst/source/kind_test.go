package source_test

import (
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
)

func TestKindTellsGrammarsFromScripts(t *testing.T) {
	for text, want := range map[string]bool{
		"! note\nAlphabet a ;": true, `"r" a:b => _ c ;`: true, "0:x <=> a _ b ;": true, "Alphabett a ;\nRules": true,
		"": false, "regex a => b _ ;": false, "define Alphabet a ;": false, "# Rules\nregex a ;": false, "! Rules\nread regex a ;": false,
		"echo Rules for vowels\nregex a ;": false, "set quit-on-fail ON\n# Sets\nregex a ;": false, "#Rules => none\nregex a ;": false,
		"source Rules\n": false, "clear stack\ndef V a => b _ ;": false,
	} {
		if got := source.New("file", text).Kind() == source.Grammar; got != want {
			t.Errorf("%q is a grammar: %v", text, got)
		}
	}
}

func TestKinds(t *testing.T) {
	for text, want := range map[string]source.Kind{
		"0\t1\ta\tb\n1\n": source.ATT, "0 1 -> a ;": source.Other, "! c\nMultichar_Symbols +N": source.Lexc,
		"Definitions\nV = a ;\nLEXICON Root\n": source.Lexc, "regex \nLEXICON .o. Rules ;": source.Script,
		"Lexicon Start\na # ;": source.Lexc, "DEFINITIONS V = a ; Lexicon N <V> # ;": source.Lexc, "NoFlags N ;\nLexicon N": source.Lexc,
		"Lexicon entry\nword\n": source.Other, "LEXICON\tlexicon\n": source.Other, "regex\nLexicon .o. R ;\nregex a ;": source.Script,
		"Definitions\nLexicon = a ; ! see Lexicon N\nRules \"in Lexicon N\"": source.Grammar,
		"cat\nRules\n": source.Other, "a cat\nRules\n": source.Other, "define V a ;": source.Script,
	} {
		if got := source.New("file", text).Kind(); got != want {
			t.Errorf("%q is %s, want %s", text, got, want)
		}
	}
}
