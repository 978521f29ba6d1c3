package budget

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"
)

func TestEachLimitNamesItsFlag(t *testing.T) {
	expired, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	for says, ctx := range map[string]context.Context{
		"--max-states": WithLimits(t.Context(), Limits{States: 9}),
		"--max-memory": WithLimits(t.Context(), Limits{Memory: 1 << 20}),
		"--timeout":    expired,
		"interrupted":  interrupted,
	} {
		b := New(ctx)
		if b.Fits(10, 1<<20) || !errors.Is(b.Err(), ErrExceeded) || !strings.Contains(b.Err().Error(), says) {
			t.Errorf("%s: got %v", says, b.Err())
		}
	}
}

func TestFirstFailureStays(t *testing.T) {
	b, first := New(t.Context()), errors.New("first")
	if b.Fail(nil); !b.Fits(DefaultStates, 0) {
		t.Fatal(b.Err())
	}
	b.Fail(first)
	if b.Fits(DefaultStates+1, 0) || b.Fits(0, 0) || !errors.Is(b.Err(), first) || !errors.Is(b.Fresh().Err(), first) {
		t.Errorf("got %v", b.Err())
	}
}

func TestAttemptFailsAloneAndAllowsNoMore(t *testing.T) {
	b := New(WithLimits(t.Context(), Limits{States: 10}))
	if b.Attempt(5).Fits(6, 0) || b.Attempt(20).Fits(11, 0) || b.Fresh().Fits(11, 0) || !b.Fits(10, 0) {
		t.Errorf("the parent says %v", b.Err())
	}
}

func TestFewerStatesNeverRaiseALimit(t *testing.T) {
	for limit, want := range map[int]int{0: 10, 5: 5, 20: 10} {
		ctx := WithFewerStates(WithLimits(t.Context(), Limits{States: limit}), 10)
		if !New(ctx).Fits(want, 0) || New(ctx).Fits(want+1, 0) {
			t.Errorf("under a limit of %d, the budget is not %d states", limit, want)
		}
	}
}

func TestEachVisitsEveryIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 1000} {
		visits := make([]int, n)
		Each(n, func(i int) { visits[i]++ })
		for i, count := range visits {
			if count != 1 {
				t.Fatalf("%d of %d visited %d times", i, n, count)
			}
		}
	}
}

func TestProgressReachesItsListener(t *testing.T) {
	New(t.Context()).Report("unheard", 0, 1)
	heard := ""
	New(WithProgress(t.Context(), func(task string, _, _ int) { heard += task })).Fresh().Report("rules", 1, 2)
	if heard != "rules" {
		t.Errorf("heard %q", heard)
	}
}

func TestACacheForgetsOnlyWhenItIsFull(t *testing.T) {
	var cache Cache[int, int]
	computed := 0
	get := func(key, cells int) int {
		return cache.Get(New(t.Context()), key, func() (int, int) {
			computed++
			return -key, cells
		})
	}
	if first := get(1, 1); first != -1 || get(1, 1) != first || computed != 1 {
		t.Errorf("computed a small value %d times", computed)
	}
	if get(2, 1<<30) != -2 || get(1, 1) != -1 || computed != 3 {
		t.Errorf("computed %d values, want 3", computed)
	}
}

func TestACacheShrinksWithTheMemoryLimit(t *testing.T) {
	const cells = 1 << 20
	for memory, want := range map[int64]int{DefaultMemory: 1, 100 << 20: 2} {
		var cache Cache[int, int]
		b, computed := New(WithLimits(t.Context(), Limits{Memory: memory})), 0
		for range 2 {
			cache.Get(b, 0, func() (int, int) {
				computed++
				return 0, cells
			})
		}
		if computed != want {
			t.Errorf("within %d bytes a value was computed %d times, want %d", memory, computed, want)
		}
	}
}

func TestAheadYieldsInOrderAndStopsWhenTold(t *testing.T) {
	for _, n := range []int{0, 1, 1000} {
		count := 0
		for i, square := range Ahead(n, func(i int) int { return i * i }) {
			if i != count || square != i*i {
				t.Fatalf("got %d and %d at %d", i, square, count)
			}
			if count++; count == 500 {
				break
			}
		}
		if count != min(n, 500) {
			t.Errorf("got %d of %d", count, n)
		}
	}
}
