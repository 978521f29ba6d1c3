package revise

// This file gives a rule its plain context back, where its table scans for that from the start of the word.
// A later step takes the change back where the table has missed it.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// untangleScans does so for each obligatory step that writes only marks. Any other change leaves nothing to take back.
func (r *reviser) untangleScans() {
	for at := len(r.Steps) - 1; at >= 0; at-- {
		step, untangled := r.Steps[at], 0
		for index, part := range slices.Backward(step.Parts) {
			if !step.Optional && r.writesMarks(part) && r.scans(part) && r.untangle(at, index) {
				untangled++
			}
		}
		if untangled == 1 {
			r.gather(at)
		}
	}
}

func (r *reviser) writesMarks(part *draft.Part) bool {
	marks := r.Invented(false)
	return !slices.ContainsFunc(changesOf(part), func(c draft.Change) bool { return len(c.To) != 1 || !marks.Has(c.To[0]) })
}

func (r *reviser) scans(part *draft.Part) bool {
	return slices.ContainsFunc(contextsOf(part), func(c plan.Context) bool { return r.meant(part, c) != c })
}

// meant returns a context with what its scan stands for, if it has one.
func (r *reviser) meant(part *draft.Part, c plan.Context) plan.Context {
	parts := c.Context[regex.Left].Parts()
	for _, d := range r.Definitions {
		if d.Meant == nil {
			continue
		}
		scan := r.Pool.Concat(r.Pool.Letters(dfa.SetOf(r.Edge())), part.Read(d.Body, regex.Left)).Parts()
		if len(scan) <= len(parts) && slices.Equal(scan, parts[:len(scan)]) {
			c.Context[regex.Left] = r.Pool.Trim(r.Pool.Concat(part.Read(d.Meant, regex.Left), r.Pool.Concat(parts[len(scan):]...)), regex.Left)
			break
		}
	}
	return c
}

// untangle tries the ways to write one part of a step plainly, the simplest first, and reports whether one is right.
func (r *reviser) untangle(at, index int) bool {
	step, part := r.Steps[at], r.Steps[at].Parts[index]
	plainPart := withClauses(part, func(clause *draft.Clause) {
		for i, c := range clause.Contexts {
			clause.Contexts[i] = r.meant(part, c)
		}
	})
	// If the change was optional before, it may stay where the table has missed it.
	isOptional := slices.ContainsFunc(r.Steps[:at], func(s *draft.Step) bool {
		return slices.ContainsFunc(s.Parts, func(p *draft.Part) bool { return (s.Optional || p.Rule == nil) && sharesChange(p, part) })
	})
	undoings := []*draft.Part{r.undoing(part, false), r.undoing(part, true)}
	if earlier := obliging(r.Steps[:at+1], part); earlier != nil {
		undoings = append(undoings, excepting(undoings[1], earlier))
	}
	for _, feeding := range slices.Compact([]plan.Feeding{plan.FeedsNothing, step.Feeding}) {
		for _, undoingPart := range undoings {
			plain := withParts(step, slices.Replace(slices.Clone(step.Parts), index, index+1, plainPart)...)
			undoing := withParts(step, undoingPart)
			plain.Feeding, undoing.Feeding, undoing.Optional, undoing.Slip = feeding, plan.FeedsLeftContext, isOptional, true
			if !r.try(replaced(r.Steps, at, plain, undoing)) {
				continue
			}
			// With //, hfst-xfst can take minutes over several scans.
			if len(contextsOf(part)) > 1 {
				unfed := *undoing
				unfed.Feeding = plan.FeedsNothing
				r.try(replaced(r.Steps, at+1, &unfed))
			}
			return true
		}
	}
	return false
}

// undoing returns a part that takes back the changes of another where its scans fail.
// A sparing one does so only in the plain contexts, since other rules make the same changes.
func (r *reviser) undoing(part *draft.Part, sparing bool) *draft.Part {
	undoing := withClauses(part, func(clause *draft.Clause) {
		clause.Changes = slices.Clone(clause.Changes)
		for i, c := range clause.Changes {
			clause.Changes[i] = draft.Change{From: c.To, To: c.From}
		}
		contexts := clause.Contexts
		if clause.Sites = r.Everywhere(); sparing {
			clause.Contexts = nil
		}
		for _, c := range contexts {
			if meant := r.meant(part, c); meant != c {
				c.Context = twolc.Context{c.Context[regex.Left], r.Pool.Epsilon()}
				if sparing {
					clause.Contexts = append(clause.Contexts, meant)
				}
			}
			clause.Exceptions = append(clause.Exceptions, c)
		}
	})
	undoing.Dropped, undoing.Undoes = nil, true
	return undoing
}

func excepting(part *draft.Part, contexts []plan.Context) *draft.Part {
	return withClauses(part, func(clause *draft.Clause) { clause.Exceptions = append(clause.Exceptions, contexts...) })
}

// gather puts the plain step at an index before an optional one of its process, and adds the obligatory rules that follow its undoing.
func (r *reviser) gather(at int) {
	rule, undoing := r.Steps[at+1].Parts[0].Rule, at+1
	if at > 0 && r.Steps[at-1].Optional && isOf(r.Steps[at-1], rule) && r.try(slices.Concat(r.Steps[:at-1], []*draft.Step{r.Steps[at], r.Steps[at-1]}, r.Steps[at+1:])) {
		at--
	}
	if undoing+1 == len(r.Steps) {
		return
	}
	more := r.Steps[undoing+1]
	if more.Optional || more.Slip || more.Feeding != r.Steps[at].Feeding || !isOf(more, rule) || slices.ContainsFunc(more.Parts, func(p *draft.Part) bool { return p.Catches }) {
		return
	}
	steps := slices.Delete(slices.Clone(r.Steps), undoing+1, undoing+2)
	steps[at] = withParts(steps[at], slices.Concat(steps[at].Parts, more.Parts)...)
	if r.try(steps) {
		return
	}
	// The undoing has to spare the places of the rules that now come before it, where they overlap.
	for _, part := range more.Parts {
		steps[undoing] = withParts(steps[undoing], excepting(steps[undoing].Parts[0], contextsOf(part)))
		if r.try(steps) {
			return
		}
	}
}
