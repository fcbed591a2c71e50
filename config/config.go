// Package config reads annolint.toml. It writes nothing.
package config

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

// FileName is the name that Find looks for.
const FileName = "annolint.toml"

// Version is a major, minor and patch number. The zero value means unknown.
type Version = semver.Version

// Config is the content of annolint.toml. Its paths and globs are relative to Dir.
type Config struct {
	Paths       []string           `toml:"paths"`
	Exclude     []string           `toml:"exclude"`
	Extensions  []string           `toml:"extensions"`
	PHP         Version            `toml:"php"`
	ClassPaths  []string           `toml:"class-paths"`
	Profiles    []string           `toml:"profiles"`
	Versions    map[string]Version `toml:"versions"`
	Annotations Annotations        `toml:"annotations"`
	Lint        Lint               `toml:"lint"`
	Classes     []Class            `toml:"class"`
	Overrides   []Override         `toml:"override"`

	// Dir is the absolute directory of the file, or the working directory without one.
	Dir  string `toml:"-"`
	file tomlfile.File
}

// Annotations mirrors how a project sets up Doctrine's reader.
type Annotations struct {
	IgnoredNames      []string `toml:"ignored-names"`
	IgnoredNamespaces []string `toml:"ignored-namespaces"`
	DefaultNamespaces []string `toml:"default-namespaces"`
}

// Lint is the [lint] table.
type Lint struct {
	Select          []string          `toml:"select"`
	Enable          []string          `toml:"enable"`
	Ignore          []string          `toml:"ignore"`
	Severity        map[string]string `toml:"severity"`
	FailOn          string            `toml:"fail-on"`
	Baseline        string            `toml:"baseline"`
	Spelling        string            `toml:"spelling"`
	RequiredImports map[string]string `toml:"required-imports"`
	Plugins         []string          `toml:"plugins"`
	// Options holds the options of plugin rules, by rule id.
	Options  map[string]map[string]Option `toml:"options"`
	Policies []Policy                     `toml:"policy"`
}

// Class corrects or supplies the definition of an annotation class.
type Class struct {
	Name string `toml:"name"`
	// Repeatable is nil where the class's own definition decides.
	Repeatable *bool `toml:"repeatable"`
	// Attribute names the class that replaces this one in attributes.
	Attribute string   `toml:"attribute"`
	Targets   []string `toml:"targets"`
	// Parameters are written as in PHP: "int $level = 1".
	Parameters []string `toml:"parameters"`
}

// Override changes the settings for some paths.
type Override struct {
	Paths    []string          `toml:"paths"`
	Ignore   []string          `toml:"ignore"`
	Severity map[string]string `toml:"severity"`
	Spelling string            `toml:"spelling"`
	Dialect  string            `toml:"dialect"`
	// Tags maps the dialect's tags to attribute classes.
	Tags map[string]string `toml:"tags"`
}

// DoctrineDialect is the dialect of a file unless an override names another.
const DoctrineDialect = "doctrine"

// Find loads the nearest annolint.toml at or above an absolute directory, or else the defaults.
func Find(dir string) (*Config, error) {
	for at := dir; ; at = filepath.Dir(at) {
		if path := filepath.Join(at, FileName); exists(path) {
			return Load(path)
		} else if at == filepath.Dir(at) {
			return &Config{Dir: dir}, nil
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Load reads and checks one configuration file.
func Load(path string) (*Config, error) {
	text, err := textfile.ReadSettings(path)
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	c := &Config{Dir: dir, file: tomlfile.File{Path: path, Text: text}}
	if err := tomlfile.Decode(c.file, c); err != nil {
		return nil, err
	}
	return c, c.check()
}

// Path returns the file that was read, or "".
func (c *Config) Path() string { return c.file.Path }

// Errorf returns an error at the line of the file that holds the text.
func (c *Config) Errorf(text, format string, args ...any) error {
	return c.file.Errorf(text, format, args...)
}

// Place returns the file's name and the line that holds the text.
func (c *Config) Place(text string) string { return filepath.Base(c.file.Place(text)) }

// Abs resolves a path that the file gives.
func (c *Config) Abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(c.Dir, path)
}

func (c *Config) check() error {
	whole := Override{Paths: c.Exclude, Severity: c.Lint.Severity, Spelling: c.Lint.Spelling}
	for i, section := range append([]Override{whole}, c.Overrides...) {
		if i > 0 && len(section.Paths) == 0 {
			return c.Errorf("[[override]]", `an [[override]] needs "paths"`)
		}
		for _, glob := range section.Paths {
			if !doublestar.ValidatePattern(glob) {
				return c.Errorf(glob, "%q is not a valid glob", glob)
			}
		}
		for _, severity := range section.Severity {
			if err := c.oneOf("severity", severity, "error", "warning", "off"); err != nil {
				return err
			}
		}
		if err := c.oneOf("dialect", section.Dialect, append([]string{"", DoctrineDialect}, dialect.Names...)...); err != nil {
			return err
		} else if len(section.Tags) > 0 && (section.Dialect == "" || section.Dialect == DoctrineDialect) {
			return c.Errorf("tags", `"tags" needs a "dialect" other than Doctrine's beside it`)
		}
		for _, class := range section.Tags {
			if !php.IsClassName(class) {
				return c.Errorf(class, "%q is not a class name", class)
			}
		}
		if err := c.oneOf("spelling", section.Spelling, "", "attributes", "annotations"); err != nil {
			return err
		}
	}
	for i := range c.Classes {
		class := &c.Classes[i]
		class.Name, class.Attribute = strings.TrimPrefix(class.Name, `\`), strings.TrimPrefix(class.Attribute, `\`)
		if class.Name == "" {
			return c.Errorf("[[class]]", `a [[class]] needs "name"`)
		}
	}
	return c.oneOf("fail-on level", c.Lint.FailOn, "", "error", "warning")
}

func (c *Config) oneOf(what, value string, valid ...string) error {
	if slices.Contains(valid, value) {
		return nil
	}
	return c.Errorf(value, "unknown %s %q; %s", what, value, suggest.Question(suggest.Nearest(value, slices.DeleteFunc(valid, func(v string) bool { return v == "" }))))
}

// Matches reports whether an absolute path, or a directory above it, matches one of the globs.
func (c *Config) Matches(globs []string, path string) bool {
	if len(globs) == 0 {
		return false
	}
	relative, err := filepath.Rel(c.Dir, path)
	if err != nil {
		return false
	}
	relative = filepath.ToSlash(relative)
	return slices.ContainsFunc(globs, func(glob string) bool {
		glob = strings.Trim(strings.TrimPrefix(glob, "./"), "/")
		return doublestar.MatchUnvalidated(glob, relative) || doublestar.MatchUnvalidated(glob+"/**", relative)
	})
}

// OverridesFor returns the overrides that apply to an absolute path, in the file's order.
func (c *Config) OverridesFor(path string) (matching []Override) {
	for _, override := range c.Overrides {
		if c.Matches(override.Paths, path) {
			matching = append(matching, override)
		}
	}
	return matching
}

// IsSource reports whether a file name has one of the PHP extensions.
func (c *Config) IsSource(name string) bool {
	extension := strings.TrimPrefix(filepath.Ext(name), ".")
	return strings.EqualFold(extension, "php") || slices.ContainsFunc(c.Extensions, func(configured string) bool {
		return strings.EqualFold(extension, strings.TrimPrefix(configured, "."))
	})
}
