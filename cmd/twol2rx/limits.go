package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"golang.org/x/sync/errgroup"

	"github.com/twol2rx/twol2rx/fst"
)

const (
	// leastMemory keeps a tiny --max-memory from making the collector run without pause.
	leastMemory = 64 << 20
	// programMemory is what the process takes besides its heap.
	programMemory = 16 << 20
)

// limited returns a context with the limits of the flags, and sets the collector by them.
func (o *options) limited(ctx context.Context, command string) (context.Context, context.CancelFunc) {
	var collector pace
	if os.Getenv("GOGC") == "" {
		if collector = fast; o.rules || command == "migrate" || command == "history" || command == standInName {
			collector = frugal
		}
		debug.SetGCPercent(collector.percent(0))
	}
	memory := max(o.maxMemory, leastMemory)
	if os.Getenv("GOMEMLIMIT") == "" {
		// An eighth is left for what is allocated while a collection runs.
		debug.SetMemoryLimit(memory - max(memory/8, programMemory))
	}
	ctx = fst.WithLimits(ctx, fst.Limits{States: o.maxStates, Memory: o.maxMemory})
	ctx, cancel := context.WithCancelCause(ctx)
	go watchMemory(ctx, memory, collector, cancel)
	if o.timeout == 0 {
		return ctx, func() { cancel(nil) }
	}
	ctx, stop := context.WithTimeoutCause(ctx, o.timeout, fmt.Errorf("%w: the time of %s ran out (--timeout allows more)", fst.ErrBudget, o.timeout))
	return ctx, func() { stop(); cancel(nil) }
}

// interruptible gives up waiting for a read when ctx ends, since a terminal or a pipe may never answer.
func interruptible[T any](ctx context.Context, read func() (T, error)) (T, error) {
	type answer struct {
		value T
		err   error
	}
	answers := make(chan answer, 1)
	go func() {
		value, err := read()
		answers <- answer{value, err}
	}()
	select {
	case a := <-answers:
		return a.value, a.err
	case <-ctx.Done():
		var nothing T
		return nothing, context.Cause(ctx)
	}
}

// inParallel calls work(i) for every i below n, on all cores, and waits.
func inParallel(n int, work func(i int)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error { work(i); return nil })
	}
	_ = group.Wait() // no work fails
}
