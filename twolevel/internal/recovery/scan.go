package recovery

// This file says how a table reads a word from its start.
//
// A table that was written by hand often does not look back after a near match, and so misses a context that overlaps it. Seen
// from the centre, that is a long matter of odd and even. Seen from the start of the word, it is one attempt after another.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A scan is the starts of words after which a table is ready for the rest of a left context.
type scan struct {
	table int
	*regex.Expr
	// far is the part of the context that it takes in.
	far *regex.Expr
	// example is a clause with a word in which the table misses that, or empty.
	example string
	// precedesAttempt means that the table was read with it. Any other scan is put in afterwards, for a long exception.
	precedesAttempt bool
}

// scanned rewrites each exclusion that has a long exception so that it starts with a scan, if one will do.
func (r *recoverer) scanned(rules []*rule) []*rule {
	for i := range rules {
		for k, c := range rules[i].clauses {
			u := rules[i]
			if u.arrow != syntax.Excludes || u.centre.IsEmpty() || !slices.ContainsFunc(c.except, r.isLong) {
				continue
			}
			refused := dfa.Concat(r.budget, dfa.OneOf(u.centre), r.sides.Of(c.context[regex.Right], regex.Right))
			refuses := func(d *dfa.DFA) bool { return !r.meet(d, refused) }
			known := len(r.scans)
			rules[i] = r.withScan(rules, i, c.context[regex.Left], refuses, func(left *regex.Expr) []clause {
				return slices.Replace(slices.Clone(u.clauses), k, k+1, clause{context: context{left, c.context[regex.Right]}})
			})
			if len(r.scans) > known {
				missed := r.among(r.whole, r.automaton(u.with([]clause{{context: c.context}})).Complement(r.All))
				r.scans[known].example = r.example(", and allows ", missed)
			}
		}
	}
	return rules
}

// scannedCheck returns the check at an index with, in place of its long clauses, one that holds wherever its table is not ready.
// Left is the context that the changes have where it is.
func (r *recoverer) scannedCheck(rules []*rule, index int, left *regex.Expr) *rule {
	u, nothing := rules[index], r.pool.Epsilon()
	short := slices.DeleteFunc(slices.Clone(u.clauses), func(c clause) bool { return r.isLong(c.context) || slices.ContainsFunc(c.except, r.isLong) })
	if len(short) == len(u.clauses) {
		return u
	}
	allows := func(d *dfa.DFA) bool { return r.meet(d, regex.After(r.budget, r.All, dfa.OneOf(u.centre))) }
	return r.withScan(rules, index, left, allows, func(ready *regex.Expr) []clause {
		return append(slices.Clip(short), clause{context: context{nothing, nothing}, except: []context{{ready, nothing}}})
	})
}

// withScan returns the rule at an index with other clauses, or as it is. Those are made from the edge, a scan and as much of a left
// context as can stay, which together lead the table to a state that is wanted.
func (r *recoverer) withScan(rules []*rule, index int, left *regex.Expr, wanted func(from *dfa.DFA) bool, clauses func(left *regex.Expr) []clause) *rule {
	u, parts := rules[index], left.Parts()
	d := r.Tables[u.table].Word
	duty := r.duty(rules, index)
	passing := dfa.SetWhere(d.States(), func(state int) bool { return wanted(d.From(int32(state))) })
	for from := 0; from <= len(parts); from++ {
		near := r.pool.Concat(parts[from:]...)
		leadsTo := func(state int, passes bool) bool {
			return r.meet(ending(d, func(end int32) bool { return passing.Has(int(end)) == passes }).From(int32(state)), r.fromStart(near))
		}
		with := func(e *regex.Expr) *rule {
			return u.with(clauses(r.fromEdge(e, near)))
		}
		for _, old := range r.scans {
			if old.table == u.table && r.serves(with(old.Expr), duty) {
				return with(old.Expr)
			}
		}
		suffice := func(states dfa.Set) bool {
			return r.serves(with(r.pool.Automaton(true, func() *dfa.DFA { return dfa.Minimize(r.budget, endingIn(d, states)) })), duty)
		}
		ready := dfa.SetWhere(d.States(), func(state int) bool { return leadsTo(state, true) && !leadsTo(state, false) })
		if ready.IsEmpty() || !suffice(ready) {
			continue
		}
		// A state inside the near part adds nothing.
		for state := d.States() - 1; state > 0; state-- {
			if fewer := ready.Without(state); ready.Has(state) && !fewer.IsEmpty() && suffice(fewer) {
				ready = fewer
			}
		}
		e := r.scanBetween(endingIn(d, ready), endingIn(d, dfa.Below(d.States()).Minus(ready)))
		// A scan may be somewhat longer than the exception, since it is easier to follow and other contexts may share it.
		if e == nil || 2*r.cost(with(e)) > 3*r.cost(u) || !r.serves(with(e), duty) {
			break
		}
		r.scans = append(r.scans, scan{table: u.table, Expr: e, far: r.pool.Concat(parts[:from]...)})
		return with(e)
	}
	return u
}

