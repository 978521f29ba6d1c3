// Package plan arranges a two-level grammar as a cascade of replace rules, by an exact
// construction. It is the fallback for package draft, which shares its Tape and Sites.
//
// A mark is a symbol that stands for one pair, and an untouched symbol stands
// for its default pair. A rule becomes a stage that writes its marks, placed
// after the rules whose marks it must see. Where rules need each other, some
// pairs are guessed and checked later.
//
// Two kinds of question settle everything. Does each stage do the right thing
// on every word that the grammar allows? That makes the cascade complete. Does
// the cascade obey each half of each rule? Where it does not, that half becomes
// a filter, which makes it sound. A plan is only a proposal all the same: the
// script printed from it is read back and proved.
package plan

import (
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// Ambition is how far a plan goes beyond guessing everything.
type Ambition int

const (
	// Floor guesses every pair and checks every rule. It asks no questions, so it is always at hand.
	Floor Ambition = iota
	// Ordered guesses only to break cycles, and has only the filters that fire.
	Ordered
	// Polished also joins rules, and drops the contexts and marks that make no difference.
	Polished
)

// Make plans a script for a grammar. If inputs is not nil, the script need only be right for those words.
// The plan means nothing if the budget has failed.
func Make(b *budget.Budget, grammar *twolc.Compiled, inputs *sparse.Graph, ambition Ambition) *Plan {
	t := NewTape(b, grammar.Spending(b), 0)
	if ambition == Floor {
		return t.floor()
	}
	stage := grammar.Relation().Stages[0]
	var corpus func() *solve.Corpus
	if inputs != nil {
		corpus = sync.OnceValue(func() *solve.Corpus { return solve.Composed(b, stage, sparse.SymbolsOf(t.Pairs), inputs) })
	}
	p := &planner{Tape: t, valid: newOracle(b, solve.New(stage.Pairs, stage.Constraints), t.All, corpus)}
	units := t.units()
	if ambition == Polished {
		units = p.chain(units)
	}
	s := p.scheduler(units)
	best := s.plan(stage, inputs, ambition)
	for latest, round := best, 1; round < orders(len(units), inputs != nil) && ambition == Polished && s.hurry(latest); round++ {
		if latest = s.plan(stage, inputs, ambition); latest.burden() < best.burden() {
			best = latest
		}
	}
	best.DependsOn = dependencies(units)
	return best
}

// orders returns how many orders of the rules are tried for fewer marks. Each costs about half a plan.
func orders(rules int, onLexicon bool) int {
	const few, many = 16, 64
	switch {
	case rules <= few && !onLexicon:
		return 5
	case rules <= few, rules <= many && !onLexicon:
		return 2
	}
	return 1
}

// burden is how much a reader of the script must keep in mind.
func (c *Plan) burden() int {
	const marksPerFilter = 3
	burden := len(c.Watchers) + marksPerFilter*(len(c.Filters)+c.Guessed().Len())
	for _, stage := range c.Stages {
		for _, piece := range stage.Pieces {
			burden += len(piece.Exceptions)
		}
	}
	return burden
}

// plan returns a sound and complete plan for the present order of the units.
func (s *scheduler) plan(grammar *cascade.Stage, inputs *sparse.Graph, ambition Ambition) *Plan {
	c := newPlan(s.Tape, s.schedule(), inputs)
	if c.hidePartial(); s.budget.Err() != nil {
		return c
	}
	valid := c.validWords(grammar, s.valid)
	c.addFilters(valid)
	c.placeFilters()
	if ambition == Polished {
		c = c.improve(valid, (*editor).shorten)
		c = c.improve(valid, (*editor).unmark)
	}
	c.tidy()
	return c
}

// validWords returns an oracle for the grammar's words, each letter told apart by the stage that makes it.
func (c *Plan) validWords(grammar *cascade.Stage, plain *oracle) *oracle {
	constraints := []cascade.Constraint{{DFA: dfa.Strings(c.words.All.Minus(c.StandIns(true)))}}
	for _, constraint := range grammar.Constraints {
		constraints = append(constraints, c.ofGrammar(constraint))
	}
	letters := make([][]int, len(grammar.Pairs))
	for letter := range c.words.All.Minus(c.StandIns(true)).All() {
		letters[c.base[letter]] = append(letters[c.base[letter]], letter)
	}
	for k, stage := range c.Stages {
		for _, piece := range stage.Pieces {
			if slices.ContainsFunc(piece.Letters, func(pair int) bool { return len(letters[pair]) > 1 }) {
				constraints = append(constraints, c.behaviour(k, piece).does...)
			}
		}
	}
	c.theory = solve.New(c.pairs, constraints)
	var corpus func() *solve.Corpus
	if plain.corpus != nil {
		corpus = sync.OnceValue(func() *solve.Corpus { return plain.corpus().As(letters) })
	}
	return newOracle(c.budget, c.theory, c.words.All, corpus)
}

// floor returns the plan of the lowest ambition.
func (t *Tape) floor() *Plan {
	s := &scheduler{planner: &planner{Tape: t}, units: t.units(), writable: map[string]bool{}}
	s.stuck = s.marks()
	c := newPlan(t, s.arrange(s.stuck), nil)
	c.Leftovers = t.StandIns(true)
	for _, half := range t.Halves {
		if f := t.Filter(half); !f.Centre.IsEmpty() {
			f.After, c.Filters = len(c.Stages), append(c.Filters, f)
		}
	}
	return c
}

func dependencies(units []*unit) map[*twolc.Rule][]*twolc.Rule {
	dependsOn := map[*twolc.Rule][]*twolc.Rule{}
	for _, u := range units {
		for _, piece := range u.pieces {
			needed := makersAmong(units, piece.needs.All())
			for _, rule := range piece.Rules {
				dependsOn[rule] = AddRules(dependsOn[rule], needed...)
			}
		}
	}
	return dependsOn
}
