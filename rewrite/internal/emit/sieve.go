package emit

// This file writes the filters of a draft that check a rule on the finished word.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// sieveSteps returns a step for each rule that has sieves.
func (d *drafter) sieveSteps() (steps []Step) {
	present := d.draft.Last.Minus(d.unwritten).Minus(d.draft.Rejected)
	var walks *walker
	for _, rule := range d.Rules {
		sieves := slices.DeleteFunc(slices.Clone(d.draft.Sieves), func(s draft.Sieve) bool { return s.Rules()[0] != rule })
		switch {
		case len(sieves) == 0:
		case !rule.IsTable():
			var filters []*plan.Filter
			for _, s := range sieves {
				filters = append(filters, s.Filter)
			}
			why := Remark("A filter, since the centre is not one pair. It rejects words that the steps above let through" + d.example(filters[0]))
			steps = append(steps, d.checkStep(filters, present, why))
		default:
			if walks == nil {
				walks = d.walker(present)
			}
			steps = append(steps, walks.walk(rule, dfa.Minimize(d.budget, sieves[0].Accepted.Only(walks.letters)), checkPrefix))
			last := &steps[len(steps)-1]
			last.comments = append(last.comments, Remark("No short rules were found for this table. A filter keeps the strings that have a walk through its states, which are numbered anew."))
		}
	}
	if walks != nil {
		d.walkSets, d.stateMarks = walks.sets(), walks.inventions()
	}
	return steps
}
