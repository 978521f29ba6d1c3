package plan

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// largestDoubted is the largest filter that is asked whether it really needs a mark.
// For a larger one the questions take longer than all the rest of a plan.
const largestDoubted = 100

// unmark writes each pair as its lower symbol where no later stage or filter needs the mark.
func (e *editor) unmark() {
	for k, stage := range slices.Backward(e.Stages) {
		e.budget.Report("removing marks", len(e.Stages)-k, len(e.Stages))
		for pair := range stage.letters().All() {
			if e.born[pair] != k {
				continue
			}
			if watcher, needed := e.watcher(k, pair); needed {
				e.Watchers[pair] = watcher
			} else {
				e.Plain = e.Plain.With(pair)
			}
		}
	}
}

// watcher reports whether the mark of a pair, first written by stage k, is needed, and by which rule.
func (e *editor) watcher(k, pair int) (*twolc.Rule, bool) {
	plain := *e.Plan
	plain.Plain = e.Plain.With(pair)
	symbol := plain.Written(pair)
	if symbol != dfa.Skip && !e.staysItself(symbol) || e.Pairs[pair] == (sparse.Pair{}) {
		return nil, true
	}
	var objections []objection
	for _, f := range e.Filters {
		if f.After <= k || f.automaton.Alike(pair, symbol) {
			continue
		}
		if e.wary || f.Half.Targets.Has(pair) || f.Marked != nil || f.automaton.States() > largestDoubted {
			return f.Rules()[0], true
		}
		objections = append(objections, objection{f.Rules(), func() bool { return !e.harmless(e.sieve(f), plain.sieve(f)) }})
	}
	for later := k; later < len(e.Stages); later++ {
		for _, piece := range e.Stages[later].Pieces {
			if e.minds(piece, later, k, pair, symbol) {
				objections = append(objections, objection{piece.Rules, func() bool {
					return piece.Clashes.Has(pair) || e.misaligns(piece, pair, symbol) || !e.harmless(e.behaviour(later, piece), plain.behaviour(later, piece))
				}})
			}
		}
	}
	return e.firstToHold(objections)
}

// An objection is a reason why some rules might need a mark.
type objection struct {
	rules []*twolc.Rule
	holds func() bool
}

// firstToHold tries the objections a few at a time. Those of rules that have needed other marks go first, as the likeliest.
func (e *editor) firstToHold(objections []objection) (*twolc.Rule, bool) {
	const atOnce = 2
	needed := map[*twolc.Rule]int{}
	for _, rule := range e.Watchers {
		needed[rule]++
	}
	rule := func(o objection) *twolc.Rule { return append(slices.Clip(o.rules), nil)[0] }
	slices.SortStableFunc(objections, func(x, y objection) int { return needed[rule(y)] - needed[rule(x)] })
	for batch := range slices.Chunk(objections, atOnce) {
		holds := make([]bool, len(batch))
		budget.Each(len(batch), func(i int) { holds[i] = batch[i].holds() })
		if at := slices.Index(holds, true); at >= 0 {
			return rule(batch[at]), true
		}
	}
	return nil, false
}

// staysItself reports whether the spelling out leaves a symbol alone.
func (e *editor) staysItself(symbol int) bool {
	if symbol > e.Edge() {
		return !e.StandIns(true).Has(symbol) || !e.Leftovers.Has(symbol)
	}
	return e.Pairs[symbol].IsCopy()
}

// minds is a quick test of whether a piece of a later stage could notice that a pair, first written by stage k, is written as symbol.
func (e *editor) minds(piece *Piece, later, k, pair, symbol int) bool {
	switch {
	case len(piece.Contexts) == 0:
		return false
	case e.misaligns(piece, pair, symbol):
		return true
	case later == k && e.Stages[k].Feeding == FeedsNothing:
		return false
	}
	return piece.Clashes.Has(pair) || e.Resting[piece.head()] == symbol || !e.Condition(piece.Sites).Alike(pair, symbol)
}

// misaligns reports whether a chain would lose a symbol from its middle, and so pair the others wrongly.
func (e *editor) misaligns(piece *Piece, pair, symbol int) bool {
	at := slices.Index(piece.Letters, pair)
	return symbol == dfa.Skip && at >= 0 && at < len(piece.Letters)-1
}
