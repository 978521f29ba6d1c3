package revise

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// mostListed is how many symbols read better than the name of a larger set.
const mostListed = 3

// narrowOptions takes out of each optional rule the symbols beside which its change is obligatory, so that it shows where there is a choice.
func (r *reviser) narrowOptions() {
	for at, step := range r.Steps {
		if !step.Optional || step.Slip || len(step.Parts) != 1 || step.Parts[0].Rule == nil {
			continue
		}
		for _, forced := range obliging(r.Steps[:at], step.Parts[0]) {
			isNarrower := false
			part := withClauses(r.Steps[at].Parts[0], func(clause *draft.Clause) {
				for i, c := range clause.Contexts {
					clause.Contexts[i] = r.without(c, forced, step)
					isNarrower = isNarrower || clause.Contexts[i] != c
				}
			})
			if isNarrower {
				r.try(replaced(r.Steps, at, withParts(step, part)))
			}
		}
	}
}

// without returns a context in which one set lacks what a like context has in its place, if that leaves few symbols.
func (r *reviser) without(c, other plan.Context, step *draft.Step) plan.Context {
	for side, e := range c.Context {
		own, others := e.Parts(), other.Context[side].Parts()
		for i, part := range own {
			if len(own) != len(others) || part.Op != regex.Letters || others[i].Op != regex.Letters || !part.Set.Meets(others[i].Set) {
				continue
			}
			if rest := part.Set.Minus(others[i].Set).And(step.Present[side]); !rest.IsEmpty() && rest.Len() <= mostListed {
				c.Context[side] = r.Pool.Concat(slices.Replace(slices.Clone(own), i, i+1, r.Pool.Letters(rest))...)
				return c
			}
		}
	}
	return c
}
