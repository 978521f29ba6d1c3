package main

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
)

func TestLiveDataPastTheLimitEndsTheJob(t *testing.T) {
	held := make([]byte, leastMemory)
	runtime.GC()
	ctx, cancel := context.WithCancelCause(t.Context())
	watchMemory(ctx, leastMemory, pace{}, cancel)
	if err := context.Cause(ctx); !errors.Is(err, fst.ErrBudget) || !errors.Is(err, errOutOfMemory) {
		t.Errorf("ended with %v", err)
	}
	runtime.KeepAlive(held)
}

func TestALargeHeapKeepsLessGarbage(t *testing.T) {
	for mebibytes, want := range map[uint64][2]int{0: {100, 400}, 32: {100, 400}, 100: {100, 128}, 125: {80, 102}, 200: {50, 64}, 800: {50, 50}} {
		if got := [2]int{frugal.percent(mebibytes << 20), fast.percent(mebibytes << 20)}; got != want {
			t.Errorf("%d MiB may grow by %d percent, want %d", mebibytes, got, want)
		}
	}
}
