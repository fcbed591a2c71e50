// Package heap tunes Go's memory management for a short run that keeps most of what it reads.
package heap

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection returns the heap size below which collecting garbage costs more than it frees.
func firstCollection(files int) int64 {
	// A file that is kept whole takes about this much. The bounds suit a hook and a CI machine.
	const perFile, least, most = 14 << 10, 112 << 20, 512 << 20
	return min(max(int64(files)*perFile, least), most)
}

// manyFiles is where the half millisecond that huge pages take to set up starts to pay.
const manyFiles = 100

// Prepare turns the collector off until the heap first grows large. It leaves a user's own tuning alone.
func Prepare(files int) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	if files >= manyFiles {
		reserveHugePages(firstCollection(files) * 3 / 4)
	}
	debug.SetMemoryLimit(firstCollection(files))
	// Nothing refers to this object, so its cleanup runs after the first collection.
	runtime.AddCleanup(new([64]byte), restoreDefaults, struct{}{})
}

func restoreDefaults(struct{}) {
	debug.SetGCPercent(100)
	debug.SetMemoryLimit(math.MaxInt64)
}
