package budget

import (
	"sync"
	"sync/atomic"
)

// A Memo computes each value once. The zero value is empty.
type Memo[K comparable, V any] struct {
	mutex   sync.Mutex
	entries map[K]*entry[V]
}

type entry[V any] struct {
	once  sync.Once
	value V
}

// Get returns the value for key. Compute may ask the table for other keys, but not in a circle.
func (t *Memo[K, V]) Get(key K, compute func() V) V {
	t.mutex.Lock()
	e := t.entries[key]
	if e == nil {
		if t.entries == nil {
			t.entries = map[K]*entry[V]{}
		}
		e = new(entry[V])
		t.entries[key] = e
	}
	t.mutex.Unlock()
	e.once.Do(func() { e.value = compute() })
	return e.value
}

// The size of a Cache is in 32-bit words. A search asks again for what it has asked for lately, so little is lost with a small one.
const (
	fewestCached = 1 << 18
	mostCached   = 1 << 22
	// cachesInMemory is how many would fill the memory limit. A migration keeps six, and most of its memory is not theirs.
	cachesInMemory = 64
)

func (b *Budget) cacheCells() int64 {
	return min(max(b.maxCells*tablesInMemory/cachesInMemory, fewestCached), mostCached)
}

// A Cache is a Memo that forgets everything when it has outgrown its share of a budget's memory. The zero value is empty.
type Cache[K comparable, V any] struct {
	memo  atomic.Pointer[Memo[K, V]]
	cells atomic.Int64
}

// Get returns the value for key. Compute returns a value's size too.
func (c *Cache[K, V]) Get(b *Budget, key K, compute func() (value V, cells int)) V {
	memo := c.memo.Load()
	if memo == nil || c.cells.Load() > b.cacheCells() {
		memo = new(Memo[K, V])
		c.memo.Store(memo)
		c.cells.Store(0)
	}
	return memo.Get(key, func() V {
		value, cells := compute()
		c.cells.Add(int64(cells))
		return value
	})
}
