package solve

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A ranking says which letters a search tries first.
type ranking struct {
	// preferred has every letter, the most ordinary first.
	preferred []int
	// ordinary are the letters that are words by themselves.
	ordinary dfa.Set
}

// rank orders the letters from the most ordinary to the least. Words of
// ordinary letters read best, and the fewest rules object to them.
func rank(pairs []sparse.Pair, constraints []cascade.Constraint) ranking {
	const (
		notLowerCase = 1 << iota
		notOneLetter
		wild
		changed
		needsContext
	)
	oddness, letters := make([]int, len(pairs)), make([]int, len(pairs))
	ordinary := wordsAlone(len(pairs), constraints)
	for letter, pair := range pairs {
		c, size := utf8.DecodeRuneInString(pair.Upper)
		for weight, applies := range map[int]bool{
			notLowerCase: !unicode.IsLower(c),
			notOneLetter: size != len(pair.Upper) || !unicode.IsLetter(c),
			wild:         sparse.HasWild(pair),
			changed:      !pair.IsCopy(),
			needsContext: !ordinary.Has(letter),
		} {
			if applies {
				oddness[letter] += weight
			}
		}
		letters[letter] = letter
	}
	slices.SortStableFunc(letters, func(x, y int) int { return oddness[x] - oddness[y] })
	return ranking{letters, ordinary}
}

// wordsAlone returns those of so many letters that every constraint accepts as a word.
func wordsAlone(letters int, constraints []cascade.Constraint) dfa.Set {
	alone := dfa.Below(letters)
	var accepted []bool
	for _, c := range constraints {
		accepted = accepted[:0]
		for _, target := range c.DFA.Row(c.DFA.Start()) {
			accepted = append(accepted, c.DFA.Final(target))
		}
		alone = alone.And(c.DFA.LettersOf(accepted))
	}
	return alone
}
