package recovery

// This file says which change is due where a table wants one of several: after a p it is a p that doubles.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// mostPortions caps the changes of one symbol that get a rule each. Each might need a mark, where a script can do with one for them all.
const mostPortions = 5

// apportioned puts in the place of each exclusion that leaves a choice of changes a rule that forces each, if their restrictions share out its places.
func (r *recoverer) apportioned(rules []*rule) []*rule {
	for i := len(rules) - 1; i >= 0; i-- {
		u := rules[i]
		if u.arrow != syntax.Excludes || u.doubt == quotedRule || u.centre.Meets(r.insertions()) || !r.forced(u).IsEmpty() {
			continue
		}
		var parts []*rule
		for change := range r.waysRound(u).And(restrictedBy(rules)).Minus(r.idle).All() {
			if part := r.portion(u, change, rules); part != nil {
				parts = append(parts, part)
			}
		}
		if len(parts) > mostPortions && !u.centre.IsEmpty() {
			continue
		}
		if parted := slices.Concat(rules[:i], parts, rules[i+1:]); parts != nil && r.isEmpty(r.slipping(parted, u)) {
			rules = parted
		}
	}
	return rules
}

// waysRound returns the letters that could stand in the place of what an exclusion refuses.
func (r *recoverer) waysRound(u *rule) dfa.Set {
	if u.centre.IsEmpty() {
		return r.insertions()
	}
	return r.rivalsOf(u.centre)
}

// portion returns a rule that forces a change where an exclusion holds and the change may stand. It returns nil if that is nowhere, or a rival may stand there too.
func (r *recoverer) portion(u *rule, change int, rules []*rule) *rule {
	places := r.allowedAmong(r.places(u.clauses), dfa.SetOf(change), rules)
	clauses, ok := r.clausesFor(brief{in: places, out: []*dfa.DFA{dfa.Minus(r.budget, r.Anywhere(r.budget), places)}, most: mostSlots})
	part := u.with(clauses)
	part.favours = dfa.SetOf(change)
	part.centre = r.rivalsOf(part.favours)
	if !ok || clauses == nil || !r.obeys(r.whole, part) {
		return nil
	}
	if u.centre.IsEmpty() {
		part.centre = u.centre
	}
	return part
}
