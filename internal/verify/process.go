package verify

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"github.com/mattn/go-shellwords"
)

var (
	errInterrupted = errors.New("interrupted")
	errTimeout     = errors.New("timeout")
	errFlood       = errors.New("too much output")
	errNoProgram   = errors.New("no such program")
)

const (
	// grace is how long PHP may take to end after its answer, and its pipes to close after that.
	grace = 2 * time.Second
	// scratchPattern names annolint's temporary directories.
	scratchPattern = "annolint-verify-*"
)

// ask runs the script once. When it returns, PHP and its children have ended. The transcript is never nil.
func (r Runner) ask(ctx context.Context, started time.Time, fatalClasses map[string]string) (*transcript, error) {
	heard := newTranscript(newChannel())
	words, err := shellwords.Parse(r.Command)
	if err != nil || len(words) == 0 {
		return heard, errors.New("it is no command")
	}
	ctx, cancel := context.WithDeadline(ctx, started.Add(r.Timeout))
	defer cancel()
	script, err := request{
		Settings:     r.Settings,
		Channel:      heard.channel,
		Seconds:      int((r.Timeout + grace) / time.Second),
		FatalClasses: fatalClasses,
	}.script()
	if err != nil {
		return heard, err
	}
	removeOldScratch()
	scratch, err := os.MkdirTemp("", scratchPattern)
	if err != nil {
		return heard, err
	}
	defer os.RemoveAll(scratch)
	command := exec.Command(words[0], words[1:]...)
	command.Dir = r.Dir
	command.Env = append(command.Environ(), "TMPDIR="+scratch)
	php, err := start(command, scratch, script, heard)
	if err != nil {
		return heard, err
	}
	err = r.await(ctx, php, heard, started)
	php.stop()
	switch {
	case err != nil:
		return heard, err
	case heard.err != nil:
		return heard, heard.err
	case heard.answer != nil:
		// The exit code says only how the application's own shutdown went.
		return heard, nil
	}
	return heard, php.err
}

// await returns when PHP has ended or should be ended.
func (r Runner) await(ctx context.Context, php *process, heard *transcript, started time.Time) error {
	ticker := time.NewTicker(time.Second / 5)
	defer ticker.Stop()
	for {
		select {
		case <-php.exited:
			return nil
		case <-heard.finished:
			if heard.hasAnswer() {
				waitBriefly(php.exited)
			}
			return nil
		case <-ctx.Done():
			if errors.Is(ctx.Err(), context.DeadlineExceeded) {
				return errTimeout
			}
			return errInterrupted
		case <-ticker.C:
			if r.Progress != nil {
				r.Progress(heard.currentStage(), time.Since(started))
			}
		}
	}
}

func waitBriefly(done <-chan struct{}) {
	select {
	case <-done:
	case <-time.After(grace):
	}
}

// process is a running PHP.
type process struct {
	group *group
	// exited is closed when the command has ended, and err is then its result.
	exited chan struct{}
	err    error
	// pipes holds annolint's ends. They are not those of exec.Cmd, whose Wait would wait for PHP's children too.
	pipes   []*os.File
	readers sync.WaitGroup
}

func start(command *exec.Cmd, scratch, script string, heard *transcript) (*process, error) {
	stdin, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	p := &process{exited: make(chan struct{})}
	stdout, err := p.pipeTo(&heard.stdout)
	if err != nil {
		return nil, err
	}
	defer stdout.Close()
	stderr, err := p.pipeTo(&heard.stderr)
	if err != nil {
		return nil, err
	}
	defer stderr.Close()
	command.Stdout = stdout
	command.Stderr = stderr
	p.group, err = startGroup(command, scratch)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errNoProgram
	}
	if err != nil {
		return nil, err
	}
	// PHP gets its script only now that the group is guarded, so no code of the project runs unguarded.
	go func() {
		defer stdin.Close()
		_, _ = io.WriteString(stdin, script) // a command that does not read gives no answer, and that is reported
	}()
	go func() {
		p.err = command.Wait()
		close(p.exited)
	}()
	return p, nil
}

// pipeTo returns a file whose content is copied to the stream.
func (p *process) pipeTo(s *stream) (*os.File, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p.pipes = append(p.pipes, reader)
	p.readers.Go(func() {
		defer reader.Close()
		_, _ = io.Copy(s, reader) // the stream keeps its own error, and the pipe fails only when stop closes it
		s.flush()
	})
	return writer, nil
}

// stop ends the group, and reads what is left in the pipes.
func (p *process) stop() {
	p.group.kill()
	drained := make(chan struct{})
	go func() {
		p.readers.Wait()
		close(drained)
	}()
	// A process that has left the group may hold the pipes open. The script's watchdog ends it when they close.
	waitBriefly(drained)
	for _, pipe := range p.pipes {
		pipe.Close()
	}
	<-drained
	<-p.exited
}

// removeOldScratch removes what a crash of the whole machine or container has left.
func removeOldScratch() {
	const longerThanAnyRun = 24 * time.Hour
	names, _ := fs.Glob(os.DirFS(os.TempDir()), scratchPattern)
	for _, name := range names {
		path := filepath.Join(os.TempDir(), name)
		if info, err := os.Lstat(path); err == nil && info.IsDir() && time.Since(info.ModTime()) > longerThanAnyRun {
			_ = os.RemoveAll(path) // it may be another user's
		}
	}
}
