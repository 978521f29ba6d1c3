package recovery

// This file makes rules shorter, one small change at a time, while together they allow the same.

import (
	"cmp"
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

const (
	// mostChanges caps the changes that are tried on one rule, and mostChangesInAll on those of a file. Englex needs a quarter of that.
	mostChanges      = 10_000
	mostChangesInAll = 200_000
	// longestChanged is the size of expression past which one is left as it is, since each change compiles it anew.
	longestChanged = 400
	// costliestChanged does the same for a whole rule, which would still be too long to read.
	costliestChanged = 600
)

// simplify returns rules that together allow just the words of whole, as the given ones do. Unless thorough, it only leaves out rules and clauses.
func (r *recoverer) simplify(rules []*rule, whole words, thorough bool) []*rule {
	// The doubtful go first, so that they lean on the likely and not the other way.
	order := make([]int, len(rules))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Or(rules[y].doubt-rules[x].doubt, r.cost(rules[y])-r.cost(rules[x])) })
	// Whole rules go first, then clauses, so that nothing is shortened that would keep a needless one alive.
	passes := []func(*rule) iter.Seq[*rule]{nil, r.withoutClauses}
	if thorough {
		passes = append(passes, r.changes)
	}
	for _, changes := range passes {
		for _, i := range order {
			if rules[i] != nil {
				rules[i] = r.simplified(rules, i, changes, whole)
			}
		}
	}
	return slices.DeleteFunc(rules, func(u *rule) bool { return u == nil })
}

// simplified returns the rule at an index as short as some changes, which may be nil, make it. It returns nil if the others do without it.
func (r *recoverer) simplified(rules []*rule, index int, changes func(*rule) iter.Seq[*rule], whole words) *rule {
	u := rules[index]
	switch duty := r.duty(rules, index); {
	case r.isEmpty(duty):
		return nil
	case changes != nil && u.doubt != quotedRule:
		return r.shortened(u, changes, whole, duty)
	}
	return u
}

// shortened returns a rule that allows all of whole and none of duty, as u does, and that no small change makes shorter.
func (r *recoverer) shortened(u *rule, changesOf func(*rule) iter.Seq[*rule], whole, duty words) *rule {
	t := trial{recoverer: r, in: whole, out: duty}
	serves := func(other *rule) bool {
		return t.passes(func(word []int) bool { return r.allows(other, word) }, func() *dfa.DFA { return r.automaton(other) })
	}
	type change struct {
		*rule
		cost int
	}
	for limit := min(r.tried+mostChanges, mostChangesInAll); r.tried < limit && r.budget.Err() == nil; {
		var changes []change
		for other := range changesOf(u) {
			changes = append(changes, change{other, r.cost(other)})
		}
		cost := r.cost(u)
		changes = slices.DeleteFunc(changes, func(c change) bool { return c.cost >= cost })
		slices.SortStableFunc(changes, func(x, y change) int { return x.cost - y.cost })
		at := slices.IndexFunc(changes, func(c change) bool {
			r.tried++
			return r.tried <= limit && serves(c.rule)
		})
		if at < 0 {
			break
		}
		u = changes[at].rule
	}
	return u
}

func (r *recoverer) withoutClauses(u *rule) iter.Seq[*rule] {
	return func(yield func(*rule) bool) {
		for i := range u.clauses {
			if !yield(u.with(slices.Delete(slices.Clone(u.clauses), i, i+1))) {
				return
			}
		}
	}
}

// changes yields the rules that lack a clause or an exception of u, or have one expression changed.
func (r *recoverer) changes(u *rule) iter.Seq[*rule] {
	if r.cost(u) > costliestChanged {
		return r.withoutClauses(u)
	}
	return func(yield func(*rule) bool) {
		for i, c := range u.clauses {
			others := [][]clause{nil}
			for k, exception := range c.except {
				others = append(others, []clause{{context: c.context, except: slices.Delete(slices.Clone(c.except), k, k+1)}})
				for _, changed := range r.changedContexts(exception) {
					others = append(others, []clause{{context: c.context, except: slices.Replace(slices.Clone(c.except), k, k+1, changed)}})
				}
			}
			// A long exception could take over what the context says, and hide it.
			if !slices.ContainsFunc(c.except, r.isLong) {
				for _, changed := range r.changedContexts(c.context) {
					others = append(others, []clause{{context: changed, except: c.except}})
				}
			}
			for _, other := range others {
				if !yield(u.with(slices.Concat(u.clauses[:i], other, u.clauses[i+1:]))) {
					return
				}
			}
		}
	}
}

func (r *recoverer) changedContexts(c context) (contexts []context) {
	for which, e := range c {
		var others []*regex.Expr
		// A scan stays as it is or goes, since several contexts share it.
		if s, rest := r.scanIn(e); s.precedesAttempt && regex.Side(which) == regex.Left {
			others = append(others, r.pool.Concat(s.far, rest))
			for _, other := range r.changedExpressions(rest) {
				others = append(others, r.fromEdge(s.Expr, other))
			}
		} else if e.Size <= longestChanged {
			others = r.changedExpressions(e)
		}
		for _, other := range others {
			changed := c
			changed[which] = r.pool.Trim(other, regex.Side(which))
			contexts = append(contexts, changed)
		}
	}
	return contexts
}

// changedExpressions returns e with one part left out, unwrapped, or put more simply.
func (r *recoverer) changedExpressions(e *regex.Expr) []*regex.Expr {
	others := []*regex.Expr{r.pool.Epsilon()}
	switch e.Op {
	case regex.Letters:
		for _, set := range r.sets.near(e.Set) {
			others = append(others, r.pool.Letters(set))
		}
	case regex.Concat:
		for i := 1; i < len(e.Args); i++ {
			x, y := e.Args[i-1], e.Args[i]
			others = append(others, r.pool.Concat(e.Args[:i]...), r.pool.Concat(e.Args[i:]...))
			for _, pair := range [][2]*regex.Expr{{x, y}, {y, x}} {
				if pair[0].Op == regex.Star {
					others = append(others, r.pool.Concat(slices.Concat(e.Args[:i-1], []*regex.Expr{r.pool.Plus(pair[0].Args[0])}, e.Args[i+1:])...))
				}
			}
		}
	default:
		others = append(others, e.Args...)
	}
	for i, arg := range e.Args {
		changed := r.changedExpressions(arg)
		if e.Op == regex.Union {
			changed = append(changed, r.pool.Nothing())
		}
		for _, other := range changed {
			others = append(others, r.pool.With(e, slices.Replace(slices.Clone(e.Args), i, i+1, other)...))
		}
	}
	return others
}
