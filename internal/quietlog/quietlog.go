// Package quietlog silences the standard logger while other packages start.
//
// Starlark asks for 4 GB of address space when it starts, which costs no memory, and logs a warning if it must do
// without. That would reach users who have no script. Go starts packages in the order of their paths where their
// imports allow, so this one comes first.
package quietlog

import (
	"io"
	"log"
	"os"
)

func init() { log.SetOutput(io.Discard) }

// Restore is for the start of the package that imports Starlark.
func Restore() { log.SetOutput(os.Stderr) }
