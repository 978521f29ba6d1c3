package draft

// This file compiles the places that a task finds in a scene.

import (
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A sight is the places that a task finds.
type sight struct {
	hash uint64
	// pieces are nil unless they match those of the task.
	pieces *pieces
	// whole returns the minimal condition.
	whole func() *dfa.DFA
}

func (p *Planner) sight(u *unit, t *task, s *scene) sight {
	if t.pieces == nil || u.isEdited() {
		seen := p.seenBy(u, t, s)
		return sight{seen.Hash(), nil, sync.OnceValue(func() *dfa.DFA { return dfa.Minimize(p.budget, seen) })}
	}
	var view regex.View
	p.look(&view, s)
	seen := p.piecesOf(u.sites(p.Pool, u.reading, p.gone, t.clauses[0]), view)
	return sight{seen.hash(), seen, sync.OnceValue(func() *dfa.DFA { return dfa.Minimize(p.budget, p.seenBy(u, t, s)) })}
}

// seenBy returns the places that a task's clauses find, as a unit reads them in a scene.
func (p *Planner) seenBy(u *unit, t *task, s *scene) *dfa.DFA {
	view, _ := views.Get().(*regex.View)
	defer views.Put(view)
	p.look(view, s)
	return p.Space.Through(p.read(u, t), *view)
}

// look makes a view that of a scene.
func (p *Planner) look(view *regex.View, s *scene) {
	for _, side := range bothSides {
		view[side] = s.appendView(view[side][:0], side)
	}
	p.hideAbsent(*view)
}

func (p *Planner) hideAbsent(view regex.View) {
	for letter := range dfa.Below(len(p.pair)).Minus(p.placed).All() {
		view[regex.Left][letter], view[regex.Right][letter] = dfa.None, dfa.None
	}
}

var views = sync.Pool{New: func() any { return new(regex.View) }}

type readKey struct {
	task    *task
	reading string
}

// read returns the condition of a task's clauses as a unit reads them, over symbols.
func (p *Planner) read(u *unit, t *task) *dfa.DFA {
	var key []byte
	for atom := range t.atoms.All() {
		key = u.reading[atom].AppendKey(key)
	}
	compile := func() *dfa.DFA {
		var clauses []plan.Sites
		for _, clause := range u.clauses(t) {
			clauses = append(clauses, u.sites(p.Pool, u.reading, p.gone, clause))
		}
		return p.condition(clauses)
	}
	if u.isEdited() {
		return compile()
	}
	return p.conditions.Get(p.budget, readKey{task: t, reading: string(key)}, compile)
}
