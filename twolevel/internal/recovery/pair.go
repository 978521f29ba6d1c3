package recovery

// This file keeps the two halves of a <=> rule together while it is shortened. Apart, each would lean on other rules in its own way.

import (
	"cmp"

	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// paired makes one rule of each restriction of a change and the exclusion of its rivals, if they have the same clauses.
func (r *recoverer) paired(rules []*rule) []*rule {
	pair := func(x, y *rule) *rule {
		if x.table != y.table || x.arrow != syntax.Restricts || y.arrow != syntax.Excludes || x.doubt == quotedRule || !sameClauses(x, y) ||
			x.centre.Meets(r.idle.Or(r.insertions())) || !r.rivalsOf(x.centre).Equal(y.centre) {
			return nil
		}
		both := *x
		both.arrow = bothArrows
		return &both
	}
	return joinWhere(rules, func(x, y *rule) *rule { return cmp.Or(pair(x, y), pair(y, x)) })
}

// halved undoes paired.
func (r *recoverer) halved(rules []*rule) (halves []*rule) {
	for _, u := range rules {
		if u.arrow != bothArrows {
			halves = append(halves, u)
			continue
		}
		restriction, exclusion := *u, *u
		restriction.arrow, exclusion.arrow, exclusion.centre = syntax.Restricts, syntax.Excludes, r.rivalsOf(u.centre)
		halves = append(halves, &restriction, &exclusion)
	}
	return halves
}
