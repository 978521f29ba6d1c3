package recovery

// This file finds the changes that are obligatory although no one table says so. A script then makes them, and need not try them.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// obliged gives each change that no word can do without, in the contexts of its restriction, an exclusion that says so.
// An archiphoneme with no default has only restrictions, which leave one another no choice.
func (r *recoverer) obliged(rules []*rule) []*rule {
	var obligations []*rule
	given := slices.Clone(rules)
	for i, u := range given {
		isForcing := func(other *rule) bool { return other.arrow == syntax.Excludes && r.forced(other).Meets(u.centre) }
		if u.arrow != syntax.Restricts || len(u.clauses) == 0 || u.centre.Meets(restrictedBy(given[:i]).Or(r.idle)) || slices.ContainsFunc(given, isForcing) {
			continue
		}
		rest := *u
		oblige := func(centre dfa.Set) {
			if halves := r.obligation(u, centre, given); halves != nil {
				obligations, rest.centre = append(obligations, halves...), rest.centre.Minus(centre)
			}
		}
		if oblige(u.centre); rest.centre.Len() > 1 {
			for letter := range u.centre.All() {
				oblige(dfa.SetOf(letter))
			}
		}
		if rules[i] = &rest; rest.centre.IsEmpty() {
			rules[i] = nil
		}
	}
	// The other rules need no longer say what is forced.
	rules = append(obligations, rules...)
	for i := len(obligations); i < len(rules) && obligations != nil; i++ {
		if rules[i] != nil && rules[i].doubt != quotedRule && rules[i].favours.IsEmpty() && !r.isHalf(rules[i], given) {
			rules[i] = r.simplified(rules, i, r.changes, r.whole)
		}
	}
	return slices.DeleteFunc(rules, func(u *rule) bool { return u == nil })
}

// isHalf reports whether a rule and one of some others make a <=> rule.
func (r *recoverer) isHalf(u *rule, rules []*rule) bool {
	areHalves := func(x, y *rule) bool {
		return x.arrow == syntax.Restricts && y.arrow == syntax.Excludes && sameClauses(x, y) && r.forced(y).Meets(x.centre)
	}
	return slices.ContainsFunc(rules, func(other *rule) bool { return areHalves(u, other) || areHalves(other, u) })
}

// obligation returns the two halves of a <=> rule for some letters of a restriction, if the tables obey one.
func (r *recoverer) obligation(u *rule, centre dfa.Set, rules []*rule) []*rule {
	for letter := range centre.All() {
		if rivals := r.rivalsOf(dfa.SetOf(letter)); rivals.Meets(centre) || rivals.IsEmpty() && !r.insertions().Has(letter) {
			return nil
		}
	}
	for _, clauses := range [][]clause{u.clauses, r.narrowed(u.clauses, centre, rules)} {
		restriction := &rule{table: u.table, centre: centre, arrow: syntax.Restricts, clauses: clauses, doubt: u.doubt}
		forcing := &rule{table: u.table, centre: r.rivalsOf(centre), arrow: syntax.Excludes, clauses: clauses, doubt: u.doubt, favours: centre}
		holds := r.obeys(r.whole, restriction) && r.obeys(r.whole, forcing)
		// An insertion must also leave no gap, and that is the rule which stands for its <=.
		if holds && centre.Meets(r.insertions()) {
			forcing.centre = dfa.Set{}
			holds = r.obeys(r.whole, forcing)
		}
		if holds && !r.places(clauses).IsEmpty() {
			return []*rule{restriction, forcing}
		}
	}
	return nil
}

// narrowed returns the clauses of a restriction without the places where a rule excludes its centre.
// An insertion also loses those beside itself, where it would be due again.
func (r *recoverer) narrowed(clauses []clause, centre dfa.Set, rules []*rule) []clause {
	clauses = slices.Clone(clauses)
	for i, c := range clauses {
		for which, e := range c.context {
			if centre.Meets(r.insertions()) && e.IsEpsilon() && !c.context[1-which].IsEpsilon() {
				clauses[i].context[which] = r.pool.Letters(r.All.Minus(centre).With(r.edge))
			}
		}
		for _, other := range rules {
			if other.arrow != syntax.Excludes || !centre.Within(other.centre) {
				continue
			}
			for _, excluding := range other.clauses {
				if len(excluding.except) == 0 && !r.isLong(excluding.context) && r.meet(r.placesOf(excluding.context), r.placesOf(c.context)) {
					clauses[i].except = append(slices.Clip(clauses[i].except), excluding.context)
				}
			}
		}
	}
	return clauses
}

// areOnlyReadings reports whether some letters are changes without rivals, so that <= is true of them everywhere.
func (r *recoverer) areOnlyReadings(centre dfa.Set) bool {
	for letter := range centre.All() {
		if pair := r.Pairs[letter]; pair.IsCopy() || pair.Upper == sparse.Epsilon || !r.rivalsOf(dfa.SetOf(letter)).IsEmpty() {
			return false
		}
	}
	return true
}