func endingIn(d *dfa.DFA, states dfa.Set) *dfa.DFA {
	return ending(d, func(state int32) bool { return states.Has(int(state)) })
}

// fromEdge returns a left context that has some parts from the start of the word on.
func (r *recoverer) fromEdge(parts ...*regex.Expr) *regex.Expr {
	return r.pool.Concat(r.pool.Letters(dfa.SetOf(r.edge)), r.pool.Concat(parts...))
}

// fromStart returns the strings that an expression matches whole.
func (r *recoverer) fromStart(e *regex.Expr) *dfa.DFA {
	return r.sides.Of(r.fromEdge(e), regex.Left)
}

// scanBetween returns a short expression for the starts of words that in accepts and out does not, or nil.
func (r *recoverer) scanBetween(in, out *dfa.DFA) *regex.Expr {
	e := r.around(in, out, longestChanged)
	if e == nil {
		return nil
	}
	// What no word starts with may fall on either side.
	starts := r.starts(r.whole)
	return r.shortestBetween(e, dfa.Intersect(r.budget, in, starts), dfa.Intersect(r.budget, out, starts))
}

// longestShortened is the size past which no small changes are tried on such an expression. It is too long to read anyway, and each takes long to compile.
const longestShortened = 128

// between returns a short expression for all strings of in and none of out, or nil.
func (r *recoverer) between(in, out *dfa.DFA) *regex.Expr {
	e := r.around(in, out, longestFound)
	if e == nil || e.Size > longestShortened {
		return e
	}
	return r.shortestBetween(e, dfa.Minimize(r.budget, in), dfa.Minimize(r.budget, out))
}

// around returns an expression for all strings of in and none of out, as rounds from the state that makes it shortest, or nil if it passes some size.
func (r *recoverer) around(in, out *dfa.DFA, longest int) (best *regex.Expr) {
	d := r.readerAutomaton(r.newReader(in, out), true)
	if d.States() > mostSpelled {
		return nil
	}
	for hub := range int32(d.States()) {
		if e := r.pool.Around(r.budget, d, hub); e.Size <= longest && (best == nil || r.costOf(r.tidy(e, false)) < r.costOf(best)) {
			best = r.tidy(e, false)
		}
	}
	return best
}

// shortestBetween makes small changes to an expression that matches all of in and none of out, while they keep it so.
func (r *recoverer) shortestBetween(e *regex.Expr, in, out *dfa.DFA) *regex.Expr {
	t := trial{recoverer: r, in: r.wordsOf(in), out: r.wordsOf(out)}
	serves := func(other *regex.Expr) bool {
		r.tried++
		whole := r.fromEdge(other)
		return t.passes(func(word []int) bool { return r.sides.Holds(whole, regex.Left, word) }, func() *dfa.DFA { return r.fromStart(other) })
	}
	for r.tried < mostChangesInAll {
		others := slices.DeleteFunc(r.changedExpressions(e), func(other *regex.Expr) bool { return r.costOf(other) >= r.costOf(e) })
		slices.SortStableFunc(others, func(x, y *regex.Expr) int { return r.costOf(x) - r.costOf(y) })
		at := slices.IndexFunc(others, serves)
		if at < 0 {
			break
		}
		e = r.tidy(others[at], false)
	}
	return e
}

// scanIn returns the longest scan that a left context starts with, and what follows it.
func (r *recoverer) scanIn(left *regex.Expr) (found scan, rest *regex.Expr) {
	parts := left.Parts()
	for _, s := range r.scans {
		if found.Expr != nil && s.Size <= found.Size {
			continue
		}
		own := r.fromEdge(s.Expr).Parts()
		if len(own) > 1 && len(own) <= len(parts) && slices.Equal(own, parts[:len(own)]) {
			found, rest = s, r.pool.Concat(parts[len(own):]...)
		}
	}
	return found, rest
}

func (r *recoverer) meet(x, y *dfa.DFA) bool {
	_, found := dfa.ShortestShared(r.budget, x, y)
	return found
}
