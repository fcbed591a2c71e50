//go:build !unix

package safewrite

import (
	"io/fs"
	"os"
)

// copyOwner has nothing to do where a new file inherits its access rights from the directory.
func copyOwner(*os.File, fs.FileInfo) {}

func isOwn(fs.FileInfo) bool { return true }

// openLocked takes no lock here, so two runs must not write in one project at once.
func openLocked(path string, flags int) (*os.File, error) { return os.OpenFile(path, flags, 0o644) }
