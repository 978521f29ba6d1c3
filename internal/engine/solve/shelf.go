package solve

import (
	"cmp"
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Shelf keeps the first corpus that was composed through it, for all who ask for an equal stage and the same inputs.
// The zero value is empty, and a nil Shelf keeps nothing. It is safe for concurrent use.
type Shelf struct {
	mutex  sync.Mutex
	stage  *cascade.Stage
	inputs *sparse.Graph
	corpus *Corpus
}

// Composed is the function of that name.
func (s *Shelf) Composed(b *budget.Budget, stage *cascade.Stage, known []string, inputs *sparse.Graph) *Corpus {
	if s == nil || slices.ContainsFunc(inputs.Pairs, sparse.HasWild) {
		return Composed(b, stage, known, inputs)
	}
	reading, letters := narrowed(b, stage, known, inputs)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	isSame := func(x, y cascade.Constraint) bool { return x.DFA.Equal(y.DFA) }
	if s.inputs == inputs && slices.Equal(s.stage.Pairs, reading.Pairs) && slices.EqualFunc(s.stage.Constraints, reading.Constraints, isSame) {
		return s.corpus.As(letters)
	}
	corpus := Composed(b, reading, sparse.SymbolsOf(inputs.Pairs), inputs)
	if s.corpus == nil && b.Err() == nil {
		s.stage, s.inputs, s.corpus = reading, inputs, corpus
	}
	return corpus.As(letters)
}

// narrowed returns a stage over just the pairs that read a symbol of the inputs or none, in a form
// that does not depend on what else the stage knows. It also returns the stage's letter for each of those.
func narrowed(b *budget.Budget, stage *cascade.Stage, known []string, inputs *sparse.Graph) (*cascade.Stage, [][]int) {
	type entry struct {
		pair   sparse.Pair
		letter int
	}
	var entries []entry
	symbols := sparse.SymbolsOf(inputs.Pairs)
	isInput, strangers := cascade.SetOf(symbols), sparse.Fresh(known, symbols)
	for letter, pair := range stage.Pairs {
		if isInput[pair.Upper] || pair.Upper == sparse.Epsilon {
			entries = append(entries, entry{pair, letter})
		}
		for i := 0; sparse.IsWild(pair.Upper) && i < len(strangers); i++ {
			if entries = append(entries, entry{sparse.Pair{Upper: strangers[i], Lower: pair.Lower}, letter}); pair.Lower == sparse.Identity {
				entries[len(entries)-1].pair.Lower = strangers[i]
			}
		}
	}
	slices.SortStableFunc(entries, func(x, y entry) int {
		return cmp.Or(cmp.Compare(x.pair.Upper, y.pair.Upper), cmp.Compare(x.pair.Lower, y.pair.Lower))
	})
	pairs, old, letters := make([]sparse.Pair, len(entries)), make([]int, len(entries)), make([][]int, len(entries))
	for i, e := range entries {
		pairs[i], old[i], letters[i] = e.pair, e.letter, []int{e.letter}
	}
	reading := stage.Select(pairs, old)
	for i, c := range reading.Constraints {
		reading.Constraints[i].DFA = dfa.Minimize(b, c.DFA)
	}
	return reading, letters
}
