package verify

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// patience only ends a test that has failed.
const patience = time.Minute

func TestPHPNeverOutlivesAnnolint(t *testing.T) {
	t.Parallel()
	// This is as far out of reach as a container is: another session, and a temporary directory of its own.
	const remote = `sh -c 'TMPDIR=$REMOTE setsid php; true'`
	const withoutWatchdog = "php -d disable_functions=proc_open"
	for _, c := range []struct {
		name, php, timeout string
		signal             syscall.Signal
	}{
		{"Ctrl-C", withoutWatchdog, "5m", syscall.SIGINT},
		{"SIGTERM", withoutWatchdog, "5m", syscall.SIGTERM},
		{"SIGHUP", withoutWatchdog, "5m", syscall.SIGHUP},
		{"SIGKILL", withoutWatchdog, "5m", syscall.SIGKILL},
		{"SIGKILL with a wrapper", "sh -c '" + withoutWatchdog + "; true'", "5m", syscall.SIGKILL},
		{"timeout", withoutWatchdog, "5s", 0},
		{"Ctrl-C out of reach", remote, "5m", syscall.SIGINT},
		{"SIGKILL out of reach", remote, "5m", syscall.SIGKILL},
		{"timeout out of reach, and still read", `sh -c 'TMPDIR=$REMOTE setsid sh -c "php >/dev/null"; true'`, "5s", 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			p := onDebian(t)
			// PHP and its child hold this pipe open, so it ends when both have.
			alive := filepath.Join(p.dir, "alive")
			if err := syscall.Mkfifo(alive, 0o600); err != nil {
				t.Fatal(err)
			}
			p.write("vendor/first.php",
				`<?php $alive = fopen('alive', 'w'); exec('echo started >alive; sleep 200 >alive');`)
			pipe, err := os.OpenFile(alive, os.O_RDONLY|syscall.O_NONBLOCK, 0)
			if err != nil {
				t.Fatal(err)
			}
			defer pipe.Close()
			temporary := t.TempDir()
			command := p.command("verify", "--save", "seen.json", "--php-command", c.php, "--timeout", c.timeout)
			command.Env = append(command.Env, "TMPDIR="+temporary, "REMOTE="+temporary)
			if err := command.Start(); err != nil {
				t.Fatal(err)
			}
			_ = pipe.SetReadDeadline(time.Now().Add(patience))
			eventually(t, "PHP has not started", func() bool {
				line, _ := bufio.NewReader(pipe).ReadString('\n')
				return line != ""
			})
			if err := command.Process.Signal(c.signal); err != nil {
				t.Fatal(err)
			}
			if _, err := io.ReadAll(pipe); err != nil {
				t.Errorf("PHP or its child still runs: %v", err)
			}
			_ = command.Wait()
			if code := command.ProcessState.ExitCode(); c.signal != syscall.SIGKILL && code != 2 {
				t.Errorf("exit code %d, want 2", code)
			}
			eventually(t, "a temporary directory is left", func() bool {
				left, _ := os.ReadDir(temporary)
				return len(left) == 0
			})
		})
	}
}

func eventually(t *testing.T, complaint string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatal(complaint)
		}
	}
}

func TestOnlyATerminalShowsTheStage(t *testing.T) {
	t.Parallel()
	const stage = "Waiting for PHP: loading the autoloader ("
	p := onDebian(t)
	p.write("vendor/first.php", "<?php sleep(2); exit;")
	printed := p.onTerminal("verify", "--save", "seen.json")
	if !strings.Contains(printed, stage) || !strings.Contains(printed, " s)\r\x1b[Kannolint: ") {
		t.Errorf("a terminal shows %q", printed)
	}
	if printed := p.onTerminal("verify", "--save", "seen.json", "--quiet"); strings.Contains(printed, stage) {
		t.Errorf("with --quiet a terminal shows %q", printed)
	}
	piped, _ := p.command("verify", "--save", "seen.json").CombinedOutput()
	if strings.Contains(string(piped), stage) {
		t.Errorf("a pipe gets %q", piped)
	}
}

// onTerminal returns what annolint writes to a terminal as its standard error.
func (p project) onTerminal(args ...string) string {
	p.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		p.Fatal(err)
	}
	defer screen.Close()
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	if err == nil {
		err = unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0)
	}
	if err != nil {
		p.Fatal(err)
	}
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_WRONLY|syscall.O_NOCTTY, 0)
	if err != nil {
		p.Fatal(err)
	}
	command := p.command(args...)
	command.Env = append(command.Env, "TERM=xterm")
	command.Stderr = terminal
	_ = command.Run()
	terminal.Close()
	// The read fails at the end, since the other side is closed.
	printed, _ := io.ReadAll(screen)
	return string(printed)
}
