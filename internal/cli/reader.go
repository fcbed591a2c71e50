package cli

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/php"
)

//go:embed reader.php
var readerSource string

const readerNamespace = `App\Metadata`

func (a *app) readerCommand() *cli.Command {
	return &cli.Command{
		Name:   "reader",
		Usage:  "print a Doctrine Reader that also returns attributes",
		Action: a.printReader,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "namespace", Value: readerNamespace, Usage: "put the class in `NAMESPACE`"},
		},
	}
}

func (a *app) printReader(c *cli.Context) error {
	namespace := strings.Trim(c.String("namespace"), `\`)
	if !php.IsClassName(namespace) {
		return fmt.Errorf("%q is not a PHP namespace", namespace)
	}
	return a.print(strings.Replace(readerSource, readerNamespace, namespace, 1))
}
