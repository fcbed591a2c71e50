// Command annolint lints Doctrine-style annotations and PHP attributes, and migrates between them.
package main

import (
	"github.com/annolint/annolint"
	"github.com/annolint/annolint/rules"
)

func main() { annolint.Main(rules.All()...) }
