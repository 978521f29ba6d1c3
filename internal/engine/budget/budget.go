// Package budget bounds the size and the time of automaton constructions.
//
// A budget fails once and for all, as a bufio.Writer does. After that every
// construction returns at once with a meaningless value, so a caller must ask
// Err before it believes a result.
package budget

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
)

const (
	// DefaultStates caps one automaton or search. The largest rule of a real
	// grammar has about 10,000 states, and a real lexicon under a million.
	DefaultStates = 8_000_000
	// DefaultMemory is what a whole job may use.
	DefaultMemory = 1 << 30
	// tablesInMemory is how many full-size tables must fit at once: an operand,
	// a result and the result's copy while it grows, on each of two cores.
	tablesInMemory = 6
	bytesPerCell   = 4
)

// ErrExceeded is wrapped by every error that reports a spent budget.
var ErrExceeded = errors.New("out of budget")

// ErrMemory is wrapped too if it is the memory that is spent.
var ErrMemory = errors.New("outgrew its share of the memory (--max-memory allows more)")

// Limits are the sizes that a job may reach. Zero means the default.
type Limits struct {
	States int
	Memory int64
}

type limitsKey struct{}

// WithLimits returns a context whose budgets obey limits.
func WithLimits(ctx context.Context, limits Limits) context.Context {
	return context.WithValue(ctx, limitsKey{}, limits)
}

// WithFewerStates returns a context whose budgets obey the limits of ctx, and allow at most so many states.
func WithFewerStates(ctx context.Context, states int) context.Context {
	limits, _ := ctx.Value(limitsKey{}).(Limits)
	limits.States = min(New(ctx).maxStates, states)
	return WithLimits(ctx, limits)
}

// A Budget is the allowance of one job. It is safe for concurrent use.
type Budget struct {
	ctx       context.Context
	maxStates int
	maxCells  int64
	failure   atomic.Pointer[error]
}

// New returns a budget that ends with ctx and obeys the limits that ctx carries.
func New(ctx context.Context) *Budget {
	limits, _ := ctx.Value(limitsKey{}).(Limits)
	if limits.States <= 0 {
		limits.States = DefaultStates
	}
	if limits.Memory <= 0 {
		limits.Memory = DefaultMemory
	}
	return &Budget{ctx: ctx, maxStates: limits.States, maxCells: limits.Memory / tablesInMemory / bytesPerCell}
}

// Attempt returns a budget of at most the given states, whose failure leaves b intact.
func (b *Budget) Attempt(states int) *Budget {
	attempt := &Budget{ctx: b.ctx, maxStates: min(states, b.maxStates), maxCells: b.maxCells}
	attempt.failure.Store(b.failure.Load())
	return attempt
}

// Fresh returns a budget with the limits of b, whose failure leaves b intact.
func (b *Budget) Fresh() *Budget { return b.Attempt(b.maxStates) }

// Share returns a budget with one part in so many of the states of b, whose failure leaves b intact.
func (b *Budget) Share(parts int) *Budget { return b.Attempt(max(b.maxStates/parts, 1)) }

// Context returns the context that b ends with.
func (b *Budget) Context() context.Context { return b.ctx }

// Fits reports whether a construction that holds so many states and 32-bit
// cells may go on. If not, the budget has failed.
func (b *Budget) Fits(states, cells int) bool {
	switch {
	case states > b.maxStates:
		b.Fail(fmt.Errorf("%w: an automaton grew past %d states (--max-states allows more)", ErrExceeded, b.maxStates))
	case int64(cells) > b.maxCells:
		// No size is quoted, since a caller may plan for less memory than its user allows.
		b.Fail(fmt.Errorf("%w: an automaton of %d states %w", ErrExceeded, states, ErrMemory))
	}
	return b.Err() == nil
}

// Fail ends the budget with err, unless err is nil or the budget has ended already.
func (b *Budget) Fail(err error) {
	if err != nil {
		b.failure.CompareAndSwap(nil, &err)
	}
}

// Err returns why the budget failed, or nil.
func (b *Budget) Err() error {
	if failure := b.failure.Load(); failure != nil {
		return *failure
	}
	if b.ctx.Err() == nil {
		return nil
	}
	return b.stopped()
}

func (b *Budget) stopped() error {
	switch cause := context.Cause(b.ctx); {
	case errors.Is(cause, ErrExceeded):
		b.Fail(cause)
	case errors.Is(cause, context.DeadlineExceeded):
		b.Fail(fmt.Errorf("%w: %w (--timeout allows more)", ErrExceeded, cause))
	default:
		b.Fail(fmt.Errorf("%w: interrupted: %w", ErrExceeded, cause))
	}
	return *b.failure.Load()
}
