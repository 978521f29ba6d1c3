package fst

import (
	"context"

	"github.com/twol2rx/twol2rx/fst/internal/binary"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
)

// Read reads a transducer in any format that [source.File.Kind] tells: AT&T text, or a binary of HFST or foma.
// Several in one file are taken as by [ReadATT], but of a stack that foma saved only the top one counts.
// A fault in the file is [source.Errors].
func Read(ctx context.Context, file *source.File) (*Relation, error) {
	if file.Bytes() == nil {
		return ReadATT(ctx, file)
	}
	b := budget.New(ctx)
	read, err := binary.Read(b, file)
	if err != nil {
		return nil, err
	}
	return fromFile(b, file, read)
}

// fromFile returns the relation of the transducers that a file held.
func fromFile(b *budget.Budget, file *source.File, read binary.File) (*Relation, error) {
	r := cascade.FromGraphs(b, read.Graphs, read.Names, cascade.Rule{Name: "transducer", Position: file.Position(0)})
	r.Assumed, r.Several = read.Assumed, len(read.Graphs) > 1 || read.Stacked
	if err := b.Err(); err != nil {
		return nil, err
	}
	return FromCascade(r), nil
}
