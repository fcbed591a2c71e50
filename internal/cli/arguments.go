package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/suggest"
)

func commonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "config", Usage: "read `FILE` instead of the nearest annolint.toml", TakesFile: true},
		&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "work on `N` files at a time", DefaultText: "one for each processor"},
		choice("color", "when to use colour", "auto", "always", "never"),
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print findings only, with no summary", DisableDefaultText: true},
	}
}

// choiceFlag is a flag with a fixed set of values, of which the first is the default.
type choiceFlag struct {
	*cli.StringFlag
	values []string
}

func choice(name, usage string, values ...string) *choiceFlag {
	return &choiceFlag{values: values, StringFlag: &cli.StringFlag{Name: name, Value: values[0], Usage: usage + ": `" + strings.Join(values, "|") + "`",
		Action: func(_ *cli.Context, value string) error {
			if slices.Contains(values, value) {
				return nil
			}
			return fmt.Errorf("--%s cannot be %q; %s", name, value, suggest.Question(suggest.Nearest(value, values)))
		}}}
}

func toggle(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func takesValue(flag cli.Flag) bool {
	_, isBool := flag.(*cli.BoolFlag)
	return !isBool
}

func findFlag(flags []cli.Flag, argument string) cli.Flag {
	name, _, _ := strings.Cut(strings.TrimLeft(argument, "-"), "=")
	if i := slices.IndexFunc(flags, func(flag cli.Flag) bool { return slices.Contains(flag.Names(), name) }); i >= 0 {
		return flags[i]
	}
	return nil
}

// orderArguments puts the command first and the paths last, since urfave/cli stops
// at the first path. On the way it names the nearest flag or command for a wrong one.
func orderArguments(program *cli.App, args []string) ([]string, error) {
	if slices.Contains(args, "--generate-bash-completion") || len(args) > 0 && args[0] == "help" {
		return args, nil
	}
	var command *cli.Command
	var flags, paths []string
	known := commonFlags()
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			paths, i = append(paths, args[i+1:]...), len(args)
		case arg == "--version" || arg == "-v":
			return []string{"--version"}, nil
		case arg == "--help" || arg == "-h":
			flags = append(flags, arg)
		case len(arg) > 1 && arg[0] == '-':
			flag := findFlag(known, arg)
			if flag == nil {
				return nil, unknownFlag(arg, known)
			}
			if flags = append(flags, arg); takesValue(flag) && !strings.Contains(arg, "=") {
				if i++; i == len(args) {
					return nil, fmt.Errorf("%s needs a value", arg)
				}
				flags = append(flags, args[i])
			}
		case command != nil:
			paths = append(paths, arg)
		default:
			if command = program.Command(arg); command == nil {
				return nil, unknownCommand(arg, program)
			}
			known = command.Flags
		}
	}
	if command == nil && len(args) > 0 && !slices.Contains(flags, "--help") && !slices.Contains(flags, "-h") {
		return nil, fmt.Errorf("name a command, such as %q", "annolint lint")
	} else if command == nil {
		return []string{"--help"}, nil
	} else if slices.Contains(flags, "--help") || slices.Contains(flags, "-h") {
		return []string{command.Name, "--help"}, nil
	}
	return slices.Concat([]string{command.Name}, flags, []string{"--"}, paths), nil
}

func unknownFlag(argument string, flags []cli.Flag) error {
	names := []string{"--help", "--version"}
	for _, flag := range flags {
		names = append(names, "--"+flag.Names()[0])
	}
	name, _, _ := strings.Cut(argument, "=")
	return fmt.Errorf("unknown flag %s; %s", name, suggest.Question(suggest.Nearest(name, names)))
}

func unknownCommand(name string, program *cli.App) error {
	var names []string
	for _, command := range program.Commands {
		names = append(names, command.Name)
	}
	return fmt.Errorf("unknown command %q; %s", name, suggest.Question(suggest.Nearest(name, names)))
}
