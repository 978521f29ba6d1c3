package recovery

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// A trial tells whether one candidate after another accepts all of in and none of out.
// A word that refuted one refutes most of the next, so those words are tried first.
type trial struct {
	*recoverer
	in, out          words
	allowed, refused [][]int
}

// passes asks for the candidate's automaton only if no known word refutes it.
func (t *trial) passes(accepts func(word []int) bool, automaton func() *dfa.DFA) bool {
	if slices.ContainsFunc(t.refused, accepts) || slices.ContainsFunc(t.allowed, func(word []int) bool { return !accepts(word) }) {
		return false
	}
	d := automaton()
	word, ruledOut := t.shared(t.out, d)
	if word != nil {
		t.refused = append(t.refused, word)
	}
	if !ruledOut {
		return false
	}
	if word, ruledOut = t.shared(t.in, d.Complement(t.All)); word != nil {
		t.allowed = append(t.allowed, word)
	}
	return ruledOut
}
