package heap

import (
	"runtime"
	"syscall"
)

// reserveHugePages marks a stretch of the heap for huge pages and frees it, so that the run
// allocates from there. Faulting in small pages takes a quarter of a run on a virtual machine.
func reserveHugePages(size int64) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
