package inspect

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// questionStates caps each automaton and search of one question about a grammar, so
// that a hard question costs a fraction of a second and is the same on every machine.
const questionStates = 60_000

// A trigger is one context of one variant of a rule. It fires where its centre stands in that context.
type trigger struct {
	*twolc.Variant
	context int
}

func triggersOf(rule *twolc.Rule, context int) []trigger {
	triggers := make([]trigger, len(rule.Variants))
	for i, v := range rule.Variants {
		triggers[i] = trigger{v, context}
	}
	return triggers
}

func (in *inspector) placesOf(t trigger) *dfa.DFA {
	return in.places.Get(t, func() *dfa.DFA { return in.Places(t.Contexts[t.context:t.context+1], t.Exceptions, t.Sees) })
}

// concerned returns the letters on which a rule has a say in its context. Those of
// => are its centre; <= and /<= choose among all the pairs of one upper symbol.
func (in *inspector) concerned(v *twolc.Variant) dfa.Set {
	if v.Rule.Arrow == syntax.Restricts || in.IsInsertion(v.Centre) {
		return dfa.SetOf(v.Centre)
	}
	return in.Rivals(v.Centre).With(v.Centre)
}

// firing returns the words that have one of the letters in a trigger's context, or its long centre.
func (in *inspector) firing(b *budget.Budget, t trigger, letters dfa.Set) *dfa.DFA {
	ban := &twolc.Half{Arrow: syntax.Excludes, Variants: []*twolc.Variant{t.Variant}, Targets: letters}
	return dfa.Not(b, in.Demand(b, ban, in.placesOf(t)), in.All)
}

// firingQuery asks for an accepted word in which a trigger fires. For /<=, which
// forbids just that, the word need only obey the other rules.
func (in *inspector) firingQuery(b *budget.Budget, t trigger, anyRival bool) solve.Query {
	var q solve.Query
	if t.Long == nil {
		if q.About = dfa.SetOf(t.Centre); anyRival {
			q.About = in.concerned(t.Variant)
		}
	}
	q.Must = []*dfa.DFA{in.firing(b, t, q.About)}
	if t.Rule.Arrow == syntax.Excludes {
		q.Without = in.ownedBy(t.Rule)
	}
	return q
}

// ownedBy tells the constraints that no rule but the given ones takes part in.
func (in *inspector) ownedBy(rules ...*twolc.Rule) func(constraint int) bool {
	return func(constraint int) bool {
		return constraint < len(in.Halves) &&
			!slices.ContainsFunc(in.Halves[constraint].Variants, func(v *twolc.Variant) bool { return !slices.Contains(rules, v.Rule) })
	}
}

// An answer is what a search within a budget established.
type answer int

const (
	never answer = iota
	unsettled
	found
)

// ask looks for a word within the budget of one question. Searching a lexicon takes what the lexicon needs.
func (in *inspector) ask(question func(*budget.Budget) solve.Query) ([]int, solve.Query, answer) {
	b := in.budget.Attempt(questionStates)
	q := question(b)
	if q.Corpus != nil && b.Err() == nil {
		b = in.budget.Attempt(questionStates + statesPerLexiconState*q.Corpus.Graph.States())
	}
	switch word, ok := in.judge.Find(b, q); {
	case b.Err() != nil:
		return nil, q, unsettled
	case ok:
		return word, q, found
	}
	return nil, q, never
}
