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
	// programMemory is what the process takes besides its heap, once it has run most of its code.
	programMemory = 20 << 20
)

func (o *options) processMemory() int64 { return max(o.maxMemory, leastMemory) }

// limited returns a context with the limits of the flags, and sets the collector by them. It does not watch the memory.
func (j *job) limited(ctx context.Context, command string) (context.Context, context.CancelFunc) {
	if os.Getenv("GOGC") == "" {
		if j.collector = fast; j.rules || command == "migrate" || command == "history" || command == standInName {
			j.collector = frugal
		}
	}
	memory := j.processMemory()
	if os.Getenv("GOMEMLIMIT") == "" {
		// An eighth is left for what is allocated while a collection runs.
		debug.SetMemoryLimit(memory - max(memory/8, programMemory))
	}
	ctx = fst.WithLimits(ctx, fst.Limits{States: j.maxStates, Memory: j.maxMemory})
	if j.timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, j.timeout, fmt.Errorf("%w: the time of %s ran out (--timeout allows more)", fst.ErrBudget, j.timeout))
}

// watched returns a context for one attempt at the job, which also ends when the live data outgrows the limit.
func (j *job) watched() (context.Context, context.CancelFunc) {
	if j.collector != (pace{}) {
		debug.SetGCPercent(j.collector.percent(0))
	}
	ctx, cancel := context.WithCancelCause(j.unwatched)
	go watchMemory(ctx, j.processMemory(), j.collector, cancel)
	return ctx, func() { cancel(nil) }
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
