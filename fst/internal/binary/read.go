// Package binary reads transducers as HFST, OpenFst and foma save them.
//
// No count in a file is believed before the bytes that it counts are seen to be there,
// so time and memory are linear in the size of the file, whatever it holds.
package binary

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A File is what a binary holds.
type File struct {
	// Graphs has at least one transducer, with its weights as arcs.
	Graphs []*sparse.Graph
	// Names has a name for each graph, which may be empty.
	Names []string
	// Assumed says, in a clause each, what reading left out or had to guess.
	Assumed []string
	// Stacked means that the graph is the top one of several that foma saved.
	Stacked bool
}

// A reader gathers the transducers of one file.
type reader struct {
	cursor
	budget *budget.Budget
	read   File
	// cells is the size of the graphs that are finished.
	cells int
}

// Read returns the transducers of f, which is of the kind [source.Binary].
func Read(b *budget.Budget, f *source.File) (File, error) {
	r := reader{cursor: cursor{file: f, data: f.Bytes()}, budget: b}
	switch {
	case r.sees(fomaMagic):
		r.fomaStack()
	case r.sees(openFstMagic):
		for r.add(r.openFst(), ""); r.goesOn(); {
			r.add(r.openFst(), "")
		}
	default:
		for r.hfst(); r.goesOn(); {
			r.hfst()
		}
	}
	if r.err != nil {
		return File{}, r.err
	}
	if slices.ContainsFunc(r.read.Graphs, (*sparse.Graph).IsWeighted) {
		r.assume("the weights in %s are ignored", f.Name())
	}
	return r.read, nil
}

// add finishes a transducer, unless reading has failed.
func (r *reader) add(n *network, name string) {
	const cellsPerGraph, cellsPerPair = 64, 8
	if r.err != nil || !r.fits(n) {
		return
	}
	g := n.graph()
	r.read.Graphs, r.read.Names = append(r.read.Graphs, g), append(r.read.Names, name)
	r.cells += cellsPerGraph + cellsPerPair*len(g.Pairs) + g.Cells()
}

// fits reports whether reading may go on with n as large as it is.
func (r *reader) fits(n *network) bool {
	if r.err == nil && !r.budget.Fits(n.States(), r.cells+n.Cells()) {
		r.err = r.budget.Err()
	}
	return r.err == nil
}

func (r *reader) assume(format string, args ...any) {
	if clause := fmt.Sprintf(format, args...); !slices.Contains(r.read.Assumed, clause) {
		r.read.Assumed = append(r.read.Assumed, clause)
	}
}
