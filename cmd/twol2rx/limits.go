package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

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

// A pace lets the heap outgrow what is live by so many bytes of garbage, but by no fewer and no more than some percent.
// The zero pace never asks for a change.
type pace struct{ garbage, least, most uint64 }

var (
	fast = pace{garbage: 128 << 20, least: 50, most: 400}
	// frugal is for a job whose peak must stay under that of hfst-twolc, or that is no slower with a small heap.
	frugal = pace{garbage: 100 << 20, least: 50, most: 100}
)

func (p pace) percent(live uint64) int {
	return int(min(max(100*p.garbage/max(live, 1), p.least), p.most))
}

var errOutOfMemory = errors.New("the job needs more memory than it may have (--max-memory allows more)")

// watchMemory ends a job whose live data has outgrown the limit. The budget only bounds each table, and the collector only the garbage.
// It also keeps the collector to its pace.
func watchMemory(ctx context.Context, limit int64, collector pace, cancel context.CancelCauseFunc) {
	const interval = 5 * time.Millisecond
	ticker, live := time.NewTicker(interval), []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	defer ticker.Stop()
	for percent := collector.percent(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if metrics.Read(live); live[0].Value.Uint64() > uint64(limit-programMemory) {
			cancel(fmt.Errorf("%w: %w", fst.ErrBudget, errOutOfMemory))
		}
		// Setting the collector stops the program for a moment, so a small change is not made.
		if wanted := collector.percent(live[0].Value.Uint64()); 8*max(wanted-percent, percent-wanted) > percent {
			percent = wanted
			debug.SetGCPercent(percent)
		}
	}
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
