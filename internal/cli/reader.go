package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/bothreader"
	"github.com/annolint/annolint/php"
)

func (a *app) readerCommand() *cli.Command {
	return &cli.Command{
		Name:   "reader",
		Usage:  "print a Doctrine Reader that also returns attributes",
		Action: a.printReader,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "namespace", Value: bothreader.Namespace, Usage: "put the class in `NAMESPACE`"},
		},
	}
}

func (a *app) printReader(c *cli.Context) error {
	namespace := strings.Trim(c.String("namespace"), `\`)
	if !php.IsClassName(namespace) {
		return fmt.Errorf("%q is not a PHP namespace", namespace)
	}
	return a.print(bothreader.Source(namespace))
}
