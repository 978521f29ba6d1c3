package recovery

// This file states an optional change simply, and leaves the fine print to a rule that checks it.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// generous widens the restrictions of each table whose change is optional somewhere and has exceptions, and adds an exclusion of what that lets in.
func (r *recoverer) generous(rules []*rule) []*rule {
	for table := range r.Tables {
		var own []int
		var changes dfa.Set
		for i, u := range rules {
			if u.table == table && u.arrow == syntax.Restricts && !u.centre.Meets(restrictedBy(rules[:i]).Or(r.idle)) && r.isOptional(u) {
				own, changes = append(own, i), changes.Or(u.centre)
			}
		}
		if !slices.ContainsFunc(own, func(i int) bool { return r.hasFinePrint(rules[i]) || r.scansAmongOthers(rules[i], rules) }) {
			continue
		}
		wider, surplus, allowed := slices.Clone(rules), dfa.Nothing(), dfa.Nothing()
		var narrow []*rule
		for _, i := range own {
			narrow = append(narrow, rules[i])
			wider[i] = r.widened(rules[i], changes)
			places := r.places(rules[i].clauses)
			surplus, allowed = dfa.Union(r.budget, surplus, dfa.Minus(r.budget, r.places(wider[i].clauses), places)), dfa.Union(r.budget, allowed, places)
		}
		checked, ok := r.excluding(wider, &rule{table: table, centre: changes}, surplus, allowed, r.slipping(wider, narrow...))
		if ok && len(checked) > len(rules) {
			checked[len(rules)] = r.scannedCheck(checked, len(rules), r.leftOf(wider, own))
		}
		if ok {
			rules = checked
		}
	}
	return rules
}

func (r *recoverer) hasFinePrint(u *rule) bool {
	return slices.ContainsFunc(u.clauses, func(c clause) bool { return len(c.except) > 0 || r.isLong(c.context) })
}

// scansAmongOthers reports whether a restriction has a scan, and another table has a rule for its change. Alone, it needs no mark as it is.
func (r *recoverer) scansAmongOthers(u *rule, rules []*rule) bool {
	isScanned := func(c clause) bool { return r.meantBy(c.context[regex.Left]) != c.context[regex.Left] }
	isKin := func(other *rule) bool {
		return other.table != u.table && other.centre.Meets(u.centre.Or(r.rivalsOf(u.centre)))
	}
	return slices.ContainsFunc(u.clauses, isScanned) && slices.ContainsFunc(rules, isKin)
}

// leftOf unites the left contexts of some rules.
func (r *recoverer) leftOf(rules []*rule, indexes []int) *regex.Expr {
	var lefts []*regex.Expr
	for _, i := range indexes {
		for _, c := range rules[i].clauses {
			lefts = append(lefts, c.context[regex.Left])
		}
	}
	return r.tidy(r.pool.Union(lefts...), false)
}

// isOptional reports whether some word has another letter in a place where a restriction allows its centre.
func (r *recoverer) isOptional(u *rule) bool {
	return !u.centre.Meets(r.insertions()) && r.leavesRival(u)
}

// leavesRival reports whether some word has a rival of a rule's centre in a place where its clauses hold.
func (r *recoverer) leavesRival(u *rule) bool {
	forcing := &rule{centre: r.rivalsOf(u.centre), arrow: syntax.Excludes, clauses: u.clauses}
	return !forcing.centre.IsEmpty() && !r.obeys(r.whole, forcing)
}

// widened returns a restriction with contexts that have no exceptions, and cannot tell whether some changes were made.
// They are those in its table's name, if the table allows no more.
func (r *recoverer) widened(u *rule, changes dfa.Set) *rule {
	clauses := u.clauses
	quoted, _ := r.quoted(u.table)
	for _, q := range quoted {
		if q.arrow == syntax.Restricts && q.centre.Equal(u.centre) && r.obeys(r.whole, q) {
			clauses = q.clauses
		}
	}
	var blind []clause
	for _, c := range clauses {
		c.context[regex.Left] = r.beyondScan(c.context[regex.Left])
		for which, e := range c.context {
			c.context[which] = r.blinded(e, changes)
		}
		blind = append(blind, clause{context: c.context})
	}
	return u.with(blind)
}

// blinded returns e with each set widened, so that it has both a change and its default or neither. What e takes away stays as it is.
func (r *recoverer) blinded(e *regex.Expr, changes dfa.Set) *regex.Expr {
	if e.Op == regex.Letters {
		letters := e.Set
		for change := range changes.All() {
			if alike := r.rivalsOf(dfa.SetOf(change)).And(changes.Or(r.idle)).With(change); alike.Meets(letters) {
				letters = letters.Or(alike)
			}
		}
		return r.pool.Letters(letters)
	}
	args := slices.Clone(e.Args)
	for i, arg := range args {
		if e.Op != regex.Minus || i == 0 {
			args[i] = r.blinded(arg, changes)
		}
	}
	return r.pool.With(e, args...)
}
