// Package annolint is the command line. A custom binary calls Main with its own
// rules beside the built-in ones. This is the only package that prints or exits,
// and it writes files only through internal/safewrite.
package annolint

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/lint"
)

// The exit codes.
const (
	exitClean = iota
	exitFindings
	exitTrouble
)

// version is set by the release build.
var version string

// Main runs the command line with the given rules, and exits.
func Main(rules ...*lint.Rule) {
	a := &app{rules: rules, stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(a.run(os.Args[1:]))
}

// app is one run of the program.
type app struct {
	rules          []*lint.Rule
	stdin          io.Reader
	stdout, stderr *os.File
	// exit only ever rises.
	exit  int
	quiet bool
	color string
}

func (a *app) run(args []string) int {
	program := &cli.App{
		Name:                 "annolint",
		Usage:                "lint Doctrine annotations and PHP attributes, and migrate between them",
		Version:              currentVersion(),
		Commands:             []*cli.Command{a.lintCommand(), a.migrateCommand(), a.listCommand(), a.rulesCommand(), a.initCommand(), a.readerCommand(), a.completionCommand()},
		Writer:               a.stdout,
		ErrWriter:            a.stderr,
		EnableBashCompletion: true,
		ExitErrHandler:       func(*cli.Context, error) {},
	}
	for _, command := range program.Commands {
		command.Flags, command.HideHelpCommand = append(command.Flags, commonFlags()...), true
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return err }
	}
	ordered, err := orderArguments(program, args)
	if err == nil {
		err = program.Run(append([]string{program.Name}, ordered...))
	}
	if err == nil && len(args) == 0 {
		a.exit = exitTrouble // a hook that names no command must not pass
	}
	a.trouble(err)
	return a.exit
}

// trouble prints errors, and makes the run end with exit code 2.
func (a *app) trouble(errs ...error) {
	err := errors.Join(errs...)
	if err == nil {
		return
	}
	dir, _ := os.Getwd()
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(a.stderr, "annolint:", report.Printable(strings.TrimPrefix(line, dir+string(os.PathSeparator))))
	}
	a.exit = exitTrouble
}

// say prints a line of the summary.
func (a *app) say(format string, args ...any) {
	if !a.quiet {
		fmt.Fprintln(a.stderr, report.Printable(fmt.Sprintf(format, args...)))
	}
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return strings.TrimPrefix(info.Main.Version, "v")
	} else if version == "" {
		return "dev"
	}
	return version
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
