// Package phonetics names sets of Latin and Cyrillic letters by the sounds that they usually stand for.
// It only suggests names: no rule depends on it.
package phonetics

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

type class struct{ name, letters string }

const (
	vowels     = "aeiouyıäæəöøüõåаеёиоуыэюяәіөүұӧӱӓ"
	consonants = "bcdfghjklmnpqrstvwxyzçčđðğŋñšşþŧžбвгджзйклмнпрстфхцчшщғқңһҗ"
)

// vowelFeatures has the values of each feature. The letter y is a front rounded vowel where it is one.
var vowelFeatures = [][]class{
	{{"Front", "eiyäæəöøüеиэәіөүӧӱӓ"}, {"Back", "aouıõåаёоуыюяұ"}},
	{{"Round", "ouyöøüåёоуюөүұӧӱ"}, {"Unround", "aeiıäæəõаеиыэяәіӓ"}},
	{{"High", "iuyıüиуыюіүұӱ"}, {"Low", "aeoäæəöøõåаеёоэяәөӧӓ"}},
}

// consonantClasses has the narrowest first.
var consonantClasses = []class{
	{"Nasal", "mnŋñмнң"}, {"Liquid", "lrлр"}, {"Glide", "jvwyйв"}, {"Velar", "gkqğŋгкғқң"}, {"Labial", "bfmpvwбвмпф"},
	{"Sibilant", "cszçčšşžжзсцчшщҗ"}, {"VoicedStop", "bdgбдг"}, {"Stop", "bdgkpqtбгдкптқ"}, {"Sonorant", "jlmnrvwyŋñвйлмнрң"},
	{"Voiceless", "cfhkpqstxçčšşþŧкпстфхцчшщқһ"}, {"Voiced", "bdgjlmnrvwyzđðğŋñžбвгджзйлмнрғңҗ"},
}

// Class returns a name for two or more letters, such as FrontRound or Nasal, or nothing if they have no class in common.
func Class(symbols []string) string {
	var letters []rune
	for _, symbol := range symbols {
		letter, size := utf8.DecodeRuneInString(strings.ToLower(symbol))
		if !strings.ContainsRune(vowels+consonants, letter) {
			letter, _ = utf8.DecodeRuneInString(norm.NFD.String(string(letter)))
		}
		if utf8.RuneCountInString(symbol) != 1 || size == 0 {
			return ""
		}
		if !slices.Contains(letters, letter) {
			letters = append(letters, letter)
		}
	}
	within := func(c class) bool {
		return !slices.ContainsFunc(letters, func(letter rune) bool { return !strings.ContainsRune(c.letters, letter) })
	}
	if len(letters) < 2 {
		return ""
	}
	if within(class{letters: vowels}) {
		var features []string
		for _, values := range vowelFeatures {
			if at := slices.IndexFunc(values, within); at >= 0 {
				features = append(features, values[at].name)
			}
		}
		return strings.Join(append(features, "Vowel")[:min(len(features)+1, 2)], "")
	}
	if at := slices.IndexFunc(consonantClasses, within); at >= 0 {
		return consonantClasses[at].name
	}
	return ""
}
