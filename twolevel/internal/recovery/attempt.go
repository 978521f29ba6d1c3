package recovery

// This file reads a left context as the attempt that a table has just completed, after a scan of all that precedes it.
// Each string that leads to a state ends with a shortest one that does. Those are what its author had in mind.

import (
	"cmp"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// perScan is what a scan costs in a context, where it is only a name.
const perScan = 8

// takeAttempts adds a restriction for each change of the table, and exclusions for what it forces, with a scan wherever looking back is long.
func (g *reading) takeAttempts() {
	table := g.Tables[g.index]
	leftSide := func(wanted, barred dfa.Set) (side, bool) {
		limit := longestAttempt
		left, ok := g.lookingBack(g.allowed, wanted, barred, false)
		if ok {
			limit = min(limit, g.costOf(left.main))
		}
		if attempt := g.attempted(g.index, wanted, barred, limit); attempt != nil {
			return side{main: attempt}, true
		}
		return left, limit < longestAttempt
	}
	for _, restless := range []dfa.Set{{}, g.chosenBy(table)} {
		if g.isWhole() {
			return
		}
		outlooks := g.outlooks(g.index, restless)
		isChange := func(o outlook) bool { return !o.centre.IsEmpty() && !o.centre.Meets(g.idle) }
		for _, o := range outlooks {
			if g.isWhole() || !isChange(o) {
				continue
			}
			if clauses, complete := g.clausesBy(o.good, o.bad, false, leftSide); complete {
				g.take(&rule{table: g.index, centre: o.centre, arrow: syntax.Restricts, clauses: clauses, doubt: samePlace})
				g.take(&rule{table: g.index, centre: g.rivalsOf(o.centre), arrow: syntax.Excludes, clauses: clauses, doubt: samePlace})
			}
		}
		for _, o := range outlooks {
			if g.isWhole() || isChange(o) {
				continue
			}
			clauses, _ := g.clausesBy(o.bad, o.good, false, leftSide)
			for _, c := range clauses {
				g.take(&rule{table: g.index, centre: o.centre, arrow: syntax.Excludes, clauses: []clause{c}, doubt: sameCentre})
			}
		}
	}
}

// areBetterAttempts reports whether some attempts are far shorter than other rules, which have yet to be shortened.
// Where a change is forced only in part, the long exceptions of the others do not count, since those are easier to set apart as slips.
func (r *recoverer) areBetterAttempts(attempts, others []*rule, restricted dfa.Set) bool {
	places := map[syntax.Arrow]*dfa.DFA{syntax.Restricts: dfa.Nothing(), syntax.Excludes: dfa.Nothing()}
	for _, u := range attempts {
		places[u.arrow] = dfa.Union(r.budget, places[u.arrow], r.places(u.clauses))
	}
	if forced := places[syntax.Excludes]; !forced.IsEmpty() && !dfa.Minus(r.budget, places[syntax.Restricts], forced).IsEmpty() {
		others = slices.Clone(others)
		for i, u := range others {
			clauses := slices.Clone(u.clauses)
			for k, c := range clauses {
				clauses[k].except = slices.DeleteFunc(slices.Clone(c.except), r.isLong)
			}
			others[i] = u.with(clauses)
		}
	}
	return 3*r.costOfAll(attempts, restricted) < 2*r.costOfAll(others, restricted)
}

// longestAttempt is the cost past which a left side is no better than the table spelled out.
const longestAttempt = 3 * longestRead

// attempted returns a left context that holds in the wanted states of a table and in no barred one, as an attempt, after a scan if the table may miss it.
// It returns nil unless that costs less than a limit.
func (r *recoverer) attempted(table int, wanted, barred dfa.Set, limit int) *regex.Expr {
	if limit <= perScan {
		return nil
	}
	b, d := r.budget, r.Tables[table].Word
	arriving, astray := dfa.Minimize(b, endingIn(d, wanted)), endingIn(d, barred)
	meant := r.between(dfa.Minus(b, arriving, dfa.Concat(b, dfa.OneOf(r.All), r.anything, arriving)), astray)
	if meant == nil {
		return nil
	}
	if plain := r.pool.Trim(meant, regex.Left); r.costOf(plain) < limit && !r.meet(r.sides.Of(plain, regex.Left), astray) {
		return plain
	}
	if perScan+r.costOf(meant) >= limit {
		return nil
	}
	parts := meant.Parts()
	for from := range len(parts) + 1 {
		far, near := r.pool.Concat(parts[:from]...), r.pool.Concat(parts[from:]...)
		if s := r.scanBefore(table, far, near, arriving, astray); s != nil {
			return r.fromEdge(s, near)
		}
	}
	return nil
}

// scanBefore returns a scan that, with near after it, has all the arriving strings and none that goes astray, or nil. It stands for far.
func (r *recoverer) scanBefore(table int, far, near *regex.Expr, arriving, astray *dfa.DFA) *regex.Expr {
	b, d, last := r.budget, r.Tables[table].Word, r.fromStart(near)
	unsafe := dfa.SetWhere(d.States(), func(state int) bool { return r.meet(astray.From(int32(state)), last) })
	suffices := func(scanned *dfa.DFA) bool { return dfa.Minus(b, arriving, dfa.Concat(b, scanned, last)).IsEmpty() }
	for _, old := range r.scans {
		if old.table == table && old.far == far && !r.meet(r.fromStart(old.Expr), endingIn(d, unsafe)) && suffices(r.fromStart(old.Expr)) {
			return old.Expr
		}
	}
	ready := dfa.Below(d.States()).Minus(unsafe).Without(int(dfa.Dead))
	if !suffices(endingIn(d, ready)) {
		return nil
	}
	for _, state := range slices.Backward(slices.Collect(ready.All())) {
		if suffices(endingIn(d, ready.Without(state))) {
			ready = ready.Without(state)
		}
	}
	// With no state left free, other contexts of the table can share it.
	e := r.between(endingIn(d, ready), endingIn(d, dfa.Below(d.States()).Minus(ready)))
	if e != nil {
		r.scans = append(r.scans, scan{table: table, Expr: e, far: far, precedesAttempt: true})
	}
	return e
}

// meantBy returns a left context with what its scan stands for, if it is an attempt after one.
func (r *recoverer) meantBy(left *regex.Expr) *regex.Expr {
	s, near := r.scanIn(left)
	if !s.precedesAttempt {
		return left
	}
	return r.pool.Trim(r.pool.Concat(s.far, near), regex.Left)
}

// beyondScan is meantBy for a context that must hold wherever the given one does. A scan may take in more than it stands for.
func (r *recoverer) beyondScan(left *regex.Expr) *regex.Expr {
	meant := r.meantBy(left)
	if dfa.Minus(r.budget, r.sides.Of(left, regex.Left), r.sides.Of(meant, regex.Left)).IsEmpty() {
		return meant
	}
	_, near := r.scanIn(left)
	return r.pool.Trim(near, regex.Left)
}

// costOfLeft is costOf for a left context, whose scan is not read there.
func (r *recoverer) costOfLeft(left *regex.Expr) int {
	switch s, near := r.scanIn(left); {
	case !s.precedesAttempt:
		return r.costOf(left)
	case near.IsEpsilon(): // The reader is left with a mere name.
		return max(perScan+2*r.costOf(s.far), longestRead)
	default:
		return perScan + 2*r.costOf(s.far) + r.costOf(near)
	}
}

// unscanned returns some rules with the contexts that were meant, in place of the attempts after a scan. The others stay the same rules.
func (r *recoverer) unscanned(rules []*rule, s scan) []*rule {
	rules = slices.Clone(rules)
	for i, u := range rules {
		for k, c := range u.clauses {
			if own, _ := r.scanIn(c.context[regex.Left]); s.precedesAttempt && own == s {
				c.context[regex.Left] = r.meantBy(c.context[regex.Left])
				rules[i] = u.with(slices.Replace(slices.Clone(rules[i].clauses), k, k+1, c))
			}
		}
	}
	return rules
}

// differences returns the words that obey only some rules, and those that obey only others, which are mostly the same.
func (r *recoverer) differences(rules, others []*rule) [2]words {
	without := func(rules, others []*rule) []*rule {
		return slices.DeleteFunc(slices.Clone(rules), func(u *rule) bool { return slices.Contains(others, u) })
	}
	return [2]words{r.slipping(rules, without(others, rules)...), r.slipping(others, without(rules, others)...)}
}

// showMisses gives each scan before an attempt a word that the rules would judge otherwise without it.
func (r *recoverer) showMisses(rules []*rule) []*rule {
	for i, s := range r.scans {
		if s.precedesAttempt {
			words := r.differences(rules, r.unscanned(rules, s))
			r.scans[i].example = cmp.Or(r.example(", and allows ", words[0]), r.example(", and refuses ", words[1]))
		}
	}
	return rules
}
