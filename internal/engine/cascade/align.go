package cascade

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Place returns the index of the letter that a constraint objects to in a word that it rejects.
// A right context is known only later, so that is the last of its centre before it gives up.
func (c Constraint) Place(word []int) int {
	end := c.DFA.FailsAt(word)
	for at := min(end, len(word)-1); at >= 0; at-- {
		if c.Centre.Has(word[at]) {
			return at
		}
	}
	return end
}

// Changer returns the first part in which a letter is anything but a copy, or nil.
func (f *Flat) Changer(letter int) *Stage {
	for i, part := range f.Parts {
		if step := f.Steps[i][letter]; step != dfa.Skip && !part.Pairs[step].IsCopy() {
			return part
		}
	}
	return nil
}

// Makers returns the rules that allow the first change in a letter's history.
func (f *Flat) Makers(letter int) []Rule {
	changer := f.Changer(letter)
	if changer == nil {
		return nil
	}
	step := int(f.Steps[slices.Index(f.Parts, changer)][letter])
	for _, constraint := range changer.Constraints {
		if constraint.Licenses && constraint.Centre.Has(step) {
			return constraint.Origins
		}
	}
	return []Rule{changer.Origin}
}

// Refuser returns the part to blame for a pair that no letter has: the first
// that cannot leave its upper symbol alone, else the first that changes it, else
// the last if no earlier one changes anything. It may be nil.
func (f *Flat) Refuser(pair sparse.Pair) *Stage {
	var changer *Stage
	for _, part := range f.Parts {
		if !slices.Contains(part.Pairs, sparse.Same(pair.Upper)) && pair.Upper != sparse.Epsilon {
			return part
		}
		if changer == nil && slices.ContainsFunc(part.Pairs, func(p sparse.Pair) bool { return p.Upper == pair.Upper && !p.IsCopy() }) {
			changer = part
		}
	}
	last := len(f.Parts) - 1
	if changer == nil && !slices.ContainsFunc(f.Parts[:last], func(part *Stage) bool {
		return slices.ContainsFunc(part.Pairs, func(p sparse.Pair) bool { return !p.IsCopy() })
	}) {
		return f.Parts[last]
	}
	return changer
}

// LettersByPair returns the letters that have each pair.
func (s *Stage) LettersByPair() map[sparse.Pair][]int {
	letters := make(map[sparse.Pair][]int, len(s.Pairs))
	for letter, pair := range s.Pairs {
		letters[pair] = append(letters[pair], letter)
	}
	return letters
}

// Obstacle returns the constraint that stops a string of pairs, all of which f
// has, with the letters that it stops. Of the histories that the string can have,
// it takes the one that passes the most constraints. The automaton is nil if one passes all.
func (f *Flat) Obstacle(path []sparse.Pair) (culprit Constraint, word []int) {
	histories := f.LettersByPair()
	passed := func(word []int) int {
		if first := slices.IndexFunc(f.Constraints, func(c Constraint) bool { return !c.DFA.Accepts(word) }); first >= 0 {
			return first
		}
		return len(f.Constraints)
	}
	const mostTries = 1024
	best, choice := -1, make([]int, len(path))
	for range mostTries {
		tried := make([]int, len(path))
		for i, pair := range path {
			tried[i] = histories[pair][choice[i]]
		}
		if count := passed(tried); count > best {
			best, word = count, tried
		}
		carry := 0
		for ; carry < len(path) && choice[carry] == len(histories[path[carry]])-1; carry++ {
			choice[carry] = 0
		}
		if carry == len(path) {
			break
		}
		choice[carry]++
	}
	if best == len(f.Constraints) {
		return Constraint{}, word
	}
	return f.Constraints[best], word
}
