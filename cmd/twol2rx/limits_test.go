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
	watchMemory(ctx, leastMemory, cancel)
	if err := context.Cause(ctx); !errors.Is(err, fst.ErrBudget) || !errors.Is(err, errOutOfMemory) {
		t.Errorf("ended with %v", err)
	}
	runtime.KeepAlive(held)
}
