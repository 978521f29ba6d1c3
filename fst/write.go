package fst

import (
	"context"
	"fmt"
	"io"

	"github.com/twol2rx/twol2rx/fst/internal/save"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Format is a kind of binary file.
type Format string

// The binary formats that can be written.
const (
	// HFST is HFST's usual format, openfst-tropical. It alone has weights.
	HFST Format = "hfst"
	// Foma is what foma loads.
	Foma Format = "foma"
	// HFSTFoma is what HFST's tools write with --format=foma.
	HFSTFoma Format = "hfst-foma"
)

// WriteBinary is [Relation.WriteATT] for a binary format. The transducer gets a name, which HFST's tools show.
// Several in one of HFST's formats make an archive when they are written one after another.
func (r *Relation) WriteBinary(ctx context.Context, w io.Writer, format Format, name string) error {
	write, known := map[Format]func(io.Writer, save.Network) error{HFST: save.Tropical, Foma: save.Foma, HFSTFoma: save.FomaForHFST}[format]
	if !known {
		return fmt.Errorf("%q is no binary format", format)
	}
	g, err := r.toWrite(ctx, format == HFST)
	if err != nil {
		return err
	}
	return write(w, save.Network{Weighted: g, Name: name, Known: r.cascade.Genuine()})
}

// HasWeights reports whether r is written with weights, in a format that has them.
func (r *Relation) HasWeights() bool {
	return len(r.cascade.Stages) == 1 && r.cascade.Stages[0].Weighted != nil
}

func (r *Relation) toWrite(ctx context.Context, withWeights bool) (sparse.Weighted, error) {
	b := budget.New(ctx)
	if !withWeights || !r.HasWeights() {
		return sparse.Weighted{Graph: r.cascade.Graph(b)}, b.Err()
	}
	return sparse.Weigh(b, sparse.Minimize(b, r.cascade.Stages[0].Weighted)), b.Err()
}
