package cascade

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// EdgePair marks both ends of a word in the rule transducers of hfst-twolc.
var EdgePair = sparse.Pair{Upper: "@#@"}

// FromGraph returns the relation of one transducer, which may have weights. Its wild pairs stand for the symbols that its Pairs do not name.
func FromGraph(g *sparse.Graph, origin Rule) *Cascade {
	stage := SparseStage(g.Unweighted(), origin)
	if g.IsWeighted() {
		stage.Weighted = g
	}
	return FromStages(origin.File, sparse.SymbolsOf(stage.Sparse.Pairs), stage)
}

// FromStages returns the relation of a script or a transducer, which obeys all the flags that it knows.
func FromStages(name string, known []string, stages ...*Stage) *Cascade {
	return &Cascade{Name: name, Symbols: known, Flags: flags.Among(known), Stages: stages}
}

// FromGraphs returns the relation of the transducers in one file. Two-level rules, which have an EdgePair,
// are intersected. Others are united, as the sections of an lttoolbox dictionary are, and an archive in hfst-lookup.
// Names has those of the transducers, as far as the file gives any.
func FromGraphs(b *budget.Budget, graphs []*sparse.Graph, names []string, origin Rule) *Cascade {
	var alphabet sparse.Alphabet
	for _, g := range graphs {
		for _, pair := range g.Pairs {
			if _, isWeight := sparse.Weight(pair); !isWeight {
				alphabet.Letter(pair)
			}
		}
	}
	edge, framed := alphabet.Find(EdgePair)
	if !framed {
		return FromGraph(united(graphs, sparse.SymbolsOf(alphabet.Pairs)), origin)
	}
	symbols := sparse.SymbolsOf(alphabet.Pairs)
	stage := &Stage{Origin: origin}
	for i, g := range graphs {
		rule := Rule{Name: fmt.Sprintf("transducer %d", i+1), Position: origin.Position}
		if g = g.Unweighted(); i < len(names) && names[i] != "" {
			rule.Name = names[i]
		}
		d := Densify(b, g, func(letter int32) int { return alphabet.Letter(g.Pairs[letter]) })
		stage.Constraints = append(stage.Constraints, Constraint{DFA: d, Origins: []Rule{rule}})
	}
	stage.Pairs = alphabet.Pairs
	stage.frame(b, edge)
	symbols = slices.DeleteFunc(symbols, func(symbol string) bool { return symbol == EdgePair.Upper })
	return &Cascade{Name: origin.File, Symbols: symbols, Stages: []*Stage{stage.Compact()}}
}

func united(graphs []*sparse.Graph, known []string) *sparse.Graph {
	if len(graphs) == 1 {
		return graphs[0]
	}
	var union sparse.Builder
	end := union.State()
	union.Accept(end)
	for _, g := range graphs {
		// No wild arc stands for a flag.
		union.Embed(0, g.Knowing(sparse.SymbolsOf(g.Pairs), sparse.Fresh(flags.Among(known), known)), end)
	}
	return union.Graph()
}

// frame puts each word between two edges. If no insertion can stand outside them, it takes them as read.
func (s *Stage) frame(b *budget.Budget, edge int) {
	inside := dfa.Below(len(s.Pairs)).Without(edge)
	insertions := dfa.SetWhere(len(s.Pairs), func(letter int) bool { return s.Pairs[letter].Upper == sparse.Epsilon })
	beyond, boundary := dfa.Strings(insertions), dfa.OneOf(dfa.SetOf(edge))
	frame := dfa.Concat(b, beyond, boundary, dfa.Strings(inside), boundary, beyond)
	s.Pairs[edge] = sparse.Pair{}
	for letter := range insertions.All() {
		anything, inserted := dfa.Strings(inside.With(edge)), dfa.OneOf(dfa.SetOf(letter))
		before := dfa.Concat(b, beyond, inserted, anything)
		outside := dfa.Intersect(b, frame, dfa.Union(b, before, dfa.Reverse(b, before)))
		if !slices.ContainsFunc(s.Constraints, func(c Constraint) bool { return dfa.Intersect(b, c.DFA, outside).IsEmpty() }) {
			s.Constraints = append(s.Constraints, Constraint{DFA: frame})
			return
		}
	}
	for i := range s.Constraints {
		s.Constraints[i].DFA = dfa.Minimize(b, s.Constraints[i].DFA.Between(edge))
	}
}

// FromMinimal returns the relation of a minimal transducer that knows the given symbols.
func FromMinimal(g *sparse.Graph, known []string, origin Rule) *Cascade {
	return FromStages(origin.File, known, &Stage{Pairs: g.Pairs, Sparse: g, Minimal: true, Origin: origin})
}

// FromAutomaton is FromMinimal for an automaton over pairs that are all different.
func FromAutomaton(d *dfa.DFA, pairs []sparse.Pair, known []string, origin Rule) *Cascade {
	return FromStages(origin.File, known, &Stage{Pairs: pairs, Constraints: []Constraint{{DFA: d}}, Minimal: true, Origin: origin})
}

// Automaton returns what FromAutomaton made r of, if it did.
func (r *Cascade) Automaton() (d *dfa.DFA, pairs []sparse.Pair, ok bool) {
	if stage := r.Stages[0]; len(r.Stages) == 1 && stage.Minimal && stage.Sparse == nil {
		return stage.Constraints[0].DFA, stage.Pairs, true
	}
	return nil, nil, false
}

// Edge returns the letter for the edges of a two-level grammar that has them as letters.
func (s *Stage) Edge() (letter int, ok bool) {
	for _, c := range s.Constraints {
		if len(c.Origins) == 0 && c.Centre.Len() == 1 && s.Pairs[c.Centre.First()] == (sparse.Pair{}) {
			return c.Centre.First(), true
		}
	}
	return 0, false
}

// FramedAs returns r with the edges of the word as letters, if it and other are one stage each and only other has them so.
// The two then align their words alike.
func (r *Cascade) FramedAs(b *budget.Budget, other *Cascade) *Cascade {
	stage := r.Stages[0]
	if _, theirs := other.Stages[0].Edge(); !theirs || len(r.Stages)+len(other.Stages) > 2 || stage.Sparse != nil || slices.Contains(stage.Pairs, sparse.Pair{}) {
		return r
	}
	edge := len(stage.Pairs)
	framed := &Stage{Pairs: append(slices.Clip(stage.Pairs), sparse.Pair{}), Origin: stage.Origin}
	for _, c := range stage.Constraints {
		c.DFA = c.DFA.Lift(edge+1, func(letter int) int {
			if letter == edge {
				return dfa.Skip
			}
			return letter
		})
		framed.Constraints = append(framed.Constraints, c)
	}
	framed.Constraints = append(framed.Constraints, Constraint{DFA: dfa.Minimize(b, dfa.Strings(dfa.Below(edge)).Enclosed(edge)), Centre: dfa.SetOf(edge)})
	return r.With([]*Stage{framed})
}
