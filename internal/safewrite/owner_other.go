//go:build !unix

package safewrite

import (
	"io/fs"
	"os"
)

// copyOwner has nothing to do where a new file inherits its access rights from the directory.
func copyOwner(*os.File, fs.FileInfo) {}
