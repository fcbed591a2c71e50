//go:build unix

package verify

import (
	"os/exec"
	"syscall"
)

// killWithChildren has a timeout end PHPUnit too, and whatever else the script has started.
func killWithChildren(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
