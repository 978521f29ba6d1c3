// Package fst holds relations between strings: what a two-level grammar, a
// script or a transducer in AT&T text makes of words.
//
// Work that may grow large takes a context. It stops when the context ends, or
// when it reaches a limit set by [WithLimits], with an error that wraps [ErrBudget].
package fst

import (
	"context"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
)

// A Relation pairs input words with their outputs. It is immutable and safe for concurrent use.
// Relations come from [ReadATT] and from the packages twolevel and rewrite.
type Relation cascade.Handle

func (r *Relation) open() *cascade.Relation { return cascade.Open((*cascade.Handle)(r)) }

func wrap(r *cascade.Relation) *Relation { return (*Relation)(cascade.Wrap(r)) }

// Inverse returns the relation that analyses: r with input and output swapped.
func (r *Relation) Inverse() *Relation { return wrap(r.open().Inverse()) }

// Symbols returns the symbols that r knows on its input side. Words are split by longest match against them.
func (r *Relation) Symbols() []string { return r.open().Inputs() }

// Apply returns the outputs of a word.
func (r *Relation) Apply(ctx context.Context, word string) (Outputs, error) {
	b := budget.New(ctx)
	var outputs Outputs
	cascade.WithRunner(b, (*cascade.Handle)(r), func(runner *cascade.Runner) { outputs.Words, outputs.Cut = runner.Apply(b, word) })
	if err := b.Err(); err != nil {
		return Outputs{}, err
	}
	return outputs, nil
}

// ErrBudget is wrapped by every error that reports an ended context or a reached limit.
var ErrBudget = budget.ErrExceeded

// Limits are the sizes that work may reach. Zero means the default.
type Limits struct {
	// States caps one automaton or search. The default is 8,000,000.
	States int
	// Memory is the bytes that the tables of one job are sized to fit. The default is 1 GiB.
	Memory int64
}

// WithLimits returns a context under which all work obeys limits.
func WithLimits(ctx context.Context, limits Limits) context.Context {
	return budget.WithLimits(ctx, budget.Limits(limits))
}
