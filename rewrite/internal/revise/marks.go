package revise

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
)

// overlookMarks lets the contexts of each rule do without the marks that never stand in them. A set that had those is then the file's own.
func (r *reviser) overlookMarks() {
	for at, step := range r.Steps {
		named := r.marksNamedBy(step)
		if step.Slip || named.IsEmpty() || r.overlook(at, named) || named.Len() == 1 {
			continue
		}
		for mark := range named.All() {
			r.overlook(at, dfa.SetOf(mark))
		}
	}
}

func (r *reviser) overlook(at int, marks dfa.Set) bool {
	other, step := *r.Draft, *r.Steps[at]
	for side, present := range step.Present {
		step.Present[side] = present.Minus(marks)
	}
	other.Steps = replaced(r.Steps, at, &step)
	return r.tryDraft(&other)
}

// marksNamedBy returns the marks that a step has to list beside other symbols.
func (r *reviser) marksNamedBy(step *draft.Step) (named dfa.Set) {
	marks := r.invented()
	for _, part := range step.Parts {
		for _, clause := range part.Clauses {
			for _, c := range slices.Concat(clause.Contexts, clause.Exceptions) {
				for side, e := range c.Context {
					e.Walk(func(x *regex.Expr) bool {
						if x.Op == regex.Letters && !x.Set.Has(twolc.UnknownLetter) && !x.Set.Within(marks) {
							named = named.Or(x.Set.And(marks).And(step.Present[side]))
						}
						return true
					})
				}
			}
		}
	}
	return named
}
