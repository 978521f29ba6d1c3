package draft

import "github.com/twol2rx/twol2rx/internal/engine/dfa"

// A role says what a task must do at a letter.
type role int

const (
	// ignored letters are not the task's to change.
	ignored role = iota
	// tested letters are changed, or caught, just where the rule holds.
	tested
	// spared letters look like tested ones, but must be left alone.
	spared
	// missed letters should be caught, but cannot be seen.
	missed
)

// A reach is what a task acts on in a scene.
type reach struct {
	// changed are the symbols of its heads, and caught those that it turns into a clash.
	changed, caught dfa.Set
	// watched are the letters that it must catch here.
	watched dfa.Set
	// mistaken are the letters in whose place it may meet a wrong guess, or the lack of a right one.
	mistaken dfa.Set
	// overlaid are the letters that were made before its guess, and so look like what that guess replaces.
	overlaid dfa.Set
}

func (p *problem) reach(t *task, s *scene) (r reach) {
	r.watched = t.watched.Minus(s.made)
	for head := range t.heads.All() {
		if symbol := s.symbol(head); symbol != dfa.Skip {
			r.changed = r.changed.With(symbol)
		}
		if s.guessed.Has(head) {
			r.mistaken = r.mistaken.Or(s.exposed(p.rivals(head)))
			for letter := range s.doneBeforeGuess(head).All() {
				if symbol := s.symbol(letter); symbol == p.resting[head] && symbol != dfa.Skip {
					r.overlaid = r.overlaid.With(letter)
				}
			}
		} else if !s.missable.IsEmpty() && !t.inserts {
			r.mistaken = r.mistaken.Or(p.rivals(head).And(s.missable))
		}
		// A guess that should have been made and was not has left the default.
		if resting := p.defaultFor(head); s.guessed.Has(head) && t.forbids.Minus(t.deferred).Has(resting) {
			r.watched = r.watched.With(resting)
		}
	}
	for letter := range r.watched.All() {
		if symbol := s.symbol(letter); symbol != dfa.Skip && !r.changed.Has(symbol) {
			r.caught = r.caught.With(symbol)
		}
	}
	return r
}

func (p *problem) role(t *task, s *scene, r *reach, letter int) role {
	symbol, isDone := s.symbol(letter), s.done.Has(letter)
	switch {
	case t.heads.Has(letter), r.caught.Has(symbol) && t.forbids.Has(letter):
		return tested
	case r.watched.Has(letter) && (isDone || t.heads.IsEmpty()):
		return missed
	case r.caught.Has(symbol), r.overlaid.Has(letter):
		return spared
	case r.mistaken.Has(letter) && (!isDone || !r.changed.Has(symbol)):
		return tested
	case !r.changed.Has(symbol):
		return ignored
	case isDone:
		return spared
	case t.forbids.Has(letter):
		return tested
	case !t.heads.Meets(p.letters[p.pair[letter]]):
		return tested
	case s.made.Has(letter), t.optional && !t.ceded.Has(letter):
		// Another rule makes the same pair, and no harm is done if this one does too.
		return ignored
	}
	return spared
}

// roles returns the occurring letters by their roles, but for the ignored.
func (p *Planner) roles(t *task, s *scene, r *reach) (letters [missed + 1]dfa.Set) {
	var found [missed + 1]dfa.SetBuilder
	named := t.heads.Or(r.watched).Or(r.mistaken).Or(r.overlaid)
	acted := r.changed.Or(r.caught)
	for letter := range p.occurring.All() {
		if named.Has(letter) || acted.Has(s.symbol(letter)) {
			found[p.role(t, s, r, letter)].Add(letter)
		}
	}
	for role := tested; role <= missed; role++ {
		letters[role] = found[role].Take()
	}
	return letters
}
