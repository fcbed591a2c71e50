//go:build unix

package verify

import (
	"fmt"
	"io"
	"os/exec"
	"syscall"
)

// group is a command with all that it starts.
type group struct {
	id int
	// guard ends the group if annolint dies without doing so. It is nil on a system without a shell.
	guard *exec.Cmd
	// lifeline is the guard's input, which closes when annolint ends in any way.
	lifeline io.WriteCloser
}

// guardScript reads the group's id, and then waits for the end of its input.
const guardScript = `trap '' HUP INT TERM; read -r group && { read -r _; kill -9 "-$group"; }
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }`

// startGroup starts the command. The scratch directory is removed if annolint is killed.
func startGroup(command *exec.Cmd, scratch string) (*group, error) {
	g := &group{}
	guard := exec.Command("/bin/sh", "-c", guardScript, "annolint-guard", scratch)
	// In a group of its own, it is not hit by a signal to annolint's group.
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := guard.StdinPipe()
	if err == nil && guard.Start() == nil {
		g.guard = guard
		g.lifeline = lifeline
	}
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		g.dismissGuard()
		return nil, err
	}
	g.id = command.Process.Pid
	if g.guard != nil {
		fmt.Fprintln(g.lifeline, g.id)
	}
	return g, nil
}

func (g *group) kill() {
	_ = syscall.Kill(-g.id, syscall.SIGKILL) // it fails if all have ended
	g.dismissGuard()
}

func (g *group) dismissGuard() {
	if g.guard != nil {
		g.lifeline.Close()
		_ = g.guard.Wait() // ask removes the directory too
	}
}
