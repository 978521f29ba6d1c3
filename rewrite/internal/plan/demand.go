package plan

import (
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A scene is how one stage sees the letters of finished words.
type scene struct {
	*Tape
	words regex.Space
	view  regex.View
}

func (s scene) sees(sites Sites) *dfa.DFA { return s.words.Through(s.Condition(sites), s.view) }

func (s scene) forbid(centre dfa.Set, places *dfa.DFA) []cascade.Constraint {
	if centre.IsEmpty() || places.IsEmpty() {
		return nil
	}
	return []cascade.Constraint{{DFA: s.words.Forbid(s.budget, centre, places), Centre: centre}}
}

func (s scene) restrict(letter int, places *dfa.DFA) []cascade.Constraint {
	centre := dfa.SetOf(letter)
	return []cascade.Constraint{{DFA: s.words.Restrict(s.budget, centre, places), Centre: centre}}
}

// invisible returns the letters that the stage cannot see: not yet inserted, or deleted already.
func (s scene) invisible() dfa.Set {
	return dfa.SetWhere(len(s.view[0]), func(letter int) bool { return s.view[0][letter] == dfa.Skip }).And(s.words.All)
}

// fills demands a letter of heads in each of the stage's gaps that lies in places.
func (s scene) fills(heads dfa.Set, places *dfa.DFA) []cascade.Constraint {
	b, all := s.budget, s.words.All
	visible := dfa.OneOf(all.Minus(s.invisible()))
	bare := s.words.Between(b,
		dfa.Union(b, dfa.Epsilon(), regex.Before(b, all, visible)),
		dfa.Concat(b, dfa.Strings(s.invisible().Minus(heads)), dfa.Union(b, dfa.Epsilon(), regex.After(b, all, visible))))
	return []cascade.Constraint{{DFA: s.words.ForbidGaps(b, dfa.Set{}, dfa.Intersect(b, places, bare)), Centre: heads}}
}

// oncePerGap forbids two letters of heads in one of the stage's gaps.
func (s scene) oncePerGap(heads dfa.Set) []cascade.Constraint {
	b, all := s.budget, s.words.All
	before := dfa.Concat(b, dfa.Strings(all), dfa.OneOf(heads), dfa.Strings(s.invisible()))
	return s.forbid(heads, s.words.Between(b, before, dfa.Strings(all)))
}

// followedBy returns the places that the given letters follow.
func (s scene) followedBy(letters []int) *dfa.DFA {
	b, all := s.budget, s.words.All
	return s.words.Between(b, dfa.Strings(all), regex.After(b, all, dfa.Word(b, letters)))
}

// precededBy returns the places that the given letters precede.
func (s scene) precededBy(letters []int) *dfa.DFA {
	b, all := s.budget, s.words.All
	return s.words.Between(b, regex.Before(b, all, dfa.Word(b, letters)), dfa.Strings(all))
}
