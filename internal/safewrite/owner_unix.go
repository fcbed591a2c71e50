//go:build unix

package safewrite

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner matters when root, as in a container, edits a user's files. Others may not, and need not.
func copyOwner(file *os.File, like fs.FileInfo) {
	if stat, ok := like.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(int(stat.Uid), int(stat.Gid))
	}
}

// isOwn keeps a journal in a shared directory above the project from acting as this user.
func isOwn(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Geteuid()
}

// openLocked waits until no other process holds the file. The lock ends with the process, however that ends.
func openLocked(path string, flags int) (*os.File, error) {
	file, err := os.OpenFile(path, flags|syscall.O_NOFOLLOW, 0o644)
	if err != nil {
		return nil, err
	}
	// A file system without locks leaves the runs to themselves.
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_EX)
	return file, nil
}
