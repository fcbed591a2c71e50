package memo

import (
	"sync"
	"sync/atomic"
	"testing"
)

func TestEachKeyIsComputedOnce(t *testing.T) {
	const keys = 500
	var squares Map[int, int]
	var calls atomic.Int64
	var askers sync.WaitGroup
	for range 8 {
		askers.Go(func() {
			for key := range keys {
				got := squares.Get(key, func() int {
					calls.Add(1)
					return key * key
				})
				if got != key*key {
					t.Errorf("%d: got %d, want %d", key, got, key*key)
				}
			}
		})
	}
	askers.Wait()
	if calls.Load() != keys {
		t.Errorf("computed %d times, want %d", calls.Load(), keys)
	}
}

func TestComputeMayAskForAnotherKey(t *testing.T) {
	var lengths Map[string, int]
	got := lengths.Get("outer", func() int {
		return 1 + lengths.Get("inner", func() int { return 2 })
	})
	if got != 3 {
		t.Errorf("got %d, want 3", got)
	}
}
