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
			r.joinForcing(rules, i)
		}
	}
	return slices.DeleteFunc(rules, func(u *rule) bool { return u == nil })
}

// joinForcing gives <=> to the rules that force the centre of a restriction only where that allows it.
// The restriction keeps the clauses that allow more, or becomes nil.
func (r *recoverer) joinForcing(rules []*rule, index int) {
	u := rules[index]
	allowed := r.places(u.clauses)
	var forcing []clause
	for i, other := range rules {
		if other != nil && other.arrow == syntax.Excludes && r.forced(other).Equal(u.centre) && dfa.Minus(r.budget, r.places(other.clauses), allowed).IsEmpty() {
			rules[i], forcing = &rule{table: other.table, centre: u.centre, arrow: syntax.Restricts | syntax.Coerces, clauses: other.clauses, doubt: other.doubt}, append(forcing, other.clauses...)
		}
	}
	forced := r.places(forcing)
	rest := slices.DeleteFunc(slices.Clone(u.clauses), func(c clause) bool { return dfa.Minus(r.budget, r.places([]clause{c}), forced).IsEmpty() })
	if rules[index] = u.with(rest); len(forcing) > 0 && (len(rest) == 0 || r.obeys(r.whole, u.with(forcing))) {
		rules[index] = nil
	}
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
		}
	}
	return c.context
}
