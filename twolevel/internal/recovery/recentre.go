package recovery

// This file finds which letter of a refused string a rule is about. A table that refuses n + n does not say which n must go, but the restrictions do.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// recentred moves each clause of an exclusion that forces no change which may stand there to a letter or gap of its context where it does.
func (r *recoverer) recentred(rules []*rule) (moved []*rule) {
	for _, u := range rules {
		var kept []clause
		var others []*rule
		for _, c := range u.clauses {
			if other := r.atAllowedChange(u.with([]clause{c}), rules); other != nil {
				others = append(others, other)
			} else {
				kept = append(kept, c)
			}
		}
		if others == nil {
			moved = append(moved, u)
		} else if kept != nil {
			moved = append(moved, u.with(kept))
		}
		moved = append(moved, others...)
	}
	return moved
}

// atAllowedChange returns a rule that refuses what one of a single clause does, and forces a change that some rules allow. It returns nil if u is as good.
func (r *recoverer) atAllowedChange(u *rule, rules []*rule) (best *rule) {
	c := u.clauses[0]
	if u.arrow != syntax.Excludes || u.doubt == quotedRule || len(c.except) > 0 {
		return nil
	}
	most, inserts := r.leaveFor(u, rules), r.insertions().Meets(restrictedBy(rules))
	parts := slices.Clip(c.context[regex.Left].Parts())
	if !u.centre.IsEmpty() {
		parts = append(parts, r.pool.Letters(u.centre))
	}
	parts = slices.Concat(parts, c.context[regex.Right].Parts())
	around := func(from, to int, centre dfa.Set) *rule {
		other := u.with([]clause{{context: context{r.pool.Concat(parts[:from]...), r.pool.Concat(parts[to:]...)}}})
		other.centre = centre
		return other
	}
	for i, part := range parts {
		if most == inAllPlaces {
			break
		}
		var others []*rule
		if part.Op == regex.Letters && !part.Set.Has(r.edge) {
			others = append(others, around(i, i+1, part.Set))
		}
		if i > 0 && inserts {
			others = append(others, around(i, i, dfa.Set{}))
		}
		for _, other := range others {
			// An edge means something else on the other side.
			if own := r.leaveFor(other, rules); own > most && r.automaton(other).Equal(r.automaton(u)) {
				best, most = other, own
			}
		}
	}
	return best
}

// A leave says how far some restrictions allow a way round an exclusion.
type leave int

const (
	noLeave leave = iota
	// inShortestPlace is enough where the exclusion was widened over places that no word has.
	inShortestPlace
	inAllPlaces
)

func (r *recoverer) leaveFor(u *rule, rules []*rule) leave {
	places, best := r.places(u.clauses), noLeave
	shortest, _ := places.Shortest()
	for change := range r.waysRound(u).And(restrictedBy(rules)).All() {
		if allowed := r.allowedAmong(places, dfa.SetOf(change), rules); allowed.Accepts(shortest) {
			if best = inShortestPlace; allowed.Equal(places) {
				return inAllPlaces
			}
		}
	}
	return best
}
