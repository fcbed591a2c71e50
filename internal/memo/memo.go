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
		entry = m.add(key)
	}
	// No lock is held here, so compute may ask the map for another key.
	entry.once.Do(func() { entry.value = compute() })
	return entry.value
}

// add returns the key's slot, which another goroutine may have made since Get looked.
func (m *Map[K, V]) add(key K) *slot[V] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if entry, ok := m.entries[key]; ok {
		return entry
	}
	if m.entries == nil {
		m.entries = map[K]*slot[V]{}
	}
	entry := &slot[V]{}
	m.entries[key] = entry
	return entry
}
