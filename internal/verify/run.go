// Package verify asks an application's own PHP and libraries what metadata they see, and compares two answers.
// It is the only package that runs the project's code. It knows nothing of profiles or conversions, so that
// it cannot share their mistakes.
package verify

import (
	"bytes"
	"context"
	"crypto/rand"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/mattn/go-shellwords"

	"github.com/annolint/annolint/config"
)

//go:embed script/*.php
var scriptFiles embed.FS

// Runner says how to reach a project's PHP.
type Runner struct {
	// Command is a program and its first arguments, quoted as for a shell. It must read a script from its input.
	Command string
	// Dir is the project's root.
	Dir      string
	Timeout  time.Duration
	Settings config.Verify
}

// Take runs the script once.
func (r Runner) Take(ctx context.Context) (*Snapshot, error) {
	marker := rand.Text()
	script, err := r.script(marker)
	if err != nil {
		return nil, err
	}
	stdout, stderr, err := r.run(ctx, script)
	parts := strings.Split(stdout, marker)
	if ctx.Err() != nil || errors.Is(err, errTimeout) || len(parts) != 3 {
		return nil, r.explain(err, stderr+stdout)
	}
	var answer struct {
		Snapshot
		Error string `json:"error"`
	}
	if err := json.Unmarshal([]byte(parts[1]), &answer); err != nil {
		return nil, fmt.Errorf("the answer of %s cannot be read: %w", r.Command, err)
	}
	if answer.Error != "" {
		return nil, errors.New(answer.Error)
	}
	if stray := parts[0] + parts[2]; strings.TrimSpace(stray) != "" {
		return nil, fmt.Errorf("PHP or the application printed something while it was read, so the result is not trusted: %s",
			excerpt(stray))
	}
	answer.Version = version
	return &answer.Snapshot, nil
}

// script joins the files into one, since standard input takes only one.
func (r Runner) script(marker string) (string, error) {
	const header = "<?php\n\ndeclare(strict_types=1);\n"
	options, err := json.Marshal(r.Settings)
	if err != nil {
		return "", err
	}
	entries, err := scriptFiles.ReadDir("script")
	if err != nil {
		return "", err
	}
	script := header
	for _, entry := range entries {
		text, err := scriptFiles.ReadFile("script/" + entry.Name())
		if err != nil {
			return "", err
		}
		_, body, _ := strings.Cut(string(text), "declare(strict_types=1);")
		script += body
	}
	const call = "\nMain::run('%s', json_decode(base64_decode('%s'), true));\n"
	return script + fmt.Sprintf(call, marker, base64.StdEncoding.EncodeToString(options)), nil
}

var errTimeout = errors.New("timeout")

func (r Runner) run(ctx context.Context, script string) (stdout, stderr string, err error) {
	words, err := shellwords.Parse(r.Command)
	if err != nil || len(words) == 0 {
		return "", "", errors.New("it is no command")
	}
	// A script that is killed cannot remove its files.
	scratch, err := os.MkdirTemp("", "annolint-verify-")
	if err != nil {
		return "", "", err
	}
	defer os.RemoveAll(scratch)
	limited, cancel := context.WithTimeout(ctx, r.Timeout)
	defer cancel()
	var out, complaints bytes.Buffer
	command := exec.CommandContext(limited, words[0], words[1:]...)
	command.Dir = r.Dir
	command.Env = append(os.Environ(), "TMPDIR="+scratch)
	command.Stdin = strings.NewReader(script)
	command.Stdout = &out
	command.Stderr = &complaints
	command.WaitDelay = time.Second
	killWithChildren(command)
	err = command.Run()
	switch {
	case ctx.Err() != nil:
		err = errors.New("interrupted")
	case limited.Err() != nil:
		err = errTimeout
	}
	return out.String(), complaints.String(), err
}

func (r Runner) explain(err error, printed string) error {
	switch {
	case errors.Is(err, errTimeout):
		return fmt.Errorf("%s did not finish in %s, and was stopped; --timeout allows more", r.Command, r.Timeout)
	case errors.Is(err, exec.ErrNotFound), errors.Is(err, os.ErrNotExist):
		return fmt.Errorf("%q cannot be run: there is no such program; install PHP, or name it with --php-command", r.Command)
	case strings.Contains(printed, "syntax error") && strings.Contains(printed, "Standard input code"):
		return fmt.Errorf("%s is too old; the check needs PHP 7.4 or later", r.Command)
	case err == nil:
		err = errors.New("it must pass its standard input on to PHP")
	}
	if strings.TrimSpace(printed) == "" {
		return fmt.Errorf("%q gave no answer: %w", r.Command, err)
	}
	return fmt.Errorf("%q gave no answer: %w; it printed: %s", r.Command, err, excerpt(printed))
}

func excerpt(text string) string {
	const longest = 500
	text = strings.TrimSpace(text)
	if len(text) > longest {
		return text[:longest] + "..."
	}
	return text
}
