package plan

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
)

// questionStates is what one question may cost. An unanswered one only costs the script some elegance.
const questionStates = 60_000

// An oracle says whether a set of words obeys a demand. It is safe for concurrent use.
type oracle struct {
	budget *budget.Budget
	theory *solve.Theory
	all    dfa.Set
	// corpus, if not nil, returns the paths of a lexicon's words. It is called for each question.
	corpus func() *solve.Corpus

	answers *budget.Memo[question, answer]
}

// A question includes the centre, which steers the search, so that the word found does not depend on who asks first.
type question struct {
	automaton uint64
	centre    string
}

// An answer is a word against a demand. If it does not hold and word is nil, the question was too hard.
type answer struct {
	holds bool
	word  []int
}

func newOracle(b *budget.Budget, theory *solve.Theory, all dfa.Set, corpus func() *solve.Corpus) *oracle {
	return &oracle{budget: b, theory: theory, all: all, corpus: corpus, answers: new(budget.Memo[question, answer])}
}

// ask returns the answer for the first demand that does not hold. Demands are minimal.
func (o *oracle) ask(demands ...cascade.Constraint) answer {
	for _, demand := range demands {
		if a := o.answers.Get(question{demand.DFA.Hash(), demand.Centre.Key()}, func() answer { return o.solve(demand, o.all) }); !a.holds {
			return a
		}
	}
	return answer{holds: true}
}

// askWithin is ask for the words that are made of the given letters.
func (o *oracle) askWithin(letters dfa.Set, demands []cascade.Constraint) answer {
	for _, demand := range demands {
		if known := o.ask(demand); !known.holds {
			if a := o.solve(demand, letters); !a.holds {
				return a
			}
		}
	}
	return answer{holds: true}
}

func (o *oracle) solve(demand cascade.Constraint, letters dfa.Set) answer {
	if o.budget.Err() != nil {
		return answer{}
	}
	b := o.budget.Attempt(questionStates)
	q := solve.Query{Must: []*dfa.DFA{demand.DFA.Complement(letters)}, About: demand.Centre, Hasty: true}
	word, found := o.theory.Find(b, q)
	if o.corpus != nil && (found || b.Err() != nil) {
		b, q.Corpus = o.budget.Fresh(), o.corpus()
		word, found = o.theory.FindIn(b, q)
	}
	return answer{holds: !found && b.Err() == nil, word: word}
}

func rejects(demands []cascade.Constraint, word []int) bool {
	return slices.ContainsFunc(demands, func(demand cascade.Constraint) bool { return !demand.DFA.Accepts(word) })
}
