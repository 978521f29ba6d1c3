package explain

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
)

// maxBranches caps the search for a smallest set, which is exponential in its size.
// Real words are blocked by a handful of rules, which takes a few hundred.
const maxBranches = 200_000

// Blockers returns a smallest set of rules under which q has no answer, in rising
// order. It must have none under all rules.
//
// Each word that some rules allow breaks some of the others, and a blocking set
// has one of those. So a smallest set that meets all such lists is tried, until it
// blocks. Past maxBranches the set is only one from which no rule can be spared.
func (j *Judge) Blockers(b *budget.Budget, q solve.Query) []int {
	h := hitting{branches: maxBranches}
	var rules []int
	for b.Err() == nil {
		word, found := j.Nearest(b, q, rules)
		if !found {
			break
		}
		broken := j.broken(q, word)
		if len(broken) == 0 {
			return nil
		}
		h.lists = append(h.lists, broken)
		if smallest, ok := h.smallest(len(rules)); ok {
			rules = smallest
		} else {
			rules = append(rules, broken[0])
		}
	}
	for i := len(rules) - 1; i >= 0 && h.branches < 0; i-- {
		fewer := slices.Delete(slices.Clone(rules), i, i+1)
		if _, found := j.under(b, q, fewer); !found {
			rules = fewer
		}
	}
	slices.Sort(rules)
	return rules
}

// Nearest returns an answer to q that obeys the given rules, and as many others as can be added one by one.
func (j *Judge) Nearest(b *budget.Budget, q solve.Query, rules []int) ([]int, bool) {
	word, found := j.under(b, q, rules)
	var hopeless []int
	for found && b.Err() == nil {
		broken := j.broken(q, word)
		next := slices.IndexFunc(broken, func(rule int) bool { return !slices.Contains(hopeless, rule) })
		if next < 0 {
			break
		}
		var obeyed []int
		for rule := range j.Rules {
			if rule == broken[next] || !slices.Contains(broken, rule) {
				obeyed = append(obeyed, rule)
			}
		}
		if better, ok := j.under(b, q, obeyed); ok {
			word = better
		} else {
			hopeless = append(hopeless, broken[next])
		}
	}
	return word, found
}

func (j *Judge) under(b *budget.Budget, q solve.Query, rules []int) ([]int, bool) {
	without := q.Without
	q.Without = func(constraint int) bool {
		owners := j.owners[constraint]
		return without != nil && without(constraint) ||
			len(owners) > 0 && !slices.ContainsFunc(owners, func(rule int) bool { return slices.Contains(rules, rule) })
	}
	return j.Find(b, q)
}

// broken returns the rules that reject a word, in rising order.
func (j *Judge) broken(q solve.Query, word []int) (rules []int) {
	for i, constraint := range j.Stage.Constraints {
		if !constraint.DFA.Accepts(word) && (q.Without == nil || !q.Without(i)) {
			rules = append(rules, j.owners[i]...)
		}
	}
	slices.Sort(rules)
	return slices.Compact(rules)
}

// An Objection is a word that one constraint of a rule rejects.
type Objection struct {
	Rule, Constraint int
	Word             []int
}

// Objections returns, for each of the blockers of q, an answer that the others allow.
func (j *Judge) Objections(b *budget.Budget, q solve.Query, blockers []int) (objections []Objection) {
	for i, rule := range blockers {
		word, found := j.Nearest(b, q, slices.Delete(slices.Clone(blockers), i, i+1))
		for index, constraint := range j.Stage.Constraints {
			if found && slices.Contains(j.owners[index], rule) && !constraint.DFA.Accepts(word) {
				objections = append(objections, Objection{rule, index, word})
				break
			}
		}
	}
	return objections
}

// A hitting looks for a set that has a member of each list.
type hitting struct {
	lists    [][]int
	branches int // that may still be taken
}

func (h *hitting) smallest(atLeast int) ([]int, bool) {
	for size := atLeast; h.branches >= 0; size++ {
		if set, ok := h.extend(nil, size); ok {
			return set, true
		}
	}
	return nil, false
}

func (h *hitting) extend(set []int, size int) ([]int, bool) {
	var missed []int
	for _, list := range h.lists {
		if (missed == nil || len(list) < len(missed)) && !slices.ContainsFunc(list, func(member int) bool { return slices.Contains(set, member) }) {
			missed = list
		}
	}
	if h.branches--; missed == nil || len(set) == size {
		return set, missed == nil
	}
	for _, member := range missed {
		if larger, ok := h.extend(append(slices.Clip(set), member), size); ok || h.branches < 0 {
			return larger, ok
		}
	}
	return nil, false
}
