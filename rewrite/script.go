// Package rewrite reads the scripts of foma and hfst-xfst, with the parallel
// replace rules of Kempe and Karttunen (1996).
//
// A script is only read: no statement runs a command or writes a file.
package rewrite

import (
	"context"
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

// A Script is a compiled script. It is immutable and safe for concurrent use.
type Script struct {
	file     *source.File
	relation *fst.Relation
	warnings []source.Diagnostic
}

// Options adjust how a script is read.
type Options struct {
	// Open returns the file that a source statement names, given its path joined to the
	// folder of the script's own name. If it is nil, source statements are errors.
	Open func(path string) (*source.File, error)
}

// Compile reads a script. A fault in the file is [source.Errors].
func Compile(ctx context.Context, file *source.File, options Options) (*Script, error) {
	script, err := xfst.Parse(file, options.Open)
	if err != nil {
		return nil, err
	}
	relation, warnings, err := xfst.Compile(budget.New(ctx), script)
	if err != nil {
		return nil, err
	}
	return &Script{file, (*fst.Relation)(cascade.Wrap(relation)), warnings}, nil
}

// Relation returns the network that the script leaves on the stack.
func (s *Script) Relation() *fst.Relation { return s.relation }

// Warnings returns what reading found suspicious, and the constructs that foma and hfst-xfst read differently.
func (s *Script) Warnings() []source.Diagnostic { return slices.Clone(s.warnings) }
