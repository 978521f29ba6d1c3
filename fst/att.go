package fst

import (
	"context"
	"io"

	"github.com/twol2rx/twol2rx/fst/internal/att"
	"github.com/twol2rx/twol2rx/fst/internal/binary"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
)

// ReadATT reads a transducer in AT&T text. Several in one file are intersected if they are
// two-level rules as hfst-twolc writes them, and else united. Weights are only kept for writing. A fault in the file is [source.Errors].
func ReadATT(ctx context.Context, file *source.File) (*Relation, error) {
	b := budget.New(ctx)
	read, err := att.Read(b, file)
	if err != nil {
		return nil, err
	}
	return fromFile(b, file, binary.File{Graphs: read.Graphs, Assumed: read.Assumed})
}

// WriteATT writes [Relation.Transducer] in AT&T text. The weights of a transducer that was read, or built from a lexicon, are kept.
func (r *Relation) WriteATT(ctx context.Context, w io.Writer) error {
	if d, pairs, ok := r.cascade.Automaton(); ok {
		return att.WriteAutomaton(w, d, pairs, r.cascade.Genuine())
	}
	g, err := r.toWrite(ctx, true)
	if err != nil {
		return err
	}
	return att.Write(w, g, r.cascade.Genuine())
}

// WriteDot draws [Relation.Transducer], for Graphviz.
func (r *Relation) WriteDot(ctx context.Context, w io.Writer) error {
	t, err := r.Transducer(ctx)
	if err != nil {
		return err
	}
	return att.WriteDot(w, t.graph)
}
