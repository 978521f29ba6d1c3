// Package cascade holds relations in the form that rules have: a cascade of stages,
// each the intersection of many small automata over pairs of symbols.
//
// The full product of a real grammar has hundreds of thousands of states, so
// nothing here builds it unless asked to.
package cascade

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Rule names the rule or the statement that something was compiled from. It is public, as fst.Rule.
type Rule struct {
	Name string `json:"name"`
	source.Position
}

// Unnamed is the name of a stage that stands in no definition.
const Unnamed = "regex"

// A Constraint is one of the automata that a stage intersects.
type Constraint struct {
	DFA *dfa.DFA
	// Centre holds the letters that the constraint is about, if that is known. It only guides searches.
	Centre  dfa.Set
	Origins []Rule
	// Licenses means that it says where the letters of Centre may stand, as => does.
	Licenses bool
}

// A Stage relates the two sides of the strings of Pairs that all its
// Constraints accept. A stage read from AT&T text has Sparse in their place.
type Stage struct {
	// Pairs may hold one pair twice, and the pair of two empty strings.
	Pairs       []sparse.Pair
	Constraints []Constraint
	Sparse      *sparse.Graph
	// Minimal means that Sparse, or else the one constraint, is known to be minimal.
	Minimal bool
	// Weighted, if not nil, is Sparse with its weights, which only writers look at.
	Weighted *sparse.Graph
	Origin   Rule
}

// A Cascade is the composition of its Stages, of which there is at least one. It is immutable.
type Cascade struct {
	// Name is the file that it was read from.
	Name string
	// Symbols are the known symbols. The wild symbols of every stage stand for all others.
	Symbols []string
	// Marks are the known symbols that a script keeps for itself. They are not inputs.
	Marks []string
	// Flags are the known flag diacritics that lookup obeys and hides. The stages have them as symbols.
	// A flag that rules only look for is none of them: it is a symbol of the word, put there by a lexicon.
	Flags []string
	// Refused are known symbols that no pair reads, but that are found in a word all the same, which then has no output.
	Refused []string
	// Assumed says, in a clause each, what reading the file left out or had to guess.
	Assumed []string
	// Several means that the file held more than one transducer.
	Several bool

	Stages []*Stage
}

// With returns r with other stages.
func (r *Cascade) With(stages []*Stage) *Cascade {
	other := *r
	other.Stages = stages
	return &other
}

// Unmarked returns r with its marks taken for inputs like any other.
func (r *Cascade) Unmarked() *Cascade {
	other := *r
	other.Marks = nil
	return &other
}

// Inverse returns r with input and output swapped.
func (r *Cascade) Inverse() *Cascade {
	inverse := r.Unmarked().With(nil)
	inverse.Refused = nil
	for _, stage := range slices.Backward(r.withoutMarks()) {
		inverse.Stages = append(inverse.Stages, stage.Inverse())
	}
	return inverse
}

// withoutMarks returns the stages of r, the first of them made to refuse the marks.
func (r *Cascade) withoutMarks() []*Stage {
	if len(r.Marks) == 0 {
		return r.Stages
	}
	marks := SetOf(r.Marks)
	gate := &Stage{Pairs: []sparse.Pair{sparse.Same(sparse.Identity)}, Origin: r.Stages[0].Origin}
	for _, symbol := range r.Symbols {
		if !marks[symbol] {
			gate.Pairs = append(gate.Pairs, sparse.Same(symbol))
		}
	}
	return append([]*Stage{gate}, r.Stages...)
}

// SetOf returns the symbols as a set.
func SetOf(symbols []string) map[string]bool {
	set := make(map[string]bool, len(symbols))
	for _, symbol := range symbols {
		set[symbol] = true
	}
	return set
}

// Knowing returns the same relation with more symbols known.
func (r *Cascade) Knowing(symbols []string) *Cascade {
	fresh := sparse.Fresh(r.Symbols, symbols)
	if len(fresh) == 0 {
		return r
	}
	wider := r.With(nil)
	wider.Symbols = slices.Concat(r.Symbols, fresh)
	for _, stage := range r.Stages {
		wider.Stages = append(wider.Stages, stage.Knowing(fresh))
	}
	return wider
}

// Inputs returns the known symbols that the pairs of the stages can carry from end to end, and the Refused.
func (r *Cascade) Inputs() []string {
	stages := r.withoutMarks()
	// Passes has the earliest stage, counted from 1, from which each symbol gets through. One table serves all, since a chain may have a thousand.
	var passes symbolTable[int]
	var uppers []string
	for i, stage := range slices.Backward(stages) {
		uppers = uppers[:0]
		for _, pair := range stage.Pairs {
			if i+1 == len(stages) || pair.Lower == sparse.Epsilon || sparse.IsWild(pair.Lower) || *passes.at(pair.Lower) == i+2 {
				uppers = append(uppers, pair.Upper)
			}
		}
		for _, upper := range uppers {
			*passes.at(upper) = i + 1
		}
	}
	return slices.DeleteFunc(slices.Clone(r.Symbols), func(symbol string) bool { return *passes.at(symbol) != 1 && !slices.Contains(r.Refused, symbol) })
}

// Strangers returns n readable symbols that occur in none of the given ones.
func Strangers(symbols []string, n int) []string {
	taken := strings.Join(symbols, "")
	var strangers []string
	for _, c := range "qxzwjykQXZWJYK§¤£¥µ" {
		if len(strangers) < n && !strings.ContainsRune(taken, c) {
			strangers = append(strangers, string(c))
		}
	}
	for c := '①'; len(strangers) < n; c++ {
		if !strings.ContainsRune(taken, c) {
			strangers = append(strangers, string(c))
		}
	}
	return strangers
}

// Genuine returns the known symbols that are no marks.
func (r *Cascade) Genuine() []string { return sparse.Fresh(r.Marks, r.Symbols) }

// Acceptor returns the graph of a relation that is one transducer, once it knows the given symbols too.
func (r *Cascade) Acceptor(known []string) *sparse.Graph {
	return r.Stages[0].Sparse.Knowing(r.Symbols, known)
}

// Cells returns the size of r in 32-bit words.
func (r *Cascade) Cells() (cells int) {
	for _, stage := range r.Stages {
		if cells += len(stage.Pairs); stage.Sparse != nil {
			cells += stage.Sparse.Cells()
		}
		for _, constraint := range stage.Constraints {
			cells += constraint.DFA.Cells()
		}
	}
	return cells
}
