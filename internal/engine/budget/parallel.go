package budget

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work(i) for every i below n, on all cores, and waits. Work that
// writes only to slot i of a result gives the same result on any number of cores.
func Each(n int, work func(i int)) {
	var next atomic.Int64
	drain := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
}
