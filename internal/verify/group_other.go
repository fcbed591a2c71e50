//go:build !unix && !windows

package verify

import (
	"os"
	"os/exec"
)

// group is only the command itself on these systems.
type group struct {
	leader *os.Process
}

func startGroup(command *exec.Cmd, _ string) (*group, error) {
	err := command.Start()
	return &group{leader: command.Process}, err
}

func (g *group) kill() {
	_ = g.leader.Kill() // it fails if the command has ended
}
