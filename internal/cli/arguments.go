package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/suggest"
)

func commonFlags() []cli.Flag {
	return []cli.Flag{
		pathFlag("config", "read `FILE` instead of the nearest annolint.toml"),
		&cli.IntFlag{
			Name:        "jobs",
			Aliases:     []string{"j"},
			Usage:       "work on `N` files at a time",
			DefaultText: "one for each processor",
		},
		choice("color", "when to use colour", "auto", "always", "never"),
		toggle("quiet", "print findings only, with no summary", "q"),
	}
}

// choiceFlag is a flag with a fixed set of values, of which the first is the default.
type choiceFlag struct {
	*cli.StringFlag
	values []string
}

func choice(name, usage string, values ...string) *choiceFlag {
	flag := &cli.StringFlag{
		Name:  name,
		Value: values[0],
		Usage: usage + ": `" + strings.Join(values, "|") + "`",
		Action: func(_ *cli.Context, value string) error {
			if slices.Contains(values, value) {
				return nil
			}
			return fmt.Errorf("--%s cannot be %q; %s", name, value, didYouMean(value, values))
		},
	}
	return &choiceFlag{StringFlag: flag, values: values}
}

func toggle(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

func pathFlag(name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, TakesFile: true}
}

func takesValue(flag cli.Flag) bool {
	_, isBool := flag.(*cli.BoolFlag)
	return !isBool
}

func findFlag(flags []cli.Flag, argument string) cli.Flag {
	name, _, _ := strings.Cut(strings.TrimLeft(argument, "-"), "=")
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

// orderArguments puts the command first and the paths last, since urfave/cli stops
// at the first path. On the way it names the nearest flag or command for a wrong one.
func orderArguments(program *cli.App, args []string) ([]string, error) {
	if len(args) == 0 {
		return []string{"--help"}, nil
	}
	if args[0] == "help" || slices.Contains(args, "--generate-bash-completion") {
		return args, nil
	}
	var command *cli.Command
	var flags, paths []string
	known := commonFlags()
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			paths = append(paths, args...)
			args = nil
		case arg == "--version", arg == "-v" && command == nil && len(args) == 0:
			// Beside a command, "-v" is meant as verbose, and would pass a gate that checks nothing.
			return []string{"--version"}, nil
		case isHelp(arg):
			flags = append(flags, arg)
		case len(arg) > 1 && arg[0] == '-':
			flag := findFlag(known, arg)
			if flag == nil {
				return nil, unknownFlag(arg, known)
			}
			flags = append(flags, arg)
			if !takesValue(flag) || strings.Contains(arg, "=") {
				continue
			}
			if len(args) == 0 {
				return nil, fmt.Errorf("%s needs a value", arg)
			}
			flags = append(flags, args[0])
			args = args[1:]
		case command != nil:
			paths = append(paths, arg)
		default:
			command = program.Command(arg)
			if command == nil {
				return nil, unknownCommand(arg, program)
			}
			known = command.Flags
		}
	}
	wantsHelp := slices.ContainsFunc(flags, isHelp)
	switch {
	case command == nil && wantsHelp:
		return []string{"--help"}, nil
	case command == nil:
		return nil, fmt.Errorf("name a command, such as %q", "annolint lint")
	case wantsHelp:
		return []string{command.Name, "--help"}, nil
	}
	return slices.Concat([]string{command.Name}, flags, []string{"--"}, paths), nil
}

func isHelp(argument string) bool {
	return argument == "--help" || argument == "-h"
}

func unknownFlag(argument string, flags []cli.Flag) error {
	names := []string{"--help"}
	for _, flag := range flags {
		names = append(names, "--"+flag.Names()[0])
	}
	name, _, _ := strings.Cut(argument, "=")
	for _, meant := range mixUps[name] {
		if slices.Contains(names, meant) {
			return fmt.Errorf("unknown flag %s; %s", name, suggest.Question(meant))
		}
	}
	if advice := flagAdvice[name]; advice != "" {
		return fmt.Errorf("unknown flag %s; %s", name, advice)
	}
	question := suggest.Question(suggest.Similar(name, names))
	return fmt.Errorf("unknown flag %s; %s", name, cmp.Or(question, "--help lists them"))
}

// mixUps holds what other tools, or our other commands, call a flag.
var mixUps = map[string][]string{
	"--fix":          {"--write"},
	"--write":        {"--fix"},
	"--in-place":     {"--write", "--fix"},
	"--unsafe":       {"--unsafe-fixes"},
	"--unsafe-fixes": {"--unsafe"},
	"--dry-run":      {"--diff"},
	"--output":       {"--format"},
	"-v":             {"--verbose"},
}

var flagAdvice = map[string]string{
	"--dry-run": "nothing is written unless you pass --write",
	"--diff":    "a diff is what migrate prints unless you pass --write",
	"-v":        `for the version, run "annolint -v" alone`,
}

func unknownCommand(name string, program *cli.App) error {
	var names []string
	for _, command := range program.Commands {
		names = append(names, command.Name)
	}
	meant := map[string]string{
		"version": "--version",
		"check":   "lint",
		"fix":     "lint",
		"convert": "migrate",
		"diff":    "compare",
	}
	if meant[name] != "" {
		return fmt.Errorf("unknown command %q; %s", name, suggest.Question(meant[name]))
	}
	return fmt.Errorf("unknown command %q; %s", name, didYouMean(name, names))
}

// didYouMean suggests only what is near, and otherwise lists the choices.
func didYouMean(name string, candidates []string) string {
	if similar := suggest.Similar(name, candidates); similar != "" {
		return suggest.Question(similar)
	}
	return "there are " + strings.Join(slices.Compact(slices.Sorted(slices.Values(candidates))), ", ")
}
