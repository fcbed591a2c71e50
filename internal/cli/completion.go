package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/suggest"
)

func (a *app) completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the completion script for a shell",
		ArgsUsage: "bash|zsh|fish",
		Action: func(c *cli.Context) (err error) {
			var script string
			switch shell := c.Args().First(); shell {
			case "bash":
				script = a.bashCompletion(c.App)
			case "zsh":
				script = "autoload -U +X bashcompinit && bashcompinit\n" + a.bashCompletion(c.App)
			case "fish":
				script, err = c.App.ToFishCompletion()
			default:
				err = fmt.Errorf("completion needs bash, zsh or fish; %s", suggest.Question(suggest.Nearest(shell, []string{"bash", "zsh", "fish"})))
			}
			if err == nil {
				_, err = a.stdout.WriteString(script)
			}
			return err
		},
	}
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
			if flags = append(flags, name); name == "--select" || name == "--ignore" {
				fmt.Fprintf(&byValue, "    %s:%s:*) words='%s' ;;\n", command.Name, name, strings.Join(ids, " "))
			} else if fixed, isChoice := flag.(*choiceFlag); isChoice {
				fmt.Fprintf(&byValue, "    %s:%s:*) words='%s' ;;\n", command.Name, name, strings.Join(fixed.values, " "))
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
