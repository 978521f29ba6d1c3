package recovery

// This file reads what a table refuses even where it would take no rival either.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// classesOf returns the letters that d treats alike.
func (r *recoverer) classesOf(d *dfa.DFA) []dfa.Set {
	byClass := make([]dfa.Set, d.Width())
	for letter := range r.All.All() {
		byClass[d.Class(letter)] = byClass[d.Class(letter)].With(letter)
	}
	return slices.DeleteFunc(byClass, dfa.Set.IsEmpty)
}

// demands returns restrictions that hold whether or not a rival would do: what must follow a letter after
// which a word cannot end, and what must precede an insertion.
func (r *recoverer) demands(index int) (rules []*rule) {
	d := r.Tables[index].Word
	for _, centre := range r.classesOf(d) {
		own, isInsertion := centre.First(), centre.Within(r.insertions())
		troubles, opens := r.troubles(d, centre.Or(r.rivalsOf(centre))), false
		good, bad := make([]*dfa.DFA, d.States()), make([]*dfa.DFA, d.States())
		for state := range int32(d.States()) {
			next := d.Step(state, own)
			good[state], bad[state] = dfa.Minimize(r.budget, d.From(next)), dfa.Nothing()
			if state != dfa.Dead && (d.Final(state) || isInsertion && next == dfa.Dead) {
				bad[state], opens = dfa.Minimize(r.budget, troubles(next)), opens || next != dfa.Dead && !d.Final(next)
			}
		}
		if !opens && !isInsertion {
			continue
		}
		if clauses, complete := r.clauses(d, good, bad, true); complete {
			rules = append(rules, &rule{table: index, centre: centre, arrow: syntax.Restricts, clauses: clauses, doubt: sameCentre})
		}
	}
	return rules
}

// failures returns rules that spell the table out: where it has no way on for a letter, and where a word may not end.
// They stop at the first that is too tangled.
func (r *recoverer) failures(index int) (rules []*rule) {
	d := r.Tables[index].Word
	isTangled := false
	add := func(centre dfa.Set, right *regex.Expr, fails func(state int32) bool) {
		failing := dfa.SetWhere(d.States(), func(state int) bool { return int32(state) != dfa.Dead && fails(int32(state)) })
		if isTangled || failing.IsEmpty() {
			return
		}
		left, ok := r.lookingBack(d, failing, dfa.Below(d.States()).Minus(failing), true)
		if !ok {
			left = side{main: r.spelled(endingIn(d, failing), regex.Left)}
		}
		if isTangled = left.main == nil; !isTangled {
			rules = append(rules, &rule{table: index, centre: centre, arrow: syntax.Excludes, clauses: []clause{r.clauseOf(left, side{main: right})}, doubt: spelledOut})
		}
	}
	if d.IsEmpty() {
		return []*rule{{table: index, centre: dfa.Set{}, arrow: syntax.Excludes, clauses: []clause{{context: context{r.pool.Epsilon(), r.pool.Epsilon()}}}, doubt: spelledOut}}
	}
	for _, letters := range r.classesOf(d) {
		add(letters, r.pool.Epsilon(), func(state int32) bool { return d.Step(state, letters.First()) == dfa.Dead })
	}
	// A rule about the last letter is one that a replace rule can check. One about the gap after it is left for the empty word.
	edge := r.pool.Letters(dfa.SetOf(r.edge))
	for _, letters := range r.classesOf(d) {
		add(letters, edge, func(state int32) bool {
			next := d.Step(state, letters.First())
			return next != dfa.Dead && !d.Final(next)
		})
	}
	if !d.Final(d.Start()) {
		rules = append(rules, &rule{table: index, arrow: syntax.Excludes, clauses: []clause{{context: context{edge, edge}}}, doubt: spelledOut})
	}
	return rules
}
