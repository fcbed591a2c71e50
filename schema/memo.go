package schema

import "sync"

// memo is a cache that computes each value once, and is safe for concurrent use.
type memo[K comparable, V any] struct{ entries sync.Map }

type memoEntry[V any] struct {
	once  sync.Once
	value V
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	stored, found := m.entries.Load(key)
	if !found {
		stored, _ = m.entries.LoadOrStore(key, &memoEntry[V]{})
	}
	entry := stored.(*memoEntry[V])
	entry.once.Do(func() { entry.value = compute() })
	return entry.value
}
