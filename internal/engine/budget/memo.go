package budget

import "sync"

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
