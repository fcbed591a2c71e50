package schema

import "sync"

// memo is a cache that computes each value once, and is safe for concurrent use.
type memo[K comparable, V any] struct {
	mutex   sync.RWMutex
	entries map[K]*memoEntry[V]
}

type memoEntry[V any] struct {
	once  sync.Once
	value V
}

func (m *memo[K, V]) get(key K, compute func() V) V {
	m.mutex.RLock()
	entry := m.entries[key]
	m.mutex.RUnlock()
	if entry == nil {
		m.mutex.Lock()
		if m.entries == nil {
			m.entries = map[K]*memoEntry[V]{}
		}
		if entry = m.entries[key]; entry == nil {
			entry = &memoEntry[V]{}
			m.entries[key] = entry
		}
		m.mutex.Unlock()
	}
	entry.once.Do(func() { entry.value = compute() })
	return entry.value
}
