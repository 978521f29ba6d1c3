// Package twolevel reads two-level grammars in the language of hfst-twolc, and
// compiles them by intersection.
package twolevel

import (
	"context"
	"io"
	"slices"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// A Grammar is a compiled two-level grammar. It is immutable and safe for concurrent use.
type Grammar twolc.Handle

// Options adjust how a grammar is read.
type Options struct {
	// Resolve lets a <= context win over one that contains it, as hfst-twolc -R does.
	Resolve bool
}

// Compile reads a grammar and makes an automaton for each rule. A fault in the file is [source.Errors].
func Compile(ctx context.Context, file *source.File, options Options) (*Grammar, error) {
	grammar, err := twolc.Read(file)
	if err != nil {
		return nil, err
	}
	b := budget.New(ctx)
	compiled := twolc.Compile(b, grammar, options.Resolve)
	if err := b.Err(); err != nil {
		return nil, err
	}
	return (*Grammar)(twolc.Wrap(compiled)), nil
}

func (g *Grammar) open() *twolc.Compiled { return twolc.Open((*twolc.Handle)(g)) }

// Warnings returns what reading found suspicious.
func (g *Grammar) Warnings() []source.Diagnostic { return slices.Clone(g.open().Warnings) }

// Relation returns what the rules together make of words.
func (g *Grammar) Relation() *fst.Relation { return (*fst.Relation)(cascade.Wrap(g.open().Relation())) }

// WriteRules writes one transducer for each rule, as AT&T text. After
// hfst-txt2fst, they can stand in for the output of hfst-twolc.
func (g *Grammar) WriteRules(ctx context.Context, w io.Writer) error {
	return g.open().WriteRules(budget.New(ctx), w)
}
