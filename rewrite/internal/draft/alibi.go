package draft

import (
	"math"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// An alibi has the ways of seeing letters that have never made a task go wrong.
//
// The oracle takes long to show that no letter does harm, and most scenes differ in only a few.
// So a later question sees the cleared letters as they are, and is about the others alone.
// That two harmless errors could do harm together is left to the proof.
type alibi struct {
	// centres are the letters at which the task was tried.
	centres dfa.Set
	// excused are the constraints that the words could break.
	excused dfa.Set
	cleared map[treatment]dfa.Set
}

const hashPrime = 1099511628211

// A treatment is the atoms that match a symbol on one side, as a hash.
type treatment struct {
	side  regex.Side
	atoms uint64
}

// treatments returns the letters that a unit does not see as they are, by what it takes them for.
// It returns false if the unit relies on its errors.
func (p *Planner) treatments(u *unit, t *task, s *scene) (map[treatment]dfa.Set, bool) {
	if p.Inputs != nil || u.isEdited() || slices.ContainsFunc(u.reading, func(set dfa.Set) bool { return set.Has(p.gone) }) {
		return nil, false
	}
	all := map[treatment]dfa.Set{}
	for _, side := range bothSides {
		hashes := make([]uint64, p.Space.Here) // by symbol
		for i := range t.atoms.All() {
			if u.atoms[i].side != side {
				continue
			}
			for symbol := range u.reading[i].All() {
				hashes[symbol] = (hashes[symbol] + uint64(i) + 1) * hashPrime
			}
		}
		var keys []uint64
		var letters []dfa.SetBuilder
		for letter := range p.changing.Minus(s.shown[side]).All() {
			key, symbol := uint64(math.MaxUint64), s.beside(side, letter)
			if symbol == p.pair[letter] {
				continue
			}
			if symbol != dfa.Skip {
				key = hashes[symbol]
			}
			at := slices.Index(keys, key)
			if at < 0 {
				at, keys, letters = len(keys), append(keys, key), append(letters, dfa.SetBuilder{})
			}
			letters[at].Add(letter)
		}
		for at, key := range keys {
			all[treatment{side, key}] = letters[at].Take()
		}
	}
	return all, true
}

// covers returns the letters on each side whose treatment is cleared.
func (a *alibi) covers(treatments map[treatment]dfa.Set, centres dfa.Set) (n plan.Needs) {
	for key, letters := range treatments {
		if centres.Within(a.centres) {
			n[key.side] = n[key.side].Or(letters.And(a.cleared[key]))
		}
	}
	return n
}

// clearedBy clears some treatments unless mistakes were found, which it returns.
func (a *alibi) clearedBy(mistakes []*sample, treatments map[treatment]dfa.Set, centres dfa.Set) []*sample {
	if mistakes != nil {
		return mistakes
	}
	if a.cleared == nil || !centres.Within(a.centres) {
		a.centres, a.cleared = a.centres.Or(centres), map[treatment]dfa.Set{}
	}
	for key, letters := range treatments {
		a.cleared[key] = a.cleared[key].Or(letters)
	}
	return nil
}
