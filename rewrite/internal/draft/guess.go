package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// guessing returns a guess as a part.
func (p *Planner) guessing(g guess, s *scene) *Part {
	part, clause := new(Part), Clause{}
	for _, t := range p.tasks {
		for letter := range t.heads.And(g.letters).All() {
			if c := change(s.symbol(letter), g.symbol); !slices.ContainsFunc(clause.Changes, func(old Change) bool { return old.From[0] == c.From[0] }) {
				clause.Changes = append(clause.Changes, c)
			}
			part.Rule = t.Rule
		}
	}
	context, found := twolc.Context{}, false
	if p.Inputs != nil || p.ByProcess {
		context, found = p.ownContext(g, s)
	}
	// A lexicon has many words for each needless guess to multiply.
	if p.Inputs != nil && !found {
		context, found = p.betweenSurvivors(g, s)
	}
	if !found {
		context = p.besideNeighbour(g, s)
	}
	clause.Contexts = []plan.Context{{Context: context}}
	part.Clauses = []Clause{clause}
	return part
}

// ownContext returns the context of a guess's rule, if that is one and short, with each set taken for all the symbols that it might match.
func (p *Planner) ownContext(g guess, s *scene) (context twolc.Context, found bool) {
	const longest = 12
	var contexts []plan.Context
	for _, t := range p.tasks {
		for i := 0; i < len(t.clauses) && t.heads.Meets(g.letters); i++ {
			contexts = append(contexts, t.clauses[i].Contexts...)
		}
	}
	if contexts = plan.Factor(p.Pool, contexts); len(contexts) != 1 {
		return context, false
	}
	found = true
	for side, e := range contexts[0].Context {
		// A wider set under a minus would make the context narrower.
		e.Walk(func(part *regex.Expr) bool {
			found = found && part.Op != regex.Minus && e.Size <= longest
			return found
		})
		context[side] = p.Pool.Trim(p.Pool.Map(e, func(pairs dfa.Set) *regex.Expr { return p.anyLookOf(pairs, s) }), regex.Side(side))
	}
	return context, found
}

// anyLookOf returns what some pairs, and the edge, may look like in a scene.
func (p *Planner) anyLookOf(pairs dfa.Set, s *scene) *regex.Expr {
	symbols, isHidden := pairs.And(dfa.SetOf(p.Edge())), false
	for letter := range p.lettersOf(pairs).All() {
		if s.symbol(letter) != dfa.Skip {
			symbols = symbols.With(s.symbol(letter))
		} else {
			isHidden = isHidden || p.occurring.Has(letter) && !p.Unseen.Has(letter)
		}
	}
	if isHidden {
		return p.Pool.Option(p.Pool.Letters(symbols))
	}
	return p.Pool.Letters(symbols)
}

var bothSides = []regex.Side{regex.Left, regex.Right}

// betweenSurvivors returns what all contexts of a guess's rule demand of the nearest symbols that are not deleted, if they demand anything.
func (p *Planner) betweenSurvivors(g guess, s *scene) (context twolc.Context, found bool) {
	deleted := p.naturally(dfa.SetWhere(p.Edge(), func(pair int) bool { return p.plain(pair) == dfa.Skip && !p.Unseen.Has(pair) })).And(p.present(s.symbol))
	for _, side := range bothSides {
		context[side] = p.Pool.Epsilon()
		if survivors := p.neighbours(g.letters, side, s, deleted, dfa.Set{}); !survivors.Has(twolc.UnknownLetter) {
			parts := []*regex.Expr{p.Pool.Letters(survivors), p.Pool.Star(p.Pool.Letters(deleted))}
			if side == regex.Right {
				slices.Reverse(parts)
			}
			context[side], found = p.Pool.Concat(parts...), true
		}
	}
	return context, found
}

// besideNeighbour returns the neighbour that all contexts of a guess's rule demand, on the side where that says more. A long list says too little.
func (p *Planner) besideNeighbour(g guess, s *scene) twolc.Context {
	const mostNeighbours = 6
	context, fewest := twolc.Context{p.Pool.Epsilon(), p.Pool.Epsilon()}, mostNeighbours+1
	for _, side := range bothSides {
		if neighbours := p.neighbours(g.letters, side, s, dfa.Set{}, dfa.Set{}); !neighbours.Has(twolc.UnknownLetter) && neighbours.Len() < fewest {
			context, fewest = twolc.Context{p.Pool.Epsilon(), p.Pool.Epsilon()}, neighbours.Len()
			context[side] = p.Pool.Letters(neighbours)
		}
	}
	return context
}

// neighbours returns the symbols that the contexts of some letters allow next to them, or beyond a run of skipped ones.
// Those of the insertions in passed are counted already.
func (p *Planner) neighbours(letters dfa.Set, side regex.Side, s *scene, skipped, passed dfa.Set) (symbols dfa.Set) {
	d := p.Side(p.Pool.Union(p.contextsOf(letters, side)...), side)
	if side == regex.Left {
		d = dfa.Reverse(p.budget, d)
	}
	var inserted dfa.Set
	states := []int32{d.Start()}
	for i := 0; i < len(states); i++ {
		if d.Final(states[i]) {
			symbols = symbols.With(p.Edge())
		}
		for letter := range p.words.All.All() {
			switch next := d.Step(states[i], p.pair[letter]); {
			case next == dfa.Dead || p.Unseen.Has(letter) || !p.canStand(letter):
			case s.symbol(letter) != dfa.Skip && (!skipped.Has(s.symbol(letter)) || d.Final(next)):
				symbols = symbols.With(s.symbol(letter))
			case s.symbol(letter) == dfa.Skip && p.IsInsertion(p.pair[letter]) && d.Final(next):
				// An insertion that is still to come has neighbours of its own.
				inserted = inserted.With(letter)
			case !slices.Contains(states, next):
				states = append(states, next)
			}
		}
	}
	if !inserted.Within(passed) {
		symbols = symbols.Or(p.neighbours(inserted.Minus(passed), side, s, skipped, passed.Or(inserted)))
	}
	return symbols
}

// contextsOf returns one side of each context in which some letters are made.
func (p *Planner) contextsOf(letters dfa.Set, side regex.Side) (sides []*regex.Expr) {
	for _, t := range p.tasks {
		for _, sites := range t.clauses {
			for _, c := range sites.Contexts {
				if t.heads.Meets(letters) {
					sides = append(sides, c.Context[side])
				}
			}
		}
	}
	return sides
}
