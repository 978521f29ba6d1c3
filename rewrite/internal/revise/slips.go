package revise

import (
	"slices"

	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// setSlipsApart moves the contexts that are slips out of each step, into one after it or else before it.
func (r *reviser) setSlipsApart() {
	for at := len(r.Steps) - 1; at >= 0; at-- {
		step := r.Steps[at]
		meant, slips := r.only(step, false), r.only(step, true)
		if step.Slip || step.Guess || len(slips.Parts) == 0 {
			continue
		}
		if slips.Slip = true; !r.try(replaced(r.Steps, at, meant, slips)) && len(meant.Parts) > 0 {
			r.try(replaced(r.Steps, at, slips, meant))
		}
	}
}

// only returns a step with just its contexts that are slips, or just the others.
func (r *reviser) only(step *draft.Step, slips bool) *draft.Step {
	parts := make([]*draft.Part, len(step.Parts))
	for i, part := range step.Parts {
		parts[i] = withClauses(part, func(clause *draft.Clause) {
			clause.Contexts = slices.DeleteFunc(clause.Contexts, func(c plan.Context) bool { return slices.Contains(r.Slips, c.Offset) != slips })
		})
	}
	return withParts(step, parts...)
}
