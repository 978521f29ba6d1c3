package regex

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
)

// Forbid returns the words with no letter of centre at a place where the condition holds.
func (s Space) Forbid(b *budget.Budget, centre dfa.Set, condition *dfa.DFA) *dfa.DFA {
	return (&watch{Space: s, condition: condition, centre: centre}).automaton(b)
}

// ForbidGaps is Forbid, and also rejects a word where the condition holds between two letters or at an end.
func (s Space) ForbidGaps(b *budget.Budget, centre dfa.Set, condition *dfa.DFA) *dfa.DFA {
	return (&watch{Space: s, condition: condition, centre: centre, gaps: true}).automaton(b)
}

// Restrict returns the words in which the condition holds for every letter of centre.
func (s Space) Restrict(b *budget.Budget, centre dfa.Set, condition *dfa.DFA) *dfa.DFA {
	return (&watch{Space: s, condition: condition, centre: centre, wanted: true}).automaton(b)
}

// A watch reads a word and keeps one state of the condition for what it has
// read, and one for each place whose right context is still open.
type watch struct {
	Space
	condition *dfa.DFA
	centre    dfa.Set
	gaps      bool
	wanted    bool // whether the condition must hold at the places, or must not

	settled []bool // by state: whether every continuation ends as this state does
	states  intern.Lists
	scratch []int32
}

func (w *watch) automaton(b *budget.Budget) *dfa.DFA {
	classes := dfa.NewPartition(0)
	classes.SplitSet(w.All)
	classes.SplitSet(w.centre.And(w.All))
	classes.Split(w.condition.Only(w.All))
	columns := classes.ColumnsOf(w.condition)
	w.findSettled(columns[1:])
	here := w.condition.Class(w.Here)

	w.states.ID(nil)
	w.scratch = append(w.scratch, w.condition.Start())
	start := w.finish(here)
	next, final := make([]int32, len(columns), 16*len(columns)), []bool{false}
	var state []int32
	for id := int32(1); int(id) < w.states.Len(); id++ {
		if !b.Fits(w.states.Len(), w.states.Len()*len(columns)+w.states.Cells()) {
			return dfa.Nothing()
		}
		state = append(state[:0], w.states.At(id)...)
		final = append(final, !slices.ContainsFunc(state[1:], func(open int32) bool { return w.condition.Final(open) != w.wanted }))
		next = append(next, dfa.Dead)
		for class := 1; class < len(columns); class++ {
			w.scratch = w.scratch[:0]
			for _, member := range state {
				w.scratch = append(w.scratch, w.condition.Row(member)[columns[class]])
			}
			if w.centre.Has(classes.First(class)) {
				w.scratch = append(w.scratch, w.condition.Row(state[0])[here])
			}
			next = append(next, w.finish(here))
		}
	}
	return dfa.Minimize(b, dfa.FromTable(classes, next, final, start))
}

func (w *watch) findSettled(columns []int32) {
	w.settled = make([]bool, w.condition.States())
	for state := range int32(len(w.settled)) {
		row := w.condition.Row(state)
		w.settled[state] = !slices.ContainsFunc(columns, func(column int32) bool { return row[column] != state })
	}
}

// finish numbers the state in scratch: the state for what was read, then the open places.
func (w *watch) finish(here int32) int32 {
	if w.gaps {
		w.scratch = append(w.scratch, w.condition.Row(w.scratch[0])[here])
	}
	open := w.scratch[:1]
	for _, place := range w.scratch[1:] {
		switch {
		case !w.settled[place]:
			open = append(open, place)
		case w.condition.Final(place) != w.wanted:
			return dfa.Dead
		}
	}
	if len(open) > 2 {
		slices.Sort(open[1:])
		open = open[:1+len(slices.Compact(open[1:]))]
	}
	return w.states.ID(open)
}
