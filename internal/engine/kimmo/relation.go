package kimmo

import (
	"iter"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Stage returns a stage whose letters are the file's, and whose constraints are the tables, in order.
func (f *File) Stage() *cascade.Stage {
	stage := &cascade.Stage{Pairs: f.Pairs, Origin: cascade.Rule{Name: "ALPHABET", Position: f.Source.Position(f.AlphabetAt)}}
	for _, table := range f.Tables {
		stage.Constraints = append(stage.Constraints, cascade.Constraint{DFA: table.Word, Origins: []cascade.Rule{table.Origin}})
	}
	return stage
}

// Relation returns what the tables make of words: Stage, with what blame and splitting need besides.
func (f *File) Relation() *cascade.Cascade {
	stage := f.Stage()
	for i, table := range f.Tables {
		restricted := f.Restricted(table)
		stage.Constraints[i].Centre, stage.Constraints[i].Licenses = restricted, !restricted.IsEmpty()
	}
	return f.relationOf(stage)
}

// RelationWith returns what the tables would make of words if the one at an index allowed others.
func (f *File) RelationWith(index int, word *dfa.DFA) *cascade.Cascade {
	stage := f.Stage()
	stage.Constraints[index].DFA = word
	return f.relationOf(stage)
}

func (f *File) relationOf(stage *cascade.Stage) *cascade.Cascade {
	return &cascade.Cascade{Name: f.Source.Name(), Symbols: f.Symbols, Refused: f.Unread(), Stages: []*cascade.Stage{stage}}
}

// Unread returns the symbols of several characters that no pair reads. pckimmo finds them in a word, and then has no output.
func (f *File) Unread() []string {
	return slices.DeleteFunc(sparse.Fresh(sparse.Uppers(f.Pairs), f.Symbols), func(symbol string) bool { return !cascade.IsLong(symbol) })
}

// Transducers yields each table as a transducer over words between two cascade.EdgePair, as hfst-twolc writes a rule.
func (f *File) Transducers(b *budget.Budget) iter.Seq[*cascade.Cascade] {
	pairs, known := append(slices.Clone(f.Pairs), cascade.EdgePair), append(slices.Clone(f.Symbols), cascade.EdgePair.Upper)
	return func(yield func(*cascade.Cascade) bool) {
		for _, table := range f.Tables {
			origin := cascade.Rule{Name: `"` + table.Origin.Name + `"`, Position: table.Origin.Position}
			if b.Err() != nil || !yield(cascade.FromAutomaton(table.Word.Enclosed(f.Boundary()), pairs, known, origin)) {
				return
			}
		}
	}
}

// Rivals returns the other letters that read what a letter does. For an insertion, it is dfa.Skip alone.
func (f *File) Rivals(letter int) (rivals []int) {
	upper := f.Pairs[letter].Upper
	if upper == sparse.Epsilon {
		return []int{dfa.Skip}
	}
	for other, pair := range f.Pairs {
		if pair.Upper == upper && other != letter {
			rivals = append(rivals, other)
		}
	}
	return rivals
}

// Restricted returns the changes that a table does not allow everywhere: in some
// state at which a word may end, it may no longer do so after one of them, and may after a rival.
func (f *File) Restricted(table *Table) dfa.Set {
	d := table.Word
	return dfa.SetWhere(len(f.Pairs), func(letter int) bool {
		if f.Pairs[letter].IsCopy() {
			return false
		}
		var rivals []int
		for state := range int32(d.States()) {
			if !d.Final(state) || d.Final(d.Step(state, letter)) {
				continue
			}
			if rivals == nil {
				rivals = f.Rivals(letter)
			}
			if slices.ContainsFunc(rivals, func(rival int) bool { return rival == dfa.Skip || d.Final(d.Step(state, rival)) }) {
				return true
			}
		}
		return false
	})
}
