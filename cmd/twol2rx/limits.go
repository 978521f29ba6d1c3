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
	// fastGC lets the heap grow to five times what is live, as far as --max-memory allows.
	fastGC = 400
	// frugalGC is for a job whose peak must stay under that of hfst-twolc, or that is no slower with a small heap.
	frugalGC = 100
	// smallestHeap keeps a tiny --max-memory from making the collector run without pause.
	smallestHeap = 64 << 20
)

// limited returns a context with the limits of the flags, and sets the collector by them.
func (o *options) limited(ctx context.Context, command string) (context.Context, context.CancelFunc) {
	if os.Getenv("GOGC") == "" {
		percent := fastGC
		if o.rules || command == "migrate" {
			percent = frugalGC
		}
		debug.SetGCPercent(percent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// An eighth is left for the program itself, and for what is allocated while a collection runs.
		debug.SetMemoryLimit(max(o.maxMemory-o.maxMemory/8, smallestHeap))
	}
	ctx = fst.WithLimits(ctx, fst.Limits{States: o.maxStates, Memory: o.maxMemory})
	if o.timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, o.timeout, fmt.Errorf("%w: the time of %s ran out (--timeout allows more)", fst.ErrBudget, o.timeout))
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
