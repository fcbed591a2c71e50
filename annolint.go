// Package annolint starts the command line. A custom binary calls Main with its
// own rules beside the built-in ones.
package annolint

import (
	"os"

	"github.com/annolint/annolint/internal/cli"
	"github.com/annolint/annolint/lint"
)

// version is set by release/build.sh.
var version string

// Main runs the command line with the given rules, and exits.
func Main(rules ...*lint.Rule) {
	os.Exit(cli.Run(version, rules, os.Args[1:]))
}
