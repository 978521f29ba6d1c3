package dfa

import "github.com/twol2rx/twol2rx/internal/engine/budget"

// A Cache keeps the latest automata that were asked of it. The zero value is empty, and it is safe for concurrent use.
type Cache[K comparable] struct{ kept budget.Cache[K, *DFA] }

// Get returns the automaton for key, which may be nil.
func (c *Cache[K]) Get(b *budget.Budget, key K, compute func() *DFA) *DFA {
	return c.kept.Get(b, key, func() (*DFA, int) {
		if d := compute(); d != nil {
			return d, d.Cells()
		}
		return nil, 1
	})
}
