package phonetics

import (
	"strings"
	"testing"
)

func TestClass(t *testing.T) {
	for letters, want := range map[string]string{
		"ö ü": "FrontRound", "а ы Я": "BackUnround", "a â ı o u": "BackVowel", "i u": "HighVowel", "a i": "UnroundVowel", "e u": "Vowel",
		"m n ŋ": "Nasal", "p t k": "Stop", "б д": "VoicedStop", "j l r v": "Sonorant", "f s t": "Voiceless", "b s": "",
		"a": "", "a A á": "", "a b": "", "a e2": "", "α ε": "", "": "",
	} {
		if got := Class(strings.Fields(letters)); got != want {
			t.Errorf("%s: got %q, want %q", letters, got, want)
		}
	}
}
