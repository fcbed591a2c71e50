// Package heap tunes Go's memory management for a short run that keeps most of what it reads.
package heap

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection is the heap size below which collecting garbage costs more than it frees.
// It is what a tree of 10,000 files needs when every one is kept.
const firstCollection = 112 << 20

// manyFiles is where the half millisecond that huge pages take to set up starts to pay.
const manyFiles = 100

// Prepare turns the collector off until the heap first grows large. It leaves a user's own tuning alone.
func Prepare(files int) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	if files >= manyFiles {
		reserveHugePages()
	}
	debug.SetMemoryLimit(firstCollection)
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		debug.SetGCPercent(60)
		debug.SetMemoryLimit(math.MaxInt64)
	}, struct{}{})
}
