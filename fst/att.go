package fst

import (
	"context"
	"io"
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/att"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
)

// ReadATT reads a transducer in AT&T text. Several in one file are taken for
// two-level rules, as hfst-twolc writes them, and intersected. A fault in the file is [source.Errors].
func ReadATT(ctx context.Context, file *source.File) (*Relation, error) {
	b := budget.New(ctx)
	graphs, err := att.Read(b, file)
	if err != nil {
		return nil, err
	}
	r := cascade.FromGraphs(b, graphs, cascade.Origin{Name: "transducer", Position: file.Position(0)})
	if err := b.Err(); err != nil {
		return nil, err
	}
	return wrap(r), nil
}

// WriteATT writes r as one minimal transducer in AT&T text. For a large grammar
// that may be out of reach; composing it with a lexicon first is not.
func (r *Relation) WriteATT(ctx context.Context, w io.Writer) error {
	b := budget.New(ctx)
	g := r.open().Graph(b)
	if err := b.Err(); err != nil {
		return err
	}
	marks := r.open().Marks
	return att.Write(w, g, slices.DeleteFunc(slices.Clone(r.open().Symbols), func(symbol string) bool { return slices.Contains(marks, symbol) }))
}

// WriteDot draws r as one minimal transducer, for Graphviz.
func (r *Relation) WriteDot(ctx context.Context, w io.Writer) error {
	b := budget.New(ctx)
	g := r.open().Graph(b)
	if err := b.Err(); err != nil {
		return err
	}
	return att.WriteDot(w, g)
}
