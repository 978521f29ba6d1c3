package recovery

// This file asks about the words that many tables or rules allow, whose product may be far too large to build.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
)

// mostStatesAsked caps the search for one word. Past it there may be such a word, so the rule in question stays as it is.
const mostStatesAsked = 20_000

// Words are those that all of some constraints accept, and at least one of some other automata.
type words struct {
	all    []cascade.Constraint
	theory *solve.Theory
	oneOf  []*dfa.DFA
}

func (r *recoverer) obeying(constraints []cascade.Constraint) words {
	return words{constraints, r.theory.Instead(constraints), []*dfa.DFA{r.anything}}
}

func (r *recoverer) wordsOf(d *dfa.DFA) words {
	return words{theory: r.theory.Instead(nil), oneOf: []*dfa.DFA{d}}
}

// among returns those of w that d accepts.
func (r *recoverer) among(w words, d *dfa.DFA) words {
	both := r.obeying(append(slices.Clip(w.all), cascade.Constraint{DFA: d}))
	both.oneOf = w.oneOf
	return both
}

// duty returns the words that only the rule at an index refuses. The others may be nil.
func (r *recoverer) duty(rules []*rule, index int) words {
	return r.slipping(slices.Concat(rules[:index], rules[index+1:]), rules[index])
}

// allowedBy returns the words that obey some rules, which may be nil.
func (r *recoverer) allowedBy(rules []*rule) words {
	var constraints []cascade.Constraint
	for _, u := range rules {
		if u != nil {
			constraints = append(constraints, cascade.Constraint{DFA: r.keptAutomaton(u), Centre: u.centre})
		}
	}
	return r.obeying(constraints)
}

// slipping returns the words that obey some rules, which may be nil, and break one of some others.
func (r *recoverer) slipping(obeyed []*rule, broken ...*rule) words {
	w := r.allowedBy(obeyed)
	w.oneOf = nil
	for _, u := range broken {
		w.oneOf = append(w.oneOf, r.keptAutomaton(u).Complement(r.All))
	}
	return w
}

func (r *recoverer) keptAutomaton(u *rule) *dfa.DFA {
	if r.automata[u] == nil {
		r.automata[u] = r.automaton(u)
	}
	return r.automata[u]
}

// find returns one of some words that answers a query, or nil. Even then there may be one, unless it is ruled out.
func (r *recoverer) find(w words, q solve.Query) (word []int, ruledOut bool) {
	attempt, must := r.budget.Attempt(mostStatesAsked), q.Must
	if q.Corpus != nil {
		attempt = r.job.Fresh()
	}
	for _, d := range w.oneOf {
		q.Must = append(slices.Clip(must), d)
		if word, found := w.theory.Find(attempt, q); found {
			return word, false
		}
	}
	return nil, attempt.Err() == nil
}

// shared is find for any word that d accepts.
func (r *recoverer) shared(w words, d *dfa.DFA) (word []int, ruledOut bool) {
	return r.find(w, solve.Query{Must: []*dfa.DFA{d}, Hasty: true})
}

// lacks reports whether d is known to accept none of some words.
func (r *recoverer) lacks(w words, d *dfa.DFA) bool {
	_, ruledOut := r.shared(w, d)
	return ruledOut
}

func (r *recoverer) isEmpty(w words) bool { return r.lacks(w, r.anything) }

func (r *recoverer) obeys(w words, u *rule) bool {
	return r.lacks(w, r.automaton(u).Complement(r.All))
}

// serves reports whether a rule allows all that the tables do, and none of its duty.
func (r *recoverer) serves(u *rule, duty words) bool {
	d := r.automaton(u)
	return r.lacks(duty, d) && r.lacks(r.whole, d.Complement(r.All))
}

// starts returns the beginnings of some words or, if their product is too large, all strings.
func (r *recoverer) starts(w words) *dfa.DFA {
	automata := []*dfa.DFA{dfa.Union(r.budget, w.oneOf...)}
	for _, c := range w.all {
		automata = append(automata, c.DFA)
	}
	attempt := r.budget.Attempt(mostStatesAsked)
	if product := dfa.IntersectAll(attempt, automata); attempt.Err() == nil {
		return ending(product, func(int32) bool { return true })
	}
	return r.anything
}
