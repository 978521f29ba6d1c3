package main

import (
	"context"
	"errors"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/testenv"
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

func TestOverheadCountsTowardsTheLimit(t *testing.T) {
	const limit = 128 << 20
	for used, want := range map[usage]bool{
		{live: 100 << 20, overhead: 10 << 20}: false,
		{live: 100 << 20, overhead: 30 << 20}: true,
		{live: 113 << 20}:                     true,
	} {
		if got := used.outgrows(limit); got != want {
			t.Errorf("%+v outgrows the limit: %t, want %t", used, got, want)
		}
	}
}

// Within this limit each automaton of this lexicon keeps to its share, but together they outgrow it.
func TestALexiconThatOutgrowsTheMemoryLeavesAProvedScript(t *testing.T) {
	folder := testenv.Shared(t, "grammars/fao")
	command, stderr := program(t, "migrate", filepath.Join(folder, "rules.twol"), "--lexicon", filepath.Join(folder, "lexicon.lexc"), "--plain", "--max-memory", "256MiB")
	script, err := command.Output()
	if err != nil || !strings.Contains(string(script), "# Proved equivalent") || !strings.Contains(stderr.String(), "--max-memory allows more") ||
		!strings.Contains(stderr.String(), "the lexicon was set aside") {
		t.Errorf("%v\n%s", err, stderr)
	}
}
