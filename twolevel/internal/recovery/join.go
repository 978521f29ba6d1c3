package recovery

// This file puts rules that differ in little into one, as their author would.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// joined unites the centres of rules with the same contexts, and the contexts of exclusions with the same centre.
// It then writes <=> where it can.
func (r *recoverer) joined(rules []*rule) []*rule {
	rules = joinWhere(rules, func(x, y *rule) *rule {
		if x.table != y.table || x.arrow != y.arrow || x.centre.IsEmpty() || y.centre.IsEmpty() || !sameClauses(x, y) || x.favours.IsEmpty() != y.favours.IsEmpty() {
			return nil
		}
		both := *x
		both.centre, both.favours = x.centre.Or(y.centre), x.favours.Or(y.favours)
		return &both
	})
	rules = joinWhere(rules, func(x, y *rule) *rule {
		if x.table != y.table || x.arrow != syntax.Excludes || y.arrow != syntax.Excludes || !x.centre.Equal(y.centre) || !x.favours.Equal(y.favours) {
			return nil
		}
		if x.centre.IsEmpty() && !r.forced(x).Equal(r.forced(y)) {
			return nil
		}
		both := x.with(slices.Concat(x.clauses, y.clauses))
		both.checks = x.checks || y.checks
		return both
	})
	var restricted dfa.Set
	for i, u := range rules {
		switch {
		case u.arrow != syntax.Restricts:
		case u.centre.Meets(restricted):
			rules[i] = r.asExclusion(u)
		default:
			restricted = restricted.Or(u.centre)
		}
	}
	for i, u := range rules {
		if u.arrow == syntax.Excludes {
			rules[i] = r.withBothArrows(u, rules)
		}
	}
	var joined []*rule
	for _, u := range rules {
		if u.arrow == syntax.Restricts {
			joined = append(joined, r.beyondForcing(u, rules)...)
		} else {
			joined = append(joined, u)
		}
	}
	return joined
}

// withBothArrows returns an exclusion as a <=> rule, if it forces changes only where the restrictions among some rules allow them.
func (r *recoverer) withBothArrows(u *rule, rules []*rule) *rule {
	forced := r.forced(u)
	if forced.IsEmpty() || !forced.Within(restrictedBy(rules)) {
		return u
	}
	if places := r.places(u.clauses); !r.allowedAmong(places, forced, rules).Equal(places) {
		return u
	}
	return &rule{table: u.table, centre: forced, arrow: bothArrows, clauses: u.clauses, doubt: u.doubt}
}

// beyondForcing returns what a restriction allows beyond the <=> rules for its centre, as a rule for each part of that which has the same ones.
func (r *recoverer) beyondForcing(u *rule, rules []*rule) (parts []*rule) {
	for rest := u.centre; !rest.IsEmpty(); {
		part := *u
		part.centre = rest
		var forcing []clause
		for _, other := range rules {
			switch {
			case other.arrow != bothArrows:
			case other.centre.Has(rest.First()):
				part.centre, forcing = part.centre.And(other.centre), append(forcing, other.clauses...)
			default:
				part.centre = part.centre.Minus(other.centre)
			}
		}
		forced := r.places(forcing)
		part.clauses = slices.DeleteFunc(slices.Clone(u.clauses), func(c clause) bool { return dfa.Minus(r.budget, r.places([]clause{c}), forced).IsEmpty() })
		if rest = rest.Minus(part.centre); len(forcing) == 0 || len(part.clauses) > 0 && !r.obeys(r.whole, part.with(forcing)) {
			parts = append(parts, &part)
		}
	}
	return parts
}

