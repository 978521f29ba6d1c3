package draft

// This file gives the units of a layout readings that are right, and catches what they must.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// mostRounds bounds how often one step is put to the oracle. Each round teaches each wrong task a sample.
const mostRounds = 200

// settle gives every unit a reading that the oracle accepts, with more marks if need be. It reports whether it could.
func (p *Planner) settle(l *layout) bool { return p.placesAllWatches(l) && p.settleAll(l) == nil }

// settleAll is settleFrom for all steps, and the filters after them. A mark for either may mislead the other.
func (p *Planner) settleAll(l *layout) (failed []*unit) {
	p.markForSieves(l)
	for {
		if failed = p.settleFrom(l, 0); failed != nil || !p.markForSieves(l) {
			return failed
		}
	}
}

// settleFrom is settle for the steps from a given one on. It returns the units that it gave up on.
func (p *Planner) settleFrom(l *layout, first int) (failed []*unit) {
	type placed struct {
		*unit
		step int
	}
	var all []placed
	for k, st := range l.steps[first:] {
		for _, u := range st.units {
			all = append(all, placed{u, first + k})
		}
	}
	waiting, scenes := all, p.scenes(l)
	for round := 0; len(waiting) > 0; round++ {
		found := make([]dfa.Set, len(waiting))
		wrong, hopeless := make([]bool, len(waiting)), make([]bool, len(waiting))
		budget.Each(len(waiting), func(i int) {
			u, s := waiting[i].unit, scenes[waiting[i].step]
			q := inquiry{Planner: p, unit: u, scene: s, allowed: plan.Needs{s.fed[regex.Left], s.fed[regex.Right], s.done}}
			n, r := q.needs(plan.Needs{})
			if found[i], hopeless[i] = n.All(), r == nil; r != nil {
				u.reading = r
				wrong[i] = !p.verify(u, s.revealing(n))
			}
		})
		for i, u := range waiting {
			if hopeless[i] || round > mostRounds || p.budget.Err() != nil {
				failed = append(failed, u.unit)
			}
		}
		if failed != nil {
			return failed
		}
		var next []placed
		marked := false
		for i, letters := range found {
			for pair := range p.pairsOf(letters).All() {
				l.marks[pair], marked = pair, true
			}
			if wrong[i] {
				next = append(next, waiting[i])
			}
		}
		if waiting = next; marked {
			waiting, scenes = all, p.scenes(l)
		}
	}
	return nil
}

// placesAllWatches reports whether each letter that a task watches meets the task, or a remainder of it, in a step that can catch it.
func (p *Planner) placesAllWatches(l *layout) bool {
	uncaught := p.uncaught(l.steps)
	return !slices.ContainsFunc(p.tasks, func(t *task) bool { return !uncaught[t.index].IsEmpty() })
}

// uncaught returns the letters that each task must watch and some steps do not catch, by the index of the task.
func (p *Planner) uncaught(steps []*step) []dfa.Set {
	uncaught := make([]dfa.Set, len(p.tasks))
	for i, t := range p.tasks {
		uncaught[i] = t.watched
	}
	for _, st := range steps {
		made := st.made()
		for _, u := range st.units {
			for _, t := range u.tasks {
				uncaught[t.index] = uncaught[t.index].Minus(t.watched.Minus(made)).Or(t.deferred)
			}
		}
	}
	return uncaught
}
