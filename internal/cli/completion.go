package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func (a *app) completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the completion script for a shell",
		ArgsUsage: "bash|zsh|fish",
		Action:    a.printCompletion,
	}
}

func (a *app) printCompletion(c *cli.Context) error {
	shell := c.Args().First()
	switch shell {
	case "bash":
		return a.print(a.bashCompletion(c.App))
	case "zsh":
		return a.print("autoload -U +X bashcompinit && bashcompinit\n" + a.bashCompletion(c.App))
	case "fish":
		script, err := c.App.ToFishCompletion()
		if err != nil {
			return err
		}
		return a.print(script)
	}
	return fmt.Errorf("completion needs bash, zsh or fish; %s", didYouMean(shell, []string{"bash", "zsh", "fish"}))
}

// bashCompletion offers commands, flags and their values, and leaves paths to the shell.
func (a *app) bashCompletion(program *cli.App) string {
	var ids, commands []string
	for _, rule := range a.rules {
		ids = append(ids, rule.ID)
	}
	var byValue, byFlag strings.Builder
	for _, command := range program.Commands {
		var flags []string
		for _, flag := range command.Flags {
			name := "--" + flag.Names()[0]
			flags = append(flags, name)
			if values, ok := valuesOf(flag, ids); ok {
				fmt.Fprintf(&byValue, "    %s:%s:*) words='%s' ;;\n", command.Name, name, strings.Join(values, " "))
			}
		}
		commands = append(commands, command.Name)
		fmt.Fprintf(&byFlag, "    %s:*:-*) words='%s' ;;\n", command.Name, strings.Join(flags, " "))
	}
	return fmt.Sprintf(`_annolint() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  case "${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD-1]}:$word" in
%s%s    rules:rules:*) words='%s' ;;
    completion:completion:*) words='bash zsh fish' ;;
  esac
  if [ "$COMP_CWORD" = 1 ]; then words='%s'; fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _annolint annolint
`, byValue.String(), byFlag.String(), strings.Join(ids, " "), strings.Join(commands, " "))
}

// valuesOf returns the words that can follow a flag, if they are known.
func valuesOf(flag cli.Flag, ruleIDs []string) ([]string, bool) {
	if fixed, ok := flag.(*choiceFlag); ok {
		return fixed.values, true
	}
	name := flag.Names()[0]
	if name == "select" || name == "ignore" {
		return ruleIDs, true
	}
	return nil, false
}
