package safewrite

import (
	"strings"
	"syscall"
	"testing"
)

// A limit on the size of files makes a write fail halfway, as a full disk does.
func TestAFullDiskLeavesEverythingOld(t *testing.T) {
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	for step, name := range map[int]string{1: JournalName, 2: "B.php", 3: JournalName} {
		dir, changes := twoChanges(t)
		changes[1].After = strings.Repeat("new", 1<<20)
		atStep(t, step, func(*Write) {
			must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
		})
		fails(t, t.Context(), dir, changes, name+": cannot write: file too large")
		must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
		holds(t, dir, "old old")
	}
}
