package twolc

import (
	"io"
	"slices"

	"github.com/twol2rx/twol2rx/internal/att"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// WriteRules writes each rule as a transducer over words between two cascade.EdgePair.
func (c *Compiled) WriteRules(b *budget.Budget, w io.Writer) error {
	automata := make([]*dfa.DFA, max(len(c.Rules), 1))
	automata[0] = c.withEdges(dfa.Strings(c.All))
	budget.Each(len(c.Rules), func(i int) { automata[i] = c.withEdges(c.automaton(b, c.Rules[i])) })
	pairs, known := append(slices.Clone(c.Pairs), cascade.EdgePair), append(sparse.SymbolsOf(c.Pairs), cascade.EdgePair.Upper)
	for i, d := range automata {
		g := cascade.Sparsify(b, d, pairs)
		if err := b.Err(); err != nil {
			return err
		}
		if i > 0 {
			if _, err := io.WriteString(w, "--\n"); err != nil {
				return err
			}
		}
		if err := att.Write(w, g, known); err != nil {
			return err
		}
	}
	return b.Err()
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
