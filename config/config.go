// Package config reads annolint.toml. It writes nothing.
package config

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/internal/tomlfile"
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
	Verify      Verify             `toml:"verify"`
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

// Verify is the [verify] table. Its paths start at the project's root, where the script runs.
type Verify struct {
	Autoload      string `toml:"autoload" json:"autoload,omitempty"`
	Kernel        string `toml:"kernel" json:"kernel,omitempty"`
	Environment   string `toml:"environment" json:"environment,omitempty"`
	Bootstrap     string `toml:"bootstrap" json:"bootstrap,omitempty"`
	PHPUnit       string `toml:"phpunit" json:"phpunit,omitempty"`
	TestBootstrap string `toml:"test-bootstrap" json:"test-bootstrap,omitempty"`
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
	at := dir
	for {
		path := filepath.Join(at, FileName)
		if exists(path) {
			return Load(path)
		}
		parent := filepath.Dir(at)
		if parent == at {
			return &Config{Dir: dir}, nil
		}
		at = parent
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
		return nil, cmp.Or(firstFault(c.file), err)
	}
	return c, c.check()
}

// firstFault decodes ever more lines of a file, and returns the first error, or nil.
// Given the whole file, the decoder visits the keys of a table in random order.
func firstFault(file tomlfile.File) error {
	part := tomlfile.File{Path: file.Path}
	for line := range strings.Lines(file.Text) {
		part.Text += line
		// The part may end in the middle of a value.
		if _, err := toml.Decode(part.Text, new(map[string]any)); err != nil {
			continue
		}
		if err := tomlfile.Decode(part, new(Config)); err != nil {
			return err
		}
	}
	return nil
}

// Path returns the file that was read, or "".
func (c *Config) Path() string { return c.file.Path }

// Errorf returns an error at the line of the file that holds the text.
func (c *Config) Errorf(text, format string, args ...any) error {
	return c.file.Errorf(text, format, args...)
}

// Place returns the file's name and the line that holds the text.
func (c *Config) Place(text string) string { return filepath.Base(c.file.Place(text)) }
