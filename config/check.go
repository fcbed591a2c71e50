package config

import (
	"maps"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// check returns the first fault that decoding cannot find. It also takes the leading backslash off class names.
func (c *Config) check() error {
	// The settings for the whole project are checked like those of an override.
	whole := Override{Paths: c.Exclude, Severity: c.Lint.Severity, Spelling: c.Lint.Spelling}
	if err := c.checkSection(whole); err != nil {
		return err
	}
	for _, override := range c.Overrides {
		if len(override.Paths) == 0 {
			return c.Errorf("[[override]]", `an [[override]] needs "paths"`)
		}
		if err := c.checkSection(override); err != nil {
			return err
		}
	}
	for i := range c.Classes {
		class := &c.Classes[i]
		class.Name = strings.TrimPrefix(class.Name, `\`)
		class.Attribute = strings.TrimPrefix(class.Attribute, `\`)
		if class.Name == "" {
			return c.Errorf("[[class]]", `a [[class]] needs "name"`)
		}
	}
	return c.oneOf("fail-on level", c.Lint.FailOn, "", "error", "warning")
}

func (c *Config) checkSection(section Override) error {
	for _, glob := range section.Paths {
		if !doublestar.ValidatePattern(glob) {
			return c.Errorf(glob, "%q is not a valid glob", glob)
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(section.Severity)) {
		if err := c.oneOf("severity", section.Severity[rule], "error", "warning", "off"); err != nil {
			return err
		}
	}
	if err := c.checkDialect(section); err != nil {
		return err
	}
	return c.oneOf("spelling", section.Spelling, "", "attributes", "annotations")
}

func (c *Config) checkDialect(section Override) error {
	dialects := append([]string{"", DoctrineDialect}, dialect.Names...)
	if err := c.oneOf("dialect", section.Dialect, dialects...); err != nil {
		return err
	}
	// Doctrine finds the class of a tag through the imports, so it has no use for a table.
	isDoctrine := section.Dialect == "" || section.Dialect == DoctrineDialect
	if isDoctrine && len(section.Tags) > 0 {
		return c.Errorf("tags", `"tags" needs a "dialect" other than Doctrine's beside it`)
	}
	for _, tag := range slices.Sorted(maps.Keys(section.Tags)) {
		class := section.Tags[tag]
		if !php.IsClassName(class) {
			return c.Errorf(class, "%q is not a class name", class)
		}
	}
	return nil
}

// oneOf rejects a value that is not among the valid ones. A "" among them
// means that the key may be left out, and is never suggested.
func (c *Config) oneOf(what, value string, valid ...string) error {
	if slices.Contains(valid, value) {
		return nil
	}
	choices := slices.DeleteFunc(valid, func(choice string) bool { return choice == "" })
	question := suggest.Question(suggest.Nearest(value, choices))
	return c.Errorf(value, "unknown %s %q; %s", what, value, question)
}
