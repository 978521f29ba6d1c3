package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/twol2rx/twol2rx/fst"
)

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

func isOutOfMemory(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errOutOfMemory) }

// watchMemory ends a job whose live data has outgrown the limit. The budget only bounds each table, and the collector only the garbage.
// It also keeps the collector to its pace.
func watchMemory(ctx context.Context, limit int64, collector pace, cancel context.CancelCauseFunc) {
	const interval = 5 * time.Millisecond
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for percent := collector.percent(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		used := readUsage()
		if used.outgrows(uint64(limit)) {
			cancel(fmt.Errorf("%w: %w", fst.ErrBudget, errOutOfMemory))
		}
		// Setting the collector stops the program for a moment, so a small change is not made.
		if wanted := collector.percent(used.live); 8*max(wanted-percent, percent-wanted) > percent {
			percent = wanted
			debug.SetGCPercent(percent)
		}
	}
}

// A usage is the memory that no collection would free. Overhead is the runtime's tables and the gaps between live objects.
type usage struct{ live, overhead uint64 }

func readUsage() usage {
	samples := []metrics.Sample{
		{Name: "/gc/heap/live:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/total:bytes"},
	}
	metrics.Read(samples)
	bytes := func(i int) uint64 { return samples[i].Value.Uint64() }
	return usage{live: bytes(0), overhead: bytes(4) - bytes(1) - bytes(2) - bytes(3)}
}

// outgrows reports whether the peak could pass the limit by a fifth. With a small limit, overhead alone can be a third of it.
func (u usage) outgrows(limit uint64) bool {
	// The rest of that fifth is for what is allocated while a collection runs.
	const allowanceShare = 16
	return u.live+programMemory > limit || u.live+u.overhead+programMemory > limit+limit/allowanceShare
}
