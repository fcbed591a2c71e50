// Package cli is the command line. It is the only package that prints, and it
// writes files only through internal/safewrite.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/lint"
)

// The exit codes.
const (
	exitClean = iota
	exitFindings
	exitTrouble
)

// Run runs the command line on the standard streams, and returns the exit code.
// The version is empty unless this is a release build.
func Run(version string, rules []*lint.Rule, args []string) int {
	a := &app{version: resolveVersion(version), rules: rules, stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	return a.run(args)
}

// app is one run of the program.
type app struct {
	version        string
	rules          []*lint.Rule
	stdin          io.Reader
	stdout, stderr *os.File
	// exit only ever rises, so that findings cannot hide an earlier failure.
	exit  int
	quiet bool
	color string
	// recovers is true when the command may change files. It then first ends an interrupted write, as recovery says.
	recovers bool
	recovery safewrite.Choice
	// complaints holds the lines that complain has printed.
	complaints map[string]bool
}

func (a *app) run(args []string) int {
	program := a.program()
	ordered, err := orderArguments(program, args)
	if err != nil {
		a.trouble(err)
		return a.exit
	}
	a.trouble(program.Run(append([]string{program.Name}, ordered...)))
	if len(args) == 0 {
		// The help was printed, but a hook that names no command must not pass.
		a.raiseExit(exitTrouble)
	}
	return a.exit
}

func (a *app) program() *cli.App {
	program := &cli.App{
		Name:    "annolint",
		Usage:   "lint Doctrine annotations and PHP attributes, and migrate between them",
		Version: a.version,
		Commands: []*cli.Command{
			a.statusCommand(),
			a.lintCommand(),
			a.migrateCommand(),
			a.compareCommand(),
			a.verifyCommand(),
			a.recoverCommand(),
			a.listCommand(),
			a.rulesCommand(),
			a.initCommand(),
			a.readerCommand(),
			a.lspCommand(),
			a.completionCommand(),
		},
		Writer:               a.stdout,
		ErrWriter:            a.stderr,
		EnableBashCompletion: true,
		// The library would print an error and exit by itself.
		ExitErrHandler: func(*cli.Context, error) {},
	}
	for _, command := range program.Commands {
		command.Flags = append(command.Flags, commonFlags()...)
		// "annolint lint help" checks a directory of that name.
		command.HideHelpCommand = true
		// The library would bury the error under the whole help.
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return err }
	}
	return program
}

func (a *app) raiseExit(code int) {
	a.exit = max(a.exit, code)
}

// trouble prints errors, and makes the run end with exit code 2.
func (a *app) trouble(errs ...error) {
	err := errors.Join(errs...)
	if err == nil {
		return
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		a.complain(line)
	}
	a.raiseExit(exitTrouble)
}

// complain prints a line once: several projects and stages may meet the same unreadable file.
func (a *app) complain(line string) {
	if a.complaints[line] {
		return
	}
	if a.complaints == nil {
		a.complaints = map[string]bool{}
	}
	a.complaints[line] = true
	dir, _ := os.Getwd()
	relative := strings.TrimPrefix(line, dir+string(os.PathSeparator))
	fmt.Fprintln(a.stderr, "annolint:", report.Printable(relative))
}

// print writes the result of a command to standard output.
func (a *app) print(text string) error {
	_, err := a.stdout.WriteString(text)
	return err
}

// say prints a line of the summary.
func (a *app) say(format string, args ...any) {
	if !a.quiet {
		fmt.Fprintln(a.stderr, report.Printable(fmt.Sprintf(format, args...)))
	}
}

// resolveVersion falls back on the version that "go install" records.
func resolveVersion(released string) string {
	if released != "" {
		return released
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Version == "" || info.Main.Version == "(devel)" {
		return "dev"
	}
	return strings.TrimPrefix(info.Main.Version, "v")
}

// count puts a number before a noun: "1 file", "2 files".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
