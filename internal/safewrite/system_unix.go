//go:build unix

package safewrite

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

const noFollow = syscall.O_NOFOLLOW

// copyOwner matters when root, as in a container, edits a user's files. Others may not, and need not.
func copyOwner(file *os.File, like fs.FileInfo) {
	if stat, ok := like.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(int(stat.Uid), int(stat.Gid))
	}
}

// isTrusted keeps another user's journal in a shared directory from acting as this user.
// Where a mount gives all files one owner, or root works for a user, the journal belongs to its directory's owner.
func isTrusted(journal fs.FileInfo, dir string) bool {
	if ownerOf(journal) == os.Geteuid() {
		return true
	}
	around, err := os.Stat(dir)
	return err == nil && ownerOf(journal) == ownerOf(around)
}

func ownerOf(info fs.FileInfo) int {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return int(stat.Uid)
	}
	return -1
}

// lock waits until no other process holds the file. The lock ends with the process, however that ends.
// A file system without locks leaves the runs to themselves.
func lock(file *os.File) {
	for errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX), syscall.EINTR) {
	}
}

func isLocked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_SH|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
