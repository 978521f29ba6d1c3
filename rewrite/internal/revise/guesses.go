package revise

// This file is about a guess that stands for several changes of one symbol, as when a consonant is doubled.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
)

// guessOf returns the change of a step that guesses only one.
func guessOf(step *draft.Step) (guess draft.Change, ok bool) {
	if !step.Guess || len(step.Parts) != 1 || len(changesOf(step.Parts[0])) != 1 {
		return guess, false
	}
	return changesOf(step.Parts[0])[0], true
}

// obligeGuesses finds each check that rejects a word for lack of a guess, and lets its rule write the guess instead.
func (r *reviser) obligeGuesses() {
	for at := len(r.Steps) - 1; at >= 0; at-- {
		guess, ok := guessOf(r.Steps[at])
		for later := at + 1; ok && later < len(r.Steps); later++ {
			step := r.Steps[later]
			index := slices.IndexFunc(step.Parts, func(p *draft.Part) bool {
				return p.Catches && !slices.ContainsFunc(changesOf(p), func(c draft.Change) bool { return !slices.Equal(c.From, guess.From) })
			})
			if index < 0 {
				continue
			}
			part := withClauses(step.Parts[index], func(clause *draft.Clause) { clause.Changes = []draft.Change{guess} })
			part.Catches = false
			rest := withParts(step, slices.Delete(slices.Clone(step.Parts), index, index+1)...)
			ok = !r.try(slices.Insert(replaced(r.Steps, later, rest), at, withParts(step, part)))
		}
	}
}

// settleGuesses makes a mark of each guess that its rule always confirms. That rule then says only what the mark becomes.
func (r *reviser) settleGuesses() {
	for at := range r.Steps {
		guess, ok := guessOf(r.Steps[at])
		confirming := slices.IndexFunc(r.Steps, func(s *draft.Step) bool {
			return ok && len(s.Parts) == 1 && s.Parts[0].Confirms && slices.Equal(changesOf(s.Parts[0])[0].From, guess.To)
		})
		if confirming < 0 {
			continue
		}
		other, part := *r.Draft, r.Steps[confirming].Parts[0]
		other.Steps, other.Marks, other.Rejected = slices.Clone(r.Steps), slices.Clone(r.Marks), r.Rejected.Without(guess.To[0])
		for i, m := range r.Marks {
			if m.Symbol == guess.To[0] {
				other.Marks[i] = &draft.Mark{Symbol: m.Symbol, Pairs: m.Pairs, Evidence: m.Evidence}
			}
		}
		choice := new(*r.Steps[at].Parts[0])
		choice.Read = part.Read
		other.Steps[at], other.Steps[confirming] = withParts(r.Steps[at], choice), withParts(r.Steps[confirming], r.withoutShared(part))
		other.Steps[at].Guess, other.Steps[confirming].Spells = false, true
		// If there is a filter anyway, it keeps the mark, which can then be seen never to reach an output.
		if r.tryDraft(&other) && !other.Rejected.IsEmpty() {
			filtered := other
			filtered.Rejected = other.Rejected.With(guess.To[0])
			r.tryDraft(&filtered)
		}
	}
}

// withoutShared returns a part whose contexts lack the far ends that they all have.
func (r *reviser) withoutShared(part *draft.Part) *draft.Part {
	contexts := contextsOf(part)
	return withClauses(part, func(clause *draft.Clause) {
		for _, side := range []regex.Side{regex.Left, regex.Right} {
			shared := regex.FromFarEnd(contexts[0].Context[side].Parts(), side)
			for _, c := range contexts {
				for own := regex.FromFarEnd(c.Context[side].Parts(), side); len(shared) > len(own) || !slices.Equal(shared, own[:len(shared)]); {
					shared = shared[:len(shared)-1]
				}
			}
			for i, c := range clause.Contexts {
				near := regex.FromFarEnd(c.Context[side].Parts(), side)[len(shared):]
				clause.Contexts[i].Context[side] = r.Pool.Concat(regex.FromFarEnd(near, side)...)
			}
		}
	})
}
