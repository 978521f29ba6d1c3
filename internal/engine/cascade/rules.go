package cascade

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// EdgePair marks both ends of a word in the rule transducers of hfst-twolc.
var EdgePair = sparse.Pair{Upper: "@#@"}

// FromGraph returns the relation of one transducer. Its wild pairs stand for the symbols that its Pairs do not name.
func FromGraph(g *sparse.Graph, origin Rule) *Cascade {
	return &Cascade{Name: origin.File, Symbols: sparse.SymbolsOf(g.Pairs), Stages: []*Stage{SparseStage(g, origin)}}
}

// FromGraphs returns the relation of one transducer, or the intersection of two-level rules.
func FromGraphs(b *budget.Budget, graphs []*sparse.Graph, origin Rule) *Cascade {
	var alphabet sparse.Alphabet
	for _, g := range graphs {
		for _, pair := range g.Pairs {
			alphabet.Letter(pair)
		}
	}
	edge, framed := alphabet.Find(EdgePair)
	if len(graphs) == 1 && !framed {
		return FromGraph(graphs[0], origin)
	}
	symbols := sparse.SymbolsOf(alphabet.Pairs)
	stage := &Stage{Origin: origin}
	for i, g := range graphs {
		// The rules of one grammar know the same symbols, so a rule without an arc for one forbids it.
		if !framed {
			g = g.Knowing(sparse.SymbolsOf(g.Pairs), symbols)
		}
		rule := Rule{Name: fmt.Sprintf("transducer %d", i+1), Position: origin.Position}
		d := Densify(b, g, func(letter int32) int { return alphabet.Letter(g.Pairs[letter]) })
		stage.Constraints = append(stage.Constraints, Constraint{DFA: d, Origins: []Rule{rule}})
	}
	if stage.Pairs = alphabet.Pairs; framed {
		stage.frame(b, edge)
	}
	symbols = slices.DeleteFunc(symbols, func(symbol string) bool { return symbol == EdgePair.Upper })
	return &Cascade{Name: origin.File, Symbols: symbols, Stages: []*Stage{stage.Compact()}}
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
	return &Cascade{Name: origin.File, Symbols: known, Stages: []*Stage{{Pairs: g.Pairs, Sparse: g, Minimal: true, Origin: origin}}}
}