// forced returns the changes that an exclusion leaves no way round, so that it can be written with <=. Otherwise it is empty.
func (r *recoverer) forced(u *rule) dfa.Set {
	if !u.favours.IsEmpty() {
		return u.favours
	}
	if !u.centre.IsEmpty() {
		return r.favoured(u.centre)
	}
	// For an insertion, <= also excludes the other insertions.
	for letter := range r.insertions().All() {
		if others := r.insertions().Without(letter); others.IsEmpty() || r.obeys(r.whole, &rule{centre: others, arrow: syntax.Excludes, clauses: u.clauses}) {
			return dfa.SetOf(letter)
		}
	}
	return dfa.Set{}
}

// joinWhere puts in the place of each rule what join makes of it and a later one.
func joinWhere(rules []*rule, join func(x, y *rule) *rule) []*rule {
	for i := 0; i < len(rules); i++ {
		for k := i + 1; k < len(rules); k++ {
			if both := join(rules[i], rules[k]); both != nil {
				rules[i], rules, k = both, slices.Delete(rules, k, k+1), k-1
			}
		}
	}
	return rules
}

func sameClauses(x, y *rule) bool {
	return slices.EqualFunc(x.clauses, y.clauses, func(c, d clause) bool { return c.context == d.context && slices.Equal(c.except, d.except) })
}

// favoured returns the changes that excluding some letters forces, if it leaves one for each of their symbols. Otherwise it is empty.
func (r *recoverer) favoured(excluded dfa.Set) dfa.Set {
	rest := r.rivalsOf(excluded)
	for letter := range excluded.All() {
		if r.Pairs[letter].Upper == sparse.Epsilon || r.rivalsOf(dfa.SetOf(letter)).And(rest).Len() != 1 {
			return dfa.Set{}
		}
	}
	if rest.Meets(r.idle) {
		return dfa.Set{}
	}
	return rest
}

// asRestrictions turns each exclusion that holds everywhere, but for its exceptions, into the restriction that it is, unless its centre has one.
func (r *recoverer) asRestrictions(rules []*rule) []*rule {
	for i, u := range rules {
		if u.arrow != syntax.Excludes || len(u.clauses) != 1 || !u.clauses[0].isEverywhere() || u.centre.IsEmpty() || u.centre.Meets(restrictedBy(rules)) {
			continue
		}
		restriction := &rule{table: u.table, centre: u.centre, arrow: syntax.Restricts, doubt: u.doubt}
		for _, exception := range u.clauses[0].except {
			restriction.clauses = append(restriction.clauses, clause{context: exception})
		}
		// Where the rivals are left one choice, it is they that the rule is about.
		if restriction.clauses != nil && r.favoured(u.centre).IsEmpty() {
			rules[i] = restriction
		}
	}
	return rules
}

// asExclusion returns a restriction as the exclusion of all other places. A grammar would unite two restrictions of one pair.
func (r *recoverer) asExclusion(u *rule) *rule {
	everywhere := clause{context: context{r.pool.Epsilon(), r.pool.Epsilon()}}
	for _, c := range u.clauses {
		everywhere.except = append(everywhere.except, r.withoutExceptions(c))
	}
	return &rule{table: u.table, centre: u.centre, arrow: syntax.Excludes, clauses: []clause{everywhere}, doubt: u.doubt}
}

// withoutExceptions works the exceptions of a clause into its context. Each of them is about one side.
func (r *recoverer) withoutExceptions(c clause) context {
	for which := range c.context {
		which, b := regex.Side(which), r.budget
		in := r.sides.Of(c.context[which], which)
		exact := in
		for _, exception := range c.except {
			if !exception[which].IsEpsilon() {
				exact = dfa.Minus(b, exact, r.sides.Of(exception[which], which))
			}
		}
		if exact != in {
			outwards := exact
			if which == regex.Left {
				outwards = dfa.Reverse(b, exact)
			}
			s, ok := r.separate(outwards, dfa.Not(b, outwards, r.All), which, false)
			if c.context[which] = s.main; !ok {
				c.context[which] = r.spelled(exact, which)
			}
			if c.context[which] == nil {
				c.context[which] = r.pool.Nothing()
				r.budget.Fail(errTangled)
			}
		}
	}
	return c.context
}
