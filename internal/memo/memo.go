// Package memo caches computed values. It touches only memory.
package memo

import "sync"

// Map is a cache that computes each value once, and is safe for concurrent use.
type Map[K comparable, V any] struct {
	mutex   sync.RWMutex
	entries map[K]*slot[V]
}

type slot[V any] struct {
	once  sync.Once
	value V
}

// Get returns the value for the key, which compute makes on the first call.
func (m *Map[K, V]) Get(key K, compute func() V) V {
	m.mutex.RLock()
	entry := m.entries[key]
	m.mutex.RUnlock()
	if entry == nil {
		m.mutex.Lock()
		if m.entries == nil {
			m.entries = map[K]*slot[V]{}
		}
		if entry = m.entries[key]; entry == nil {
			entry = &slot[V]{}
			m.entries[key] = entry
		}
		m.mutex.Unlock()
	}
	entry.once.Do(func() { entry.value = compute() })
	return entry.value
}
