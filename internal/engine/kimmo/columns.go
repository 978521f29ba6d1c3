package kimmo

// This file decides which column of a table each pair belongs to, and so what the table accepts.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// Letters returns the letters that the tables are fed.
func (f *File) Letters() dfa.Set {
	if f.Bounded {
		return dfa.Below(f.Boundary() + 1)
	}
	return dfa.Below(f.Boundary())
}

// A coverage finds the letters that fit heads. It is safe for concurrent use.
type coverage struct {
	*File
	sides [2]budget.Memo[Head, dfa.Set]
}

func (c *coverage) of(upper, lower Head) dfa.Set { return c.side(0, upper).And(c.side(1, lower)) }

func (c *coverage) side(side int, head Head) dfa.Set {
	return c.sides[side].Get(head, func() dfa.Set {
		members := []string{head.symbol()}
		switch head.Kind {
		case AnyHead:
			return c.Letters()
		case BoundaryHead:
			return c.Letters().And(dfa.SetOf(c.Boundary()))
		case SubsetHead:
			members = c.Subsets[slices.IndexFunc(c.Subsets, func(s Subset) bool { return s.Name == head.Text })].Members
		}
		fits := cascade.SetOf(members)
		return dfa.SetWhere(len(c.Pairs), func(letter int) bool { return fits[[2]string{c.Pairs[letter].Upper, c.Pairs[letter].Lower}[side]] })
	})
}

func (f *File) compile(b *budget.Budget) {
	covered, cells := &coverage{File: f}, 0
	for _, table := range f.Tables {
		const lettersPerCell, setsPerColumn = 32, 2
		if cells += len(table.Columns) * (len(table.Rows) + setsPerColumn*len(f.Pairs)/lettersPerCell); !b.Fits(len(table.Rows), cells) {
			return
		}
		for i := range table.Columns {
			column := &table.Columns[i]
			column.Covers = covered.of(column.Upper, column.Lower)
		}
		table.shareOut()
		table.Written = dfa.Minimize(b, table.automaton(f.Boundary()+1))
		if table.Word = table.Written; f.Bounded {
			table.Word = dfa.Minimize(b, table.Written.Between(f.Boundary()))
		}
	}
}

// shareOut gives each letter to the column that covers the fewest, and of those to the leftmost.
func (t *Table) shareOut() {
	order, sizes := make([]int, len(t.Columns)), make([]int, len(t.Columns))
	for i, column := range t.Columns {
		order[i], sizes[i] = i, column.Covers.Len()
	}
	slices.SortStableFunc(order, func(x, y int) int { return sizes[x] - sizes[y] })
	var taken dfa.Set
	for _, i := range order {
		column := &t.Columns[i]
		column.Takes, taken = column.Covers.Minus(taken), taken.Or(column.Covers)
	}
}

// automaton returns the table over so many letters, with the states that it has.
func (t *Table) automaton(letters int) *dfa.DFA {
	columnOf := slices.Repeat([]int{dfa.None}, letters)
	for i, column := range t.Columns {
		for letter := range column.Takes.All() {
			columnOf[letter] = i
		}
	}
	// At first each column is a letter, and a class, of its own.
	classes := dfa.NewPartition(len(t.Columns))
	for i := range t.Columns {
		classes.SplitSet(dfa.SetOf(i))
	}
	next, final := make([]int32, classes.Len()), []bool{false}
	for _, row := range t.Rows {
		next, final = append(append(next, dfa.Dead), row.Targets...), append(final, row.Final)
	}
	return dfa.Renamed(dfa.FromTable(classes, next, final, 1), columnOf)
}

// Uncovered returns the letters that a table rejects because it has no column for them.
func (f *File) Uncovered(t *Table) dfa.Set {
	letters := f.Letters()
	for _, column := range t.Columns {
		letters = letters.Minus(column.Covers)
	}
	return letters
}

// A Tie is letters that a column takes only because it stands left of another, which covers equally many.
type Tie struct {
	// Winner and Loser are indexes of columns.
	Winner, Loser int
	Letters       dfa.Set
	// State is the number of the first state in which the two columns have different targets, or 0.
	State int
}

// Ties returns the ties of a table, in the order of their losers.
func (t *Table) Ties() (ties []Tie) {
	bySize := map[int][]int{}
	for loser, column := range t.Columns {
		size := column.Covers.Len()
		for _, winner := range bySize[size] {
			if takes := t.Columns[winner].Takes; takes.Meets(column.Covers) {
				differs := slices.IndexFunc(t.Rows, func(row Row) bool { return row.Targets[winner] != row.Targets[loser] })
				ties = append(ties, Tie{winner, loser, takes.And(column.Covers), differs + 1})
			}
		}
		bySize[size] = append(bySize[size], loser)
	}
	return ties
}
