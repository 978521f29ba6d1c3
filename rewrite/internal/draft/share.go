package draft

import (
	"encoding/binary"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// Limits on the rules that share a step. The time that the peers take grows with their contexts and their product.
const (
	mostContexts = 48
	// mostStates caps their product, and mostFeeding that of rules which feed one another, since parting those costs a guess.
	mostStates  = 600
	mostFeeding = 1500
	// mostWritten caps such a product once it has only the contexts that a lexicon needs.
	mostWritten = 6000
	// mostRefusals is how many rules a step turns away for their product before it counts as full.
	// To try every rule for every step would cost the square of their number.
	mostRefusals = 24
)

// mayShare is the part of canShare that needs no automaton.
func mayShare(units []*unit, feeding plan.Feeding) bool {
	contexts := 0
	for _, u := range units {
		for _, t := range u.tasks {
			contexts += t.contexts
			if feeding == plan.FeedsNothing && !t.watched.IsEmpty() && slices.ContainsFunc(units, func(other *unit) bool { return other != u && other.heads().Meets(t.watched) }) {
				return false
			}
		}
	}
	return len(units) == 1 || contexts <= mostContexts
}

// canShare reports whether the peers can compile some units as one parallel rule. Without feeding, no two of them may conflict.
func (p *Planner) canShare(units []*unit, feeding plan.Feeding) bool {
	if !mayShare(units, feeding) {
		return false
	}
	if len(units) == 1 || p.bold && feeding != plan.FeedsNothing {
		return true
	}
	limit := mostStates
	if feeding != plan.FeedsNothing {
		limit = mostFeeding
	}
	key := binary.AppendUvarint(nil, uint64(limit))
	for _, u := range units {
		for _, t := range u.tasks {
			key = binary.AppendUvarint(key, uint64(2*t.index+min(t.heads.Len(), 1)))
		}
	}
	return p.fitting.Get(string(key), func() bool { return p.productFits(units, limit) })
}

// productFits reports whether the automaton of some units keeps to so many states as they join it.
func (p *Planner) productFits(units []*unit, limit int) bool {
	own := make([]*dfa.DFA, len(units))
	budget.Each(len(units), func(i int) {
		own[i] = p.anything
		for _, t := range units[i].tasks {
			own[i] = p.joined(own[i], p.automaton(t), limit)
		}
	})
	if slices.Contains(own, nil) {
		return false
	}
	product := p.anything
	for _, d := range own {
		product = p.joined(product, d, limit)
	}
	return product != nil
}

// isTooHeavy reports whether rules that feed one another in a polished layout would take the peers long.
func (p *Planner) isTooHeavy(l *layout) bool {
	for k, s := range p.scenes(l) {
		if st := l.steps[k]; st.feeding != plan.FeedsNothing && len(st.units) > 1 {
			b, product := p.budget.Attempt(2*mostWritten), p.anything
			for _, u := range st.units {
				for _, t := range u.tasks {
					product = dfa.Intersect(b, product, p.obeying(b, t, p.seenBy(u, t, s)))
				}
			}
			if b.Err() != nil || product.States() > mostWritten {
				return true
			}
		}
	}
	return false
}

// obeying returns the words in which a task applies just where a condition holds.
func (p *problem) obeying(b *budget.Budget, t *task, condition *dfa.DFA) *dfa.DFA {
	return dfa.Intersect(b, p.words.Restrict(b, t.heads, condition), p.words.Forbid(b, t.forbids, condition))
}

// A productKey names the automaton of a task's truth and heads, or else the product of two automata within a limit.
type productKey struct {
	x, y  *dfa.DFA
	heads string
	limit int
}

// automaton returns the words that obey a task, or nil if that is too large for any step.
func (p *Planner) automaton(t *task) *dfa.DFA {
	return p.bounded(productKey{x: t.truth, heads: t.heads.Key(), limit: mostFeeding}, func(b *budget.Budget) *dfa.DFA { return p.obeying(b, t, t.truth) })
}

// joined returns the product of two automata, or nil if that or one of them has more states than the limit.
func (p *Planner) joined(x, y *dfa.DFA, limit int) *dfa.DFA {
	switch {
	case x == nil || y == nil || y.States() > limit:
		return nil
	case x == p.anything:
		return y
	}
	return p.bounded(productKey{x: x, y: y, limit: limit}, func(b *budget.Budget) *dfa.DFA { return dfa.Intersect(b, x, y) })
}

func (p *Planner) bounded(key productKey, build func(*budget.Budget) *dfa.DFA) *dfa.DFA {
	return p.products.Get(p.budget, key, func() *dfa.DFA {
		// Minimising seldom halves a product of rules.
		b := p.budget.Attempt(2 * key.limit)
		if d := build(b); b.Err() == nil && d.States() <= key.limit {
			return d
		}
		return nil
	})
}

// countContexts counts those of some clauses once those that share a side are joined.
func countContexts(clauses []plan.Sites) int {
	var sides [2][]*regex.Expr
	for _, clause := range clauses {
		for _, c := range clause.Contexts {
			for side, e := range c.Context {
				if !slices.Contains(sides[side], e) {
					sides[side] = append(sides[side], e)
				}
			}
		}
	}
	return min(len(sides[regex.Left]), len(sides[regex.Right]))
}
