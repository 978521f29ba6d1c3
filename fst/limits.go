package fst

import (
	"context"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
)

// ErrBudget is wrapped by every error that reports an ended context or a reached limit.
var ErrBudget = budget.ErrExceeded

// Limits are the sizes that work may reach: a struct with States, an int that caps
// one automaton or search, and Memory, an int64 of the bytes that the tables of one job
// are sized to fit. Zero means the default.
type Limits = budget.Limits

// DefaultLimits returns the limits of a context that has none: 8,000,000 states and 1 GiB.
func DefaultLimits() Limits {
	return Limits{States: budget.DefaultStates, Memory: budget.DefaultMemory}
}

// WithLimits returns a context under which all work obeys limits.
func WithLimits(ctx context.Context, limits Limits) context.Context {
	return budget.WithLimits(ctx, limits)
}

// WithProgress returns a context under which long work says that done of total steps of
// a task are finished. Several goroutines may call report at once. Nil ends the reports.
func WithProgress(ctx context.Context, report func(task string, done, total int)) context.Context {
	return budget.WithProgress(ctx, report)
}
