// Package composer reads composer.json and composer.lock. It writes nothing.
package composer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textfile"
)

// Project is what a project's composer.json and composer.lock say. Both may be absent.
type Project struct {
	// Root and Vendor are absolute directories.
	Root, Vendor string
	// Name is the project's own package name.
	Name string
	// PHP is the oldest version that the project runs on.
	PHP semver.Version
	// Autoload covers the project's own code, tests included.
	Autoload []Autoload
	// Packages holds the locked packages; it is empty without a lock file.
	Packages []Package
	requires map[string]string
}

// Autoload maps namespace prefixes to directories, relative to the package.
type Autoload struct {
	PSR4     object[paths] `json:"psr-4"`
	PSR0     object[paths] `json:"psr-0"`
	Classmap []string      `json:"classmap"`
	Files    []string      `json:"files"`
}

// object accepts the [] that PHP writes for an empty map.
type object[T any] map[string]T

func (o *object[T]) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		return nil
	}
	return json.Unmarshal(data, (*map[string]T)(o))
}

// paths is one directory or a list of them.
type paths []string

func (p *paths) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		*p = paths{""}
		return json.Unmarshal(data, &(*p)[0])
	}
	return json.Unmarshal(data, (*[]string)(p))
}

type manifest struct {
	Name        string            `json:"name"`
	Require     map[string]string `json:"require"`
	RequireDev  map[string]string `json:"require-dev"`
	Autoload    Autoload          `json:"autoload"`
	AutoloadDev Autoload          `json:"autoload-dev"`
	Config      struct {
		VendorDir string `json:"vendor-dir"`
		Platform  struct {
			PHP string `json:"php"`
		} `json:"platform"`
	} `json:"config"`
}

// Load reads the Composer files in an absolute directory.
func Load(root string) (*Project, error) {
	var m manifest
	packages, err := readLock(filepath.Join(root, "composer.lock"))
	if err := errors.Join(readJSON(filepath.Join(root, "composer.json"), &m), err); err != nil {
		return nil, err
	}
	composer := &Project{Root: root, Vendor: filepath.Join(root, "vendor"), Name: m.Name,
		Autoload: []Autoload{m.Autoload, m.AutoloadDev}, requires: map[string]string{}}
	if dir := m.Config.VendorDir; filepath.IsAbs(dir) {
		composer.Vendor = dir
	} else if dir != "" {
		composer.Vendor = filepath.Join(root, dir)
	}
	if composer.Packages = packages; len(packages) == 0 {
		// A library keeps no lock file, but Composer records what it installed. That record is optional.
		composer.Packages, _ = readLock(filepath.Join(composer.Vendor, "composer", "installed.json"))
	}
	maps.Copy(composer.requires, m.RequireDev)
	maps.Copy(composer.requires, m.Require)
	if composer.PHP = composer.Requirement("php").Lowest(); !composer.PHP.Known() {
		composer.PHP, _ = semver.Parse(m.Config.Platform.PHP)
	}
	return composer, nil
}

// readJSON passes over a missing file, and over values of an unexpected type: Composer allows many.
func readJSON[T any](path string, target *T) error {
	text, err := textfile.ReadSettings(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), target)); ok {
		return fmt.Errorf("%s:%d: %w", path, 1+strings.Count(text[:syntax.Offset], "\n"), syntax)
	}
	return nil
}

// Installed returns the locked version of a package, or of the package that replaces it.
func (c *Project) Installed(name string) semver.Version {
	if place := slices.IndexFunc(c.Packages, func(locked Package) bool { return locked.Name == name }); place >= 0 {
		return c.Packages[place].release()
	}
	for _, locked := range c.Packages {
		if locked.Name == "symfony/symfony" && strings.HasPrefix(name, "symfony/") || locked.replaces(name) {
			return locked.release()
		}
	}
	return semver.Version{}
}

// Requirement returns what composer.json requires of a package. A Symfony
// component that it does not name is taken to match the framework.
func (c *Project) Requirement(name string) semver.Requirement {
	if c.Requires(name) || !strings.HasPrefix(name, "symfony/") {
		return semver.ParseRequirement(c.requires[name])
	}
	for _, framework := range []string{"symfony/symfony", "symfony/framework-bundle", "symfony/http-kernel"} {
		if version := c.Installed(framework); version.Known() {
			return semver.ParseRequirement(fmt.Sprintf("%d.%d.*", version[0], version[1]))
		} else if c.Requires(framework) {
			return semver.ParseRequirement(c.requires[framework])
		}
	}
	return nil
}

// Requires reports whether composer.json names the package.
func (c *Project) Requires(name string) bool { return c.requires[name] != "" }
