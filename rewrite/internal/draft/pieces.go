package draft

// This file asks about a large condition one context at a time.
//
// Harmony with a dozen exceptions has a thousand states, though its contexts have a hundred together.
// A word on which two such conditions disagree shows a difference in one context, and only
// the few others that would hide it need to be consulted.

import (
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A condition is taken apart if it has more than largestWhole states, and leastSaving times as many as its pieces together.
// Otherwise the other rules are the hard part of a question, and each small one would cost as much as the large one.
const (
	largestWhole = 300
	leastSaving  = 2
)

// Pieces are the conditions of each context and each exception of a clause.
type pieces struct{ contexts, exceptions []*dfa.DFA }

func (p *problem) piecesOf(sites plan.Sites, view regex.View) *pieces {
	each := func(contexts []plan.Context) (all []*dfa.DFA) {
		for i := range contexts {
			all = append(all, p.Space.Through(p.Condition(plan.Sites{Contexts: contexts[i : i+1]}), view))
		}
		return all
	}
	return &pieces{each(sites.Contexts), each(sites.Exceptions)}
}

// takeApart gives a task its pieces if questions about them will be cheaper. A lexicon needs none, since its own words mostly show a mistake.
func (p *Planner) takeApart(t *task) {
	if p.Inputs != nil || t.truth.States() <= largestWhole {
		return
	}
	if c := p.truthInPieces(t); c != nil && leastSaving*c.states() <= t.truth.States() {
		t.pieces = c
	}
}

// truthInPieces returns the pieces of a task's truth, or nil if that is not just what one clause says.
func (p *Planner) truthInPieces(t *task) *pieces {
	if len(t.clauses) != 1 {
		return nil
	}
	if written, _ := p.truthOf(claim{}, t.clauses); !written.Equal(t.truth) {
		return nil
	}
	symbols := slices.Clone(p.finished[regex.Left])
	view := regex.View{symbols, symbols}
	p.hideAbsent(view)
	return p.piecesOf(t.clauses[0], view)
}

func (c *pieces) states() (states int) {
	for _, d := range slices.Concat(c.contexts, c.exceptions) {
		states += d.States()
	}
	return states
}

func (c *pieces) hash() (hash uint64) {
	for _, d := range slices.Concat(c.contexts, c.exceptions) {
		hash = hash*hashPrime + d.Hash()
	}
	return hash
}

// A discrepancy is the places that one piece has and its counterpart lacks. The whole conditions
// disagree at those that have none of the avoided pieces, and one of the needed, if there are any.
type discrepancy struct {
	places          *dfa.DFA
	avoided, needed []*dfa.DFA
}

// discrepancies yields some that cover all the places at which just one of two clauses holds.
func (p *problem) discrepancies(seen, truth *pieces) iter.Seq[discrepancy] {
	sides := [][2]*pieces{{truth, seen}, {seen, truth}}
	return func(yield func(discrepancy) bool) {
		// Where one holds, the other fails for want of a context, or else by an exception.
		for _, pair := range sides {
			holding, failing := pair[0], pair[1]
			avoided := slices.Concat(holding.exceptions, failing.contexts)
			for i, context := range holding.contexts {
				if !yield(discrepancy{dfa.Minus(p.budget, context, failing.contexts[i]), avoided, nil}) {
					return
				}
			}
		}
		for _, pair := range sides {
			holding, failing := pair[0], pair[1]
			for i, exception := range failing.exceptions {
				if !yield(discrepancy{dfa.Minus(p.budget, exception, holding.exceptions[i]), holding.exceptions, holding.contexts}) {
					return
				}
			}
		}
	}
}

// findDiscrepancy is find for the places of a discrepancy. It takes on the other pieces as the words that it finds call for them.
func (o *oracle) findDiscrepancy(d discrepancy, centres dfa.Set, excused excuse) *sample {
	for b, places := o.budget, d.places; ; {
		x := o.find(places, centres, excused)
		if x == nil {
			return nil
		}
		before, after := x.around()
		holds := func(condition *dfa.DFA) bool { return o.words.Holds(condition, before, after) }
		switch at := slices.IndexFunc(d.avoided, holds); {
		case at >= 0:
			places = dfa.Minus(b, places, d.avoided[at])
		case d.needed != nil && !slices.ContainsFunc(d.needed, holds):
			places = dfa.Intersect(b, places, dfa.Union(b, d.needed...))
		default:
			return x
		}
	}
}

// disagreementInPieces is disagreement for a task that has pieces. It returns a few sure samples, or else one in doubt.
func (p *Planner) disagreementInPieces(u *unit, t *task, s *scene, seen *pieces, centres dfa.Set, gaps *gaps, excused excuse) (found []*sample) {
	const most = 4
	var doubtful []*sample
	for d := range p.discrepancies(seen, t.pieces) {
		var x *sample
		if !centres.IsEmpty() {
			x = p.oracle.findDiscrepancy(d, centres, excused)
		}
		if gaps != nil && (x == nil || !isSure(x)) {
			d.places = dfa.Intersect(p.budget, d.places, p.gapPlaces(gaps).bare)
			if gap := p.oracle.findDiscrepancy(d, dfa.Set{}, excused); gap != nil && p.examiner(u, t, s).fails(p.judged(t, gap)) {
				x = gap
			}
		}
		if x != nil && isSure(x) {
			found = append(found, x)
		} else if x != nil {
			doubtful = append(doubtful, x)
		}
		if len(found)+len(doubtful) == most {
			break
		}
	}
	if found == nil {
		return doubtful[:min(len(doubtful), 1)]
	}
	return found
}
