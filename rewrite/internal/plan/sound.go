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
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// stageConstraints returns what the stages and the leftover filter demand of the cascade's words.
func (c *Plan) stageConstraints(behaviours [][]behaviour) []cascade.Constraint {
	constraints := []cascade.Constraint{{DFA: dfa.Strings(c.words.All.Minus(c.Leftovers)), Centre: c.Leftovers}}
	if c.Framed {
		standIns := c.StandIns(true)
		constraints = append(constraints, c.ofGrammar(cascade.Constraint{DFA: c.Frame}).Lift(len(c.base), func(letter int) int {
			if standIns.Has(letter) {
				return twolc.UnknownLetter
			}
			return letter
		}))
	}
	for _, stage := range behaviours {
		for _, b := range stage {
			constraints = append(constraints, b.does...)
		}
	}
	return constraints
}

func (c *Plan) filterConstraints(filters []*Filter) (constraints []cascade.Constraint) {
	for _, f := range filters {
		constraints = append(constraints, c.constraint(f))
	}
	return constraints
}

// paths returns a function for the lexicon's words as the constraints have them, or nil if there is no lexicon.
func (c *Plan) paths(constraints []cascade.Constraint) func() *solve.Corpus {
	if c.inputs == nil {
		return nil
	}
	return sync.OnceValue(func() *solve.Corpus {
		return solve.Composed(c.budget, &cascade.Stage{Pairs: c.pairs, Constraints: constraints}, sparse.SymbolsOf(c.Pairs), c.inputs)
	})
}

// An audit finds what a cascade lets through that the grammar does not.
type audit struct {
	*Plan
	valid *oracle
	// constraints are those of the stages and of the filters so far.
	constraints []cascade.Constraint
	script      *oracle
	// corpus, if not nil, limits the questions to the words of the lexicon.
	corpus func() *solve.Corpus
}

// assumeOnly makes the given constraints the ones that questions are put to.
func (a *audit) assumeOnly(constraints []cascade.Constraint) {
	a.constraints, a.script = constraints, newOracle(a.budget, a.theory.Instead(constraints), a.words.All, a.corpus)
}

func (a *audit) assume(more ...cascade.Constraint) { a.assumeOnly(slices.Concat(a.constraints, more)) }

func (a *audit) ask(constraint cascade.Constraint) answer {
	constraint.DFA = dfa.Minimize(a.budget, constraint.DFA)
	return a.script.ask(constraint)
}

// addFilters makes the cascade sound.
func (c *Plan) addFilters(valid *oracle) {
	a := &audit{Plan: c, valid: valid}
	c.Leftovers = c.StandIns(true)
	a.assume(c.stageConstraints(c.behaviours())...)
	guessed := c.Guessed()
	// The checks of guesses come first. They are sure to be needed, and without them a lexicon has too many paths.
	var checks, others []*twolc.Half
	for _, half := range c.Halves {
		if guessed.Has(half.Centre()) && half.Arrow != syntax.Excludes {
			checks = append(checks, half)
		} else {
			others = append(others, half)
		}
	}
	for _, half := range checks {
		a.ensure(half, []*Filter{a.Filter(half)})
	}
	settled := len(c.Filters)
	a.corpus = c.paths(a.constraints)
	a.assumeOnly(a.constraints)
	holds := make([]bool, len(others))
	budget.Each(len(others), func(i int) {
		c.budget.Report("looking for conflicts", i, len(others))
		holds[i] = a.ask(c.ofGrammar(cascade.Constraint{DFA: others[i].DFA, Centre: others[i].Targets})).holds
	})
	for i, half := range others {
		if !holds[i] {
			a.ensure(half, a.parts(a.Filter(half)))
		}
	}
	if c.inputs == nil {
		settled = 0
	}
	a.prune(settled)
}

// ensure adds those parts of a half that it takes for the cascade to obey it.
func (a *audit) ensure(half *twolc.Half, parts []*Filter) {
	whole := a.ofGrammar(cascade.Constraint{DFA: half.DFA, Centre: half.Targets})
	if a.ask(whole).holds {
		return
	}
	for _, part := range parts {
		constraint := a.constraint(part)
		answer := a.ask(constraint)
		if !answer.holds && a.clash(part) {
			answer = a.ask(constraint)
		}
		if !answer.holds {
			for _, letter := range answer.word {
				part.Example = append(part.Example, a.base[letter])
			}
			a.Filters = append(a.Filters, part)
			a.assume(constraint)
		}
	}
}

// clash lets the stage of a filter's rule catch a rival's mark itself, which spares a second copy of its contexts.
func (a *audit) clash(f *Filter) (done bool) {
	rival := f.Centre.Set.First()
	if f.Half.Arrow != syntax.Coerces || f.Centre.Set.Len() != 1 || a.IsInsertion(rival) {
		return false
	}
	for k, stage := range a.Stages {
		for _, piece := range stage.Pieces {
			if stage.Optional || a.born[rival] >= k || piece.Clashes.Has(rival) ||
				!slices.Equal(piece.Letters, []int{f.Half.Centre()}) || !slices.Contains(piece.Rules, f.Rules()[0]) {
				continue
			}
			marked := dfa.SetWhere(len(a.base), func(letter int) bool { return a.base[letter] == rival && a.born[letter] < k })
			s := a.scene(k)
			if demands := s.forbid(marked, s.sees(piece.Sites)); a.valid.ask(demands...).holds {
				piece.Clashes, done = piece.Clashes.With(rival), true
				a.assume(demands...)
			}
		}
	}
	return done
}

// prune drops the filters, from the given one on, and the leftovers that the rest makes needless.
func (a *audit) prune(from int) {
	stages := a.stageConstraints(a.behaviours())
	filters := a.filterConstraints(a.Filters)
	for i := len(filters) - 1; i >= from; i-- {
		a.assumeOnly(slices.Concat(stages, filters[:i], filters[i+1:]))
		if a.ask(filters[i]).holds {
			a.Filters, filters = slices.Delete(a.Filters, i, i+1), slices.Delete(filters, i, i+1)
		}
	}
	// A filter says nothing that can be relied on about a word with a leftover.
	stages[0].DFA = dfa.Strings(a.words.All)
	a.corpus = nil
	a.assumeOnly(stages)
	for symbol := range a.Leftovers.All() {
		if a.ask(cascade.Constraint{DFA: dfa.Strings(a.words.All.Without(symbol)), Centre: dfa.SetOf(symbol)}).holds {
			a.Leftovers = a.Leftovers.Without(symbol)
		}
	}
}
