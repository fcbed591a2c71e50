package safewrite

import (
	"strings"
	"syscall"
	"testing"
)

// A limit on the size of files makes a write fail halfway, as a full disk does.
func TestAFullDiskLeavesEverythingOld(t *testing.T) {
	dir, changes := twoChanges(t)
	changes[1].After = strings.Repeat("new", 1<<20)
	var usual syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}); err != nil {
		t.Fatal(err)
	}
	defer syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)
	fails(t, t.Context(), dir, changes, "B.php: cannot write: file too large")
	holds(t, dir, "old old")
}
