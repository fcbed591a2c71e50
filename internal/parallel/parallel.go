// Package parallel spreads independent work over goroutines.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls work with each index below count, on at most jobs goroutines.
// With jobs 0 it uses one for each processor.
func For(count, jobs int, work func(index int)) {
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	var next atomic.Int64
	drain := func() {
		for {
			index := int(next.Add(1)) - 1
			if index >= count {
				return
			}
			work(index)
		}
	}
	// The caller's goroutine is one of the workers, so a single job starts none.
	var workers sync.WaitGroup
	for range min(jobs, count) - 1 {
		workers.Go(drain)
	}
	drain()
	workers.Wait()
}
