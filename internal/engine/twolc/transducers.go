package twolc

import (
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Transducers yields each rule as a transducer over words between two cascade.EdgePair.
// A grammar without rules has one, which allows every string of its pairs.
func (c *Compiled) Transducers(b *budget.Budget) iter.Seq[*cascade.Cascade] {
	automata, origins := make([]*dfa.DFA, max(len(c.Rules), 1)), make([]cascade.Rule, max(len(c.Rules), 1))
	automata[0] = c.withEdges(dfa.Strings(c.All))
	budget.Each(len(c.Rules), func(i int) { automata[i], origins[i] = c.withEdges(c.automaton(b, c.Rules[i])), c.Origin(c.Rules[i]) })
	pairs, known := append(slices.Clone(c.Pairs), cascade.EdgePair), append(sparse.SymbolsOf(c.Pairs), cascade.EdgePair.Upper)
	return func(yield func(*cascade.Cascade) bool) {
		for i, d := range automata {
			if g := cascade.Sparsify(b, d, pairs); b.Err() != nil || !yield(cascade.FromMinimal(g, known, origins[i])) {
				return
			}
		}
	}
}

// automaton returns the intersection of the halves that a rule takes part in.
func (c *Compiled) automaton(b *budget.Budget, rule *Rule) *dfa.DFA {
	var automata []*dfa.DFA
	for _, half := range c.Halves {
		if slices.ContainsFunc(half.Variants, func(v *Variant) bool { return v.Rule == rule }) {
			automata = append(automata, half.DFA)
		}
	}
	if len(automata) == 0 {
		return dfa.Strings(c.All)
	}
	return dfa.Intersect(b, automata...)
}

func (c *Compiled) withEdges(d *dfa.DFA) *dfa.DFA {
	if c.Framed {
		return d
	}
	return d.Enclosed(c.Edge())
}
