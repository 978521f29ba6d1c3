package draft

import (
	"slices"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// refit gives each unit of the affected steps a reading that passes its samples after a change to some letters,
// and reports whether it could. If not, the readings are as they were.
func (p *Planner) refit(l *layout, scenes []*scene, changed dfa.Set, affected func(step int, s *scene) bool) bool {
	var seats []seat
	for k, s := range scenes {
		for i := 0; i < len(l.steps[k].units) && affected(k, s); i++ {
			seats = append(seats, seat{l.steps[k].units[i], s})
		}
	}
	var failed atomic.Bool
	readings := make([]reading, len(seats))
	budget.Each(len(seats), func(i int) {
		u, s := seats[i].unit, seats[i].scene
		if readings[i] = u.reading; !failed.Load() && !p.isRight(u, s, changed) {
			if readings[i] = p.fitter(u, s).fit(); readings[i] == nil {
				failed.Store(true)
			}
		}
	})
	for i := 0; i < len(seats) && !failed.Load(); i++ {
		seats[i].reading = readings[i]
	}
	return !failed.Load()
}

// unmark returns a settled layout without the marks that no sample needs, and with one mark for pairs that no sample tells apart.
func (p *Planner) unmark(best *layout) *layout {
	const rounds = 4
	for range rounds {
		l := best.clone()
		var kept []int
		scenes := p.scenes(l)
		for pair, mark := range l.marks {
			if mark == pair && !p.replaceMark(l, scenes, mark, kept) {
				kept = append(kept, mark)
			}
		}
		if p.burden(l) == p.burden(best) {
			break
		}
		if p.forgetDoubts(l); !p.settle(l) {
			break
		}
		if p.burden(l) <= p.burden(best) {
			best = l
		}
	}
	return best
}

// reconsider is unmark with thorough questions about the marks that only doubtful samples need.
func (p *Planner) reconsider(l *layout) *layout {
	defer p.beingThorough()()
	return p.unmark(l)
}

// beingThorough asks with more effort, and distrusts the doubts that less has left, until the returned function is called.
func (p *Planner) beingThorough() (stop func()) {
	stopSpending := p.oracle.spending(thoroughStates)
	p.trusted = thoroughStates
	return func() {
		p.trusted = 0
		stopSpending()
	}
}

// forgetDoubts drops the samples that are not trusted and that a layout gets wrong, so that the oracle is asked again.
func (p *Planner) forgetDoubts(l *layout) {
	for k, s := range p.scenes(l) {
		for _, u := range l.steps[k].units {
			for _, t := range u.tasks {
				t.samples = slices.DeleteFunc(t.samples, func(x *sample) bool { return !p.trusts(x) && p.examiner(u, t, s).fails(x) })
			}
		}
	}
}

func (p *Planner) trusts(x *sample) bool { return x.doubt == 0 || x.doubt >= p.trusted }

// replaceMark writes the pairs of a mark plainly or else as one of some other marks, and reports whether the samples allowed either.
func (p *Planner) replaceMark(l *layout, scenes []*scene, mark int, others []int) bool {
	pairs := l.sharing(mark)
	letters := p.lettersOf(pairs)
	try := func(symbol int) bool {
		for pair := range pairs.All() {
			l.marks[pair] = symbol
		}
		p.spell(scenes[0].tape, l.marks, letters)
		if symbol == mark {
			return true
		}
		_, wrong := p.misjudged(l.marks)
		return wrong == nil && p.refit(l, scenes, letters, func(_ int, s *scene) bool { return s.done.Meets(letters) || s.made.Meets(letters) })
	}
	if !p.needsMark(mark) && try(dfa.None) {
		return true
	}
	for _, other := range slices.Backward(others) {
		if p.Pairs[other].Lower == p.Pairs[mark].Lower && !p.ByProcess && try(other) {
			return true
		}
	}
	return !try(mark)
}

// polish returns a layout with each unit as short as the oracle allows.
func (p *Planner) polish(ordered *layout) *layout {
	defer p.oracle.spending(quickStates)()
	l := ordered.clone()
	var work []func()
	for k, s := range p.scenes(l) {
		for _, u := range l.steps[k].units {
			work = append(work, func() { p.shorten(u, s) })
		}
	}
	budget.Each(len(work), func(i int) {
		p.budget.Report("simplifying", i, len(work))
		work[i]()
	})
	return l
}

// shorten makes every edit to a unit that its samples allow, until the oracle allows them too.
func (p *Planner) shorten(u *unit, s *scene) {
	const rounds = 40
	for range rounds {
		edited := *u
		try := func(edit func(*unit)) {
			trial := edited
			if edit(&trial); p.isRight(&trial, s, p.words.All) {
				edited = trial
			}
		}
		for _, offset := range slices.Backward(u.offsets(true)) {
			try(func(u *unit) { u.dropped = append(slices.Clip(u.dropped), offset) })
		}
		if len(u.tasks) > 1 || len(u.tasks[0].clauses) > 1 {
			try(func(u *unit) { u.pooled = true })
		}
		contexts := u.offsets(false)
		for _, offset := range slices.Backward(contexts) {
			if slices.ContainsFunc(contexts, func(other int) bool { return other != offset && !slices.Contains(edited.dropped, other) }) && p.Inputs != nil {
				try(func(u *unit) { u.dropped = append(slices.Clip(u.dropped), offset) })
			}
		}
		edited.reading = p.plainest(p.fitter(&edited, s))
		if p.verify(&edited, s) {
			*u = edited
			return
		}
	}
}

// offsets returns where the contexts of a unit stand in the grammar, or its exceptions.
func (u *unit) offsets(exceptions bool) (offsets []int) {
	for _, t := range u.tasks {
		for _, clause := range t.clauses {
			contexts := clause.Contexts
			if exceptions {
				contexts = clause.Exceptions
			}
			for _, c := range contexts {
				offsets = append(offsets, c.Offset)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(offsets)))
}

// plainest returns a unit's reading with each set as near to the natural one as the samples allow.
func (p *Planner) plainest(f *fitter) reading {
	r, natural := f.unit.reading, f.unit.natural
	if f.accepts(natural) {
		return natural
	}
	for i := range r {
		for symbol := range r[i].Minus(natural[i]).Or(natural[i].Minus(r[i])).All() {
			if trial := r.flipped(flip{i, symbol}); f.accepts(trial) {
				r = trial
			}
		}
	}
	return r
}
