//go:build !unix

package safewrite

import (
	"io/fs"
	"os"
)

const noFollow = 0

// copyOwner has nothing to do where a new file inherits its access rights from the directory.
func copyOwner(*os.File, fs.FileInfo) {}

func isTrusted(fs.FileInfo, string) bool { return true }

// lock takes none here, so two runs must not write in one project at once.
func lock(*os.File) {}

func isLocked(string) bool { return false }
