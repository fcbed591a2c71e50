package annolint

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection is the heap size below which collecting garbage costs more than it frees:
// a run keeps most of what it reads. It is what a tree of 10,000 files needs.
const firstCollection = 112 << 20

// delayGarbageCollection turns the collector off until the heap first grows that large.
func delayGarbageCollection() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(firstCollection)
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		debug.SetGCPercent(60)
		debug.SetMemoryLimit(math.MaxInt64)
	}, struct{}{})
}
