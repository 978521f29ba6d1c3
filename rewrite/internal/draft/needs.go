package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

func need(kind int, letters dfa.Set) (n plan.Needs) {
	n[kind] = letters
	return n
}

// An inquiry finds out what a unit must see.
type inquiry struct {
	*Planner
	unit  *unit
	scene *scene
	// allowed are the letters that may be needed.
	allowed plan.Needs
	// broad takes letters for needed that are like one that is. Asking about each would take long.
	broad bool
}

// fit returns the reading that passes once so much is revealed, or nil.
func (q inquiry) fit(n plan.Needs) reading { return q.fitter(q.unit, q.scene.revealing(n)).fit() }

// needs returns known and what else makes the unit right on its samples, with a reading for that. The reading is nil if nothing does.
func (q inquiry) needs(known plan.Needs) (plan.Needs, reading) {
	r := q.fit(known)
	if r != nil {
		return known, r
	}
	var added []plan.Needs
	for _, base := range []reading{q.unit.natural, q.unit.reading} {
		if r == nil && base != nil {
			added = q.mendAll(known, base)
			r = q.fitter(q.unit, q.scene.revealing(join(known, added))).near(base)
		}
	}
	if r == nil {
		return known, nil
	}
	// Another reading may do without some of them.
	for i := len(added) - 1; i >= 0 && len(added) > 1; i-- {
		fewer := slices.Delete(slices.Clone(added), i, i+1)
		if other := q.fitter(q.unit, q.scene.revealing(join(known, fewer))).near(r); other != nil {
			added, r = fewer, other
		}
	}
	return join(known, added), r
}

// mendAll returns needs that make a reading right on all the exercises that needs can mend.
func (q inquiry) mendAll(known plan.Needs, r reading) (added []plan.Needs) {
	for before := -1; before < len(added); {
		before = len(added)
		f := q.fitter(q.unit, q.scene.revealing(known))
		for i := range f.exercises {
			if e := &f.exercises[i]; !q.passes(e, r) {
				more := q.mend(known, e, r)
				known, added = join(known, more), append(added, more...)
			}
		}
	}
	return added
}

func join(all plan.Needs, more []plan.Needs) plan.Needs {
	for _, n := range more {
		all = all.Or(n)
	}
	return all
}

// mend returns a few more needs that make a reading right on one exercise, or nil.
func (q inquiry) mend(known plan.Needs, wrong *exercise, r reading) []plan.Needs {
	suffices := func(more []plan.Needs) bool {
		s := q.scene.revealing(join(known, more))
		e, asks := (&examiner{Planner: q.Planner, task: wrong.task, tests: wrong.tests, scene: s, reach: q.reach(wrong.task, s)}).exercise(wrong.sample)
		return !asks || q.passes(&e, r)
	}
	if suffices(nil) {
		return nil
	}
	candidates := q.candidates(q.scene.revealing(known), wrong)
	for i := range candidates {
		if suffices(candidates[i : i+1]) {
			return candidates[i : i+1]
		}
	}
	if len(candidates) == 0 || !suffices(candidates) {
		return nil
	}
	for i := range slices.Backward(candidates) {
		if fewer := slices.Delete(slices.Clone(candidates), i, i+1); suffices(fewer) {
			candidates = fewer
		}
	}
	return candidates
}

// candidates returns each single need that an exercise could show, the least demanding first.
func (q inquiry) candidates(s *scene, e *exercise) (candidates []plan.Needs) {
	before, after := e.around()
	sides := [2]dfa.Set{dfa.SetOf(before...), dfa.SetOf(after...)}
	for side, letters := range sides {
		for letter := range letters.And(q.allowed[side]).All() {
			// A gap, and a letter that is not there yet, have no side of their own.
			if s.beside(regex.Side(side), letter) != q.pair[letter] && s.symbol(letter) != dfa.Skip && !e.task.inserts && !s.done.Has(letter) {
				candidates = append(candidates, need(side, q.kin(letter).And(q.allowed[side])))
			}
		}
	}
	// A watched letter is at fault too, if the centre is taken for it.
	involved := dfa.SetOf(e.word...)
	for letter := range e.task.watched.All() {
		if !e.gap && s.symbol(letter) == s.symbol(e.word[e.at]) {
			involved = involved.With(letter)
		}
	}
	for letter := range involved.And(q.allowed[plan.Earlier]).All() {
		if s.symbol(letter) != q.pair[letter] || !s.done.Has(letter) {
			candidates = append(candidates, need(plan.Earlier, q.kin(letter).And(q.allowed[plan.Earlier])))
		}
	}
	return candidates
}

// kin returns a letter and, in a broad inquiry, those that the same rule makes and the unit cannot tell from it.
// One that is guessed already is no kin to one that is not, or no further guess could meet the need.
func (q inquiry) kin(letter int) dfa.Set {
	kin, pair := dfa.SetOf(letter), q.pair[letter]
	if !q.broad {
		return kin
	}
	for other := range q.siblings[letter].All() {
		theirs := q.pair[other]
		tells := func(a atom) bool {
			set := a.set.Set
			return set.Has(theirs) != set.Has(pair) || set.Has(q.Resting[theirs]) != set.Has(q.Resting[pair]) || set.Has(q.plain(theirs)) != set.Has(q.plain(pair))
		}
		if q.IsInsertion(theirs) == q.IsInsertion(pair) && q.scene.guessed.Has(other) == q.scene.guessed.Has(letter) && !slices.ContainsFunc(q.unit.atoms, tells) {
			kin = kin.With(other)
		}
	}
	return kin
}
