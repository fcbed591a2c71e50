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
