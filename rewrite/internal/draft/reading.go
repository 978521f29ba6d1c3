package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A fitter looks for a reading under which a unit is right on all its samples.
type fitter struct {
	*Planner
	unit      *unit
	scene     *scene
	exercises []exercise
}

func (p *Planner) fitter(u *unit, s *scene) *fitter {
	f := &fitter{Planner: p, unit: u, scene: s, exercises: make([]exercise, 0, u.samples())}
	for _, t := range u.tasks {
		if len(t.samples) == 0 {
			continue
		}
		examiner, room := p.examiner(u, t, s), 0
		for _, x := range t.samples {
			room += len(x.word) + len(bothSides)
		}
		examiner.symbols = make([]int, 0, room)
		for _, x := range t.samples {
			if e, asks := examiner.exercise(x); asks && p.trusts(x) {
				f.exercises = append(f.exercises, e)
			}
		}
	}
	return f
}

// isRight reports whether a unit's own reading passes the samples that a change to some letters could affect.
func (p *Planner) isRight(u *unit, s *scene, changed dfa.Set) bool {
	for _, t := range u.tasks {
		if !t.sampled.Meets(changed) && !t.watched.Meets(changed) {
			continue
		}
		var m *examiner
		for _, x := range t.samples {
			if !p.trusts(x) || !x.letters.Meets(changed) && !t.watched.Meets(changed) {
				continue
			}
			if m == nil {
				m = p.examiner(u, t, s)
			}
			if m.fails(x) {
				return false
			}
		}
	}
	return true
}

// readNaturally gives each rule its natural reading, for the symbols that there are by now.
func (p *Planner) readNaturally() {
	known := map[*regex.Expr]dfa.Set{}
	for _, s := range p.sources {
		s.natural = make(reading, len(s.atoms))
		for i, a := range s.atoms {
			symbols, ok := known[a.set]
			if !ok {
				symbols = p.naturally(a.set.Set)
			}
			s.natural[i], known[a.set] = symbols, symbols
		}
	}
}

func (p *Planner) naturally(pairs dfa.Set) dfa.Set {
	symbols := pairs.And(dfa.Below(p.Edge() + 1))
	for i, pair := range p.models {
		if pair != dfa.None && pairs.Has(pair) {
			symbols = symbols.With(p.Edge() + 1 + i)
		}
	}
	return symbols
}

func (p *Planner) passes(e *exercise, r reading) bool {
	return !e.hopeless && holds(e.tests, r, p.gone, e.sides, nil) == e.want
}

// failure returns the first exercise that a reading gets wrong, or nil.
func (f *fitter) failure(r reading) *exercise {
	for i := range f.exercises {
		if !f.passes(&f.exercises[i], r) {
			return &f.exercises[i]
		}
	}
	return nil
}

func (f *fitter) accepts(r reading) bool { return f.failure(r) == nil }

// fit returns a reading that passes, the natural one or else the unit's own if they do, or nil.
func (f *fitter) fit() reading {
	natural, own := f.unit.natural, f.unit.reading
	switch {
	case f.accepts(natural):
		return natural
	case own == nil || own.equal(natural):
		return f.mended(natural)
	case f.accepts(own):
		return own
	}
	if r := f.mended(natural); r != nil {
		return r
	}
	return f.mended(own)
}

func (r reading) equal(other reading) bool { return slices.EqualFunc(r, other, dfa.Set.Equal) }

// A flip puts a symbol into an atom, or takes it out.
type flip struct{ atom, symbol int }

func (r reading) flipped(flips ...flip) reading {
	r = slices.Clone(r)
	r.flip(flips)
	return r
}

func (r reading) flip(flips []flip) {
	for _, f := range flips {
		if r[f.atom].Has(f.symbol) {
			r[f.atom] = r[f.atom].Without(f.symbol)
		} else {
			r[f.atom] = r[f.atom].With(f.symbol)
		}
	}
}
