package heap

import (
	"runtime"
	"syscall"
)

// reserveHugePages marks a stretch of the heap for huge pages and frees it, so that the run
// allocates from there. Faulting in small pages takes a quarter of a run on a virtual machine.
func reserveHugePages() {
	_ = syscall.Madvise(make([]byte, 48<<20), syscall.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
