package recovery

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// A Grammar is the text of a two-level grammar, with what that cannot say about its tables.
// Unlike them, it copies the symbols that it has no pair for.
type Grammar struct {
	file *kimmo.File
	text string
	// tables has an index for each rule, and slips the offset of each context that is one.
	tables, slips []int
	// placeholders are the indexes of the rules that only stand for their tables.
	placeholders []int
	definitions  []definition
}

// Read returns what the grammar means.
func (g Grammar) Read() (*twolc.Grammar, error) {
	read, err := twolc.Read(source.New(g.file.Source.Name(), g.text))
	if err != nil {
		return nil, err
	}
	for _, index := range g.tables {
		read.TablePlaces = append(read.TablePlaces, g.file.Tables[index].Origin.Position)
	}
	for _, index := range g.placeholders {
		table := g.file.Tables[g.tables[index]].Word
		read.Rules[index].Variants[0].Table = table.Lift(read.Edge(), func(letter int) int { return slices.Index(g.file.Pairs, read.Pairs[letter]) })
	}
	for i, d := range g.definitions {
		if d.meant != nil {
			read.Definitions[i].Meant = read.Pool.Map(d.meant, func(letters dfa.Set) *regex.Expr {
				return read.Pool.Letters(dfa.SetWhere(read.Edge()+1, func(letter int) bool {
					return letter > twolc.UnknownLetter && letters.Has(letter-twolc.UnknownLetter-1)
				}))
			})
		}
	}
	read.Slips = g.slips
	return read, nil
}
