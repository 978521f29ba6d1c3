// Package revise rearranges the proved draft of some tables, so that it reads as the rules that their author meant.
//
// A table that was written by hand has slips, and a script must have them too. Here each moves out of its rule into a step of its own.
// Every move is a guess at what reads better, and stays only if the script is proved again.
package revise

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// mostTrials caps the moves that are tried, since each costs a proof. Englex takes about 40.
const mostTrials = 100

// Draft tries other arrangements of a draft, each from the last that proves has accepted, and returns that one.
func Draft(d *draft.Draft, proves func(*draft.Draft) bool) *draft.Draft {
	r := &reviser{Draft: new(*d), proves: proves}
	// What has no clause is not written, and no move need allow for it.
	r.Steps = nil
	for _, step := range d.Steps {
		if written := withParts(step, step.Parts...); len(written.Parts) > 0 {
			r.Steps = append(r.Steps, written)
		}
	}
	r.obligeGuesses()
	r.settleGuesses()
	r.untangleScans()
	r.setSlipsApart()
	r.narrowOptions()
	r.overlookMarks()
	return r.Draft
}

// A reviser changes no draft or step, but makes new ones.
type reviser struct {
	*draft.Draft
	proves func(*draft.Draft) bool
	trials int
}

// try takes some steps in the place of the draft's, if they are proved to do as well.
func (r *reviser) try(steps []*draft.Step) bool {
	other := *r.Draft
	other.Steps = r.withMarksInSight(steps)
	return r.tryDraft(&other)
}

func (r *reviser) tryDraft(other *draft.Draft) bool {
	if r.trials++; r.trials > mostTrials || !r.proves(other) {
		return false
	}
	r.Draft = other
	return true
}

// replaced returns the steps with others in the place of the one at an index. It leaves out those without parts.
func replaced(steps []*draft.Step, at int, others ...*draft.Step) []*draft.Step {
	return slices.DeleteFunc(slices.Concat(steps[:at], others, steps[at+1:]), func(s *draft.Step) bool { return len(s.Parts) == 0 })
}

// withMarksInSight returns steps that have moved, each expecting just the marks and guesses that can reach it.
func (r *reviser) withMarksInSight(steps []*draft.Step) []*draft.Step {
	var before, confirmed dfa.Set
	invented := r.invented()
	steps = slices.Clone(steps)
	for i, step := range steps {
		after := before
		for _, part := range step.Parts {
			for _, c := range changesOf(part) {
				if part.Confirms && invented.Has(c.From[0]) {
					confirmed = confirmed.With(c.From[0])
				}
				if invented.Has(c.To[0]) {
					after = after.With(c.To[0])
				}
			}
		}
		steps[i] = new(*step)
		for side, present := range step.Present {
			written := before
			if step.Feeding.Feeds(regex.Side(side)) {
				written = after
			}
			// Several rules may confirm one guess, so only the step itself knows whether any of it is left.
			steps[i].Present[side] = present.Minus(invented).Or(written.Minus(confirmed.Minus(present)))
		}
		before = after
	}
	return steps
}

func (r *reviser) invented() dfa.Set { return r.Invented(false).Or(r.Invented(true)) }

func changesOf(part *draft.Part) (changes []draft.Change) {
	for _, clause := range part.Clauses {
		changes = append(changes, clause.Changes...)
	}
	return changes
}

func sharesChange(x, y *draft.Part) bool {
	return slices.ContainsFunc(changesOf(x), func(c draft.Change) bool {
		return slices.ContainsFunc(changesOf(y), func(d draft.Change) bool { return slices.Equal(c.From, d.From) && slices.Equal(c.To, d.To) })
	})
}

// obliging returns the contexts in which the other parts of some steps make a change of a part obligatory.
func obliging(steps []*draft.Step, part *draft.Part) (contexts []plan.Context) {
	for _, step := range steps {
		for _, other := range step.Parts {
			if !step.Optional && other != part && other.Rule != nil && sharesChange(other, part) {
				contexts = append(contexts, contextsOf(other)...)
			}
		}
	}
	return contexts
}

func contextsOf(part *draft.Part) (contexts []plan.Context) {
	for _, clause := range part.Clauses {
		contexts = append(contexts, clause.Contexts...)
	}
	return contexts
}

// withParts returns a step that is like another but for its parts.
func withParts(step *draft.Step, parts ...*draft.Part) *draft.Step {
	other := *step
	other.Parts = slices.DeleteFunc(slices.Clone(parts), func(p *draft.Part) bool { return len(p.Clauses) == 0 })
	return &other
}

// withClauses returns a part with an edited copy of each clause, but for those that are left without a context.
func withClauses(part *draft.Part, edit func(*draft.Clause)) *draft.Part {
	other := *part
	other.Clauses = nil
	for _, clause := range part.Clauses {
		clause.Sites = plan.Sites{Contexts: slices.Clone(clause.Contexts), Exceptions: slices.Clone(clause.Exceptions)}
		if edit(&clause); len(clause.Contexts) > 0 {
			other.Clauses = append(other.Clauses, clause)
		}
	}
	return &other
}

// isOf reports whether all of a step stands for rules with the name of a given one, as the tables of one process have.
func isOf(step *draft.Step, rule *twolc.Rule) bool {
	return !slices.ContainsFunc(step.Parts, func(p *draft.Part) bool { return p.Rule == nil || p.Rule.Name != rule.Name })
}
