// Package verify asks an application's own PHP and libraries what metadata they see, and compares two answers.
// It is the only package that runs the project's code. It knows nothing of profiles or conversions, so that
// it cannot share their mistakes.
package verify

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/mattn/go-shellwords"

	"github.com/annolint/annolint/config"
)

// Runner says how to reach a project's PHP.
type Runner struct {
	// Command is a program and its first arguments, quoted as for a shell. It must read a script from its input.
	Command string
	// Dir is the project's root.
	Dir      string
	Timeout  time.Duration
	Settings config.Verify
	// Progress may be nil. It is called several times a second with what PHP is doing, and last with no stage.
	Progress func(stage string, elapsed time.Duration)
}

// mostFatalClasses bounds the runs of one Take. An application with more such classes is broken.
const mostFatalClasses = 10

// Take asks the application. No secret is in the snapshot or the error that it returns.
func (r Runner) Take(ctx context.Context) (*Snapshot, error) {
	started := time.Now()
	if r.Progress != nil {
		defer func() { r.Progress("", time.Since(started)) }()
	}
	// PHP cannot catch every error of a class that it loads, so it starts again without that class.
	fatalClasses := map[string]string{}
	for {
		heard, err := r.ask(ctx, started, fatalClasses)
		// The command may set variables too, as in "env DB_PASSWORD=... php".
		words, _ := shellwords.Parse(r.Command)
		own := variablesInEnvironment(append(os.Environ(), words...))
		hide := newRedactor(slices.Concat(heard.variables, own, variablesInProject(r.Dir)), heard.places)
		if err != nil || heard.answer == nil {
			return nil, r.explain(err, heard, hide)
		}
		failure := heard.answer.Failure
		switch {
		case failure == nil:
			snapshot := heard.answer.Snapshot.redacted(hide)
			snapshot.Version = version
			snapshot.Printed = heard.stdout.excerpt(hide)
			return snapshot, nil
		case failure.Class != "" && len(fatalClasses) < mostFatalClasses:
			fatalClasses[failure.Class] = failure.Cause
		default:
			return nil, failure.explain(heard, hide, slices.Sorted(maps.Keys(fatalClasses)))
		}
	}
}

// failure is why the script gave up.
type failure struct {
	// Problem and Advice are the script's own words. Cause is those of PHP or the application.
	Problem, Cause, Advice string
	// Class is set if PHP ended while it loaded that class of the project.
	Class string
	// IsExit is set if the application ended PHP. What it printed is then the only clue.
	IsExit bool
}

func (f *failure) explain(heard *transcript, hide *redactor, fatalClasses []string) error {
	lines := []string{hide.paths(f.Problem)}
	if f.Cause != "" {
		lines[0] += ": " + hide.excerpt(f.Cause)
	}
	if printed := heard.printed(hide); f.IsExit && printed != "" {
		lines[0] += "; it printed: " + printed
	}
	if f.Class != "" {
		lines = append(lines, "These classes end PHP too: "+strings.Join(fatalClasses, ", "))
	}
	if f.Advice != "" {
		lines = append(lines, f.Advice)
	}
	return errors.New(strings.Join(lines, "\n"))
}

// explain says why there is no answer.
func (r Runner) explain(err error, heard *transcript, hide *redactor) error {
	command := hide.value(r.Command)
	printed := heard.printed(hide)
	isSyntaxError := strings.Contains(printed, "syntax error") && strings.Contains(printed, "Standard input")
	var problem string
	switch {
	case errors.Is(err, errInterrupted):
		return fmt.Errorf("%s was interrupted while %s", command, heard.stage)
	case errors.Is(err, errTimeout):
		const format = "%s did not finish in %s, and was stopped while %s; --timeout allows more"
		problem = fmt.Sprintf(format, command, r.Timeout, heard.stage)
	case errors.Is(err, errFlood):
		problem = fmt.Sprintf("%s printed too much, and was stopped while %s", command, heard.stage)
	case errors.Is(err, exec.ErrNotFound), errors.Is(err, errNoProgram):
		const advice = "install PHP, or name it with --php-command"
		return fmt.Errorf("%q cannot be run: there is no such program; %s", command, advice)
	case heard.stage == firstStage && isSyntaxError:
		return fmt.Errorf("%s is too old; the check needs PHP 7.4 or later", command)
	case heard.stage != firstStage && err == nil:
		problem = fmt.Sprintf("%q gave no answer: it ended while %s", command, heard.stage)
	case heard.stage != firstStage:
		problem = fmt.Sprintf("%q gave no answer: it ended while %s: %s", command, heard.stage, hide.value(err.Error()))
	case err == nil:
		problem = fmt.Sprintf("%q gave no answer: it must pass its standard input on to PHP", command)
	default:
		problem = fmt.Sprintf("%q gave no answer: %s", command, hide.value(err.Error()))
	}
	if printed != "" {
		problem += "; it printed: " + printed
	}
	return errors.New(problem)
}
