package cascade

import (
	"fmt"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Graph returns the whole relation as one minimal transducer.
func (r *Cascade) Graph(b *budget.Budget) *sparse.Graph {
	if d, pairs, ok := r.Automaton(); ok {
		return Sparsify(b, d, pairs)
	}
	if len(r.Stages) == 1 && r.Stages[0].Sparse != nil && len(r.Marks) == 0 {
		if r.Stages[0].Minimal {
			return r.Stages[0].Sparse
		}
		return sparse.Minimize(b, r.Stages[0].Sparse)
	}
	if first := r.Stages[0].Sparse; first != nil && len(r.Marks) == 0 {
		return (&Cascade{Symbols: r.Symbols, Stages: r.Stages[1:]}).composed(b, first, nil)
	}
	whole := Merge(b, r.withoutMarks())
	return Sparsify(b, whole.Constraints[0].DFA, whole.Pairs)
}

// Merge composes a cascade into a stage with one minimal constraint, whose pairs are all different and none silent.
func Merge(b *budget.Budget, stages []*Stage) *Stage {
	if len(stages) == 1 {
		stage := stages[0].Dense(b)
		return stage.only(b, stage.Product(b))
	}
	var halves [2]*Stage
	budget.Each(2, func(i int) {
		halves[i] = Merge(b, [][]*Stage{stages[:len(stages)/2], stages[len(stages)/2:]}[i])
	})
	flat, ok := Flatten(halves[:])
	if !ok {
		b.Fail(fmt.Errorf("%w: a composition has more than %d kinds of arc", budget.ErrExceeded, maxHistories))
		return halves[0]
	}
	first, second := flat.Constraints[0].DFA, flat.Constraints[1].DFA
	if order := flat.deletionsFirst(); order != nil {
		first = dfa.Intersect(b, first, order)
	}
	return flat.only(b, dfa.Intersect(b, first, second))
}

// deletionsFirst picks one of the orders in which a deletion of the first part
// and an insertion of the second can be written. It is nil if they never meet.
func (f *Flat) deletionsFirst() *dfa.DFA {
	n := len(f.Pairs)
	inserted := dfa.SetWhere(n, func(letter int) bool { return f.Steps[0][letter] == dfa.Skip })
	deleted := dfa.SetWhere(n, func(letter int) bool { return f.Steps[1][letter] == dfa.Skip })
	if inserted.IsEmpty() || deleted.IsEmpty() {
		return nil
	}
	classes := dfa.NewPartition(n)
	for _, letters := range []dfa.Set{dfa.Below(n), inserted, deleted} {
		classes.SplitSet(letters)
	}
	const free, afterInsertion = 1, 2
	next := make([]int32, 3*classes.Len())
	for class := 1; class < classes.Len(); class++ {
		target := int32(free)
		if inserted.Has(classes.First(class)) {
			target = afterInsertion
		}
		if next[free*classes.Len()+class] = target; !deleted.Has(classes.First(class)) {
			next[afterInsertion*classes.Len()+class] = target
		}
	}
	return dfa.FromTable(classes, next, []bool{false, true, true}, free)
}

// only returns the stage of the pair strings that d, a minimal automaton over the letters of s, spells.
func (s *Stage) only(b *budget.Budget, d *dfa.DFA) *Stage {
	var alphabet sparse.Alphabet
	var old []int
	image, oneToOne := make([]int, len(s.Pairs)), true
	for letter, pair := range s.Pairs {
		switch {
		case d.Class(letter) == 0:
			image[letter] = dfa.None
		case pair == sparse.Pair{}:
			image[letter], oneToOne = dfa.Skip, false
		default:
			if image[letter] = alphabet.Letter(pair); image[letter] == len(old) {
				old = append(old, letter)
			} else if d.Class(old[image[letter]]) != d.Class(letter) {
				oneToOne = false
			}
		}
	}
	if oneToOne {
		d = dfa.Renamed(d, old)
	} else {
		d = dfa.Project(b, d, func(letter int) int { return image[letter] })
	}
	return &Stage{Pairs: alphabet.Pairs, Origin: s.Origin, Constraints: []Constraint{{DFA: d, Origins: []Rule{s.Origin}}}}
}
