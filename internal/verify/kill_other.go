//go:build !unix

package verify

import "os/exec"

// killWithChildren keeps the default, which ends only the command itself.
func killWithChildren(*exec.Cmd) {}
