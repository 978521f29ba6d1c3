package twolc

import (
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Group is the halves that make one transducer.
type Group struct {
	Origin cascade.Rule
	Halves []*Half
}

// ByRule returns, for each rule, the halves that it takes part in.
func (c *Compiled) ByRule() []Group {
	groups := make([]Group, len(c.Rules))
	for i, rule := range c.Rules {
		groups[i].Origin = c.Origin(rule)
	}
	for _, half := range c.Halves {
		for _, v := range half.Variants {
			if g := &groups[v.Rule.Index]; !slices.Contains(g.Halves, half) {
				g.Halves = append(g.Halves, half)
			}
		}
	}
	return groups
}

// Transducers yields each group as a transducer over words between two cascade.EdgePair.
// No groups make one, which allows every string of the grammar's pairs.
func (c *Compiled) Transducers(b *budget.Budget, groups []Group) iter.Seq[*cascade.Cascade] {
	if len(groups) == 0 {
		groups = make([]Group, 1)
	}
	pairs, known := append(slices.Clone(c.Pairs), cascade.EdgePair), append(sparse.SymbolsOf(c.Pairs), cascade.EdgePair.Upper)
	return func(yield func(*cascade.Cascade) bool) {
		for i, d := range budget.Ahead(len(groups), func(i int) *dfa.DFA { return c.withEdges(c.automaton(b, groups[i].Halves)) }) {
			if b.Err() != nil || !yield(cascade.FromAutomaton(d, pairs, known, groups[i].Origin)) {
				return
			}
		}
	}
}

func (c *Compiled) automaton(b *budget.Budget, halves []*Half) *dfa.DFA {
	if len(halves) == 0 {
		return dfa.Strings(c.All)
	}
	automata := make([]*dfa.DFA, len(halves))
	for i, half := range halves {
		automata[i] = half.DFA
	}
	return dfa.Intersect(b, automata...)
}

func (c *Compiled) withEdges(d *dfa.DFA) *dfa.DFA {
	if c.Framed {
		return d
	}
	return d.Enclosed(c.Edge())
}
