package budget

import (
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work(i) for every i below n, on all cores, and waits. Work that
// writes only to slot i of a result gives the same result on any number of cores.
func Each(n int, work func(i int)) {
	var next atomic.Int64
	// Waiting for the work, and not for the helpers, spares short jobs the time that a core takes to wake.
	var undone sync.WaitGroup
	undone.Add(n)
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
			undone.Done()
		}
	}
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		go drain()
	}
	drain()
	undone.Wait()
}

// Ahead yields work(i) for every i below n, in order, while the other cores work on those to come.
func Ahead[V any](n int, work func(i int) V) iter.Seq2[int, V] {
	return func(yield func(int, V) bool) {
		var next atomic.Int64
		values, ready := make([]V, n), make([]chan struct{}, n)
		for i := range ready {
			ready[i] = make(chan struct{})
		}
		// One does the first work that nobody has begun, and reports whether there was any.
		one := func() bool {
			i := int(next.Add(1)) - 1
			if i < n {
				values[i] = work(i)
				close(ready[i])
			}
			return i < n
		}
		var helpers sync.WaitGroup
		defer helpers.Wait()
		defer next.Store(int64(n))
		for range min(runtime.GOMAXPROCS(0), n) - 1 {
			helpers.Go(func() {
				for one() {
				}
			})
		}
		for i := range n {
			for !isClosed(ready[i]) && one() {
			}
			if <-ready[i]; !yield(i, values[i]) {
				return
			}
		}
	}
}

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}
