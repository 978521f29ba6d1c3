package recovery

// This file lets a change stand wherever it is forced. A script then applies it, where otherwise it would have to check it afterwards.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// licensed adds to each restriction the contexts that force its centre. Where one of them
// had clashed with the restriction, and so left a word with no output, a new rule says so.
func (r *recoverer) licensed(rules []*rule) []*rule {
	for i, u := range slices.Clone(rules) {
		if u.arrow != syntax.Restricts || restrictedBy(rules[:i]).Meets(u.centre) {
			continue
		}
		var forcing []clause
		for _, other := range rules {
			if other.arrow == syntax.Excludes && u.centre.Within(r.forced(other)) {
				forcing = append(forcing, other.clauses...)
			}
		}
		allowed := r.places(u.clauses)
		clashes, wider := dfa.Minus(r.budget, r.places(forcing), allowed), slices.Clone(rules)
		wider[i] = u.with(slices.Concat(u.clauses, forcing))
		if checked, ok := r.excluding(wider, u, clashes, allowed, r.slipping(wider, u)); ok && !clashes.IsEmpty() {
			rules = checked
		}
	}
	return rules
}

// excluding adds to some rules one that excludes the centre of u at some places and at none that are allowed, unless no word of its duty needs it.
// It fails if no rule can say so.
func (r *recoverer) excluding(rules []*rule, u *rule, places, allowed *dfa.DFA, duty words) ([]*rule, bool) {
	if places.IsEmpty() {
		return rules, true
	}
	if r.meet(places, allowed) {
		return nil, false
	}
	if r.isEmpty(duty) {
		return rules, true
	}
	var best *rule
	for _, withException := range []bool{false, true} {
		clauses, complete := r.clausesBetween(places, allowed, withException)
		if !complete {
			continue
		}
		exclusion := &rule{table: u.table, centre: u.centre, arrow: syntax.Excludes, clauses: clauses, doubt: otherCentre, checks: true}
		exclusion = r.shortened(exclusion, r.changes, r.whole, duty)
		// A check with a lapse of its own is an exception to an exception.
		isTwisted := slices.ContainsFunc(exclusion.clauses, func(c clause) bool { return slices.ContainsFunc(c.except, r.isLong) })
		if best == nil || r.cost(exclusion) < r.cost(best) && !isTwisted {
			best = exclusion
		}
	}
	if best != nil {
		best = r.forcingNeighbour(best, duty)
	}
	return append(rules, best), best != nil
}

// forcingNeighbour returns a rule that does the duty of an exclusion by forcing a change next to its centre, or else the exclusion.
// A script then makes that change, and has nothing to check.
func (r *recoverer) forcingNeighbour(u *rule, duty words) *rule {
	if len(u.clauses) != 1 || len(u.clauses[0].except) > 0 || u.centre.IsEmpty() {
		return u
	}
	for near, e := range u.clauses[0].context {
		parts, far := regex.FromFarEnd(e.Parts(), regex.Side(near)), regex.Side(1-near)
		last := len(parts) - 1
		if last < 0 || parts[last].Op != regex.Letters {
			continue
		}
		var c clause
		c.context[near] = r.pool.Concat(regex.FromFarEnd(parts[:last], regex.Side(near))...)
		c.context[far] = r.pool.Concat(regex.FromFarEnd([]*regex.Expr{u.clauses[0].context[far], r.pool.Letters(u.centre)}, far)...)
		for letter := range parts[last].Set.And(r.idle).All() {
			other := &rule{table: u.table, centre: dfa.SetOf(letter), arrow: syntax.Excludes, clauses: []clause{c}, doubt: u.doubt}
			if !r.forced(other).IsEmpty() && r.serves(other, duty) {
				return other
			}
		}
	}
	return u
}

// clausesBetween returns clauses that hold at all the places of one condition, and at none of another.
func (r *recoverer) clausesBetween(wanted, unwanted *dfa.DFA, withException bool) (clauses []clause, complete bool) {
	there := r.Here + 1
	both := dfa.Union(r.budget, wanted, unwanted.Lift(there+1, func(letter int) int {
		switch letter {
		case r.Here:
			return dfa.None
		case there:
			return r.Here
		}
		return letter
	}))
	in, out := make([]*dfa.DFA, both.States()), make([]*dfa.DFA, both.States())
	for state := range int32(both.States()) {
		in[state], out[state] = dfa.Minimize(r.budget, both.From(both.Step(state, r.Here))), dfa.Minimize(r.budget, both.From(both.Step(state, there)))
	}
	return r.clauses(both.Only(r.All), in, out, withException)
}
