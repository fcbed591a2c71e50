// Package composer reads composer.json and composer.lock. It writes nothing.
package composer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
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

// manifest is the part of composer.json that matters here.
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
	manifestErr := readJSON(filepath.Join(root, "composer.json"), &m)
	packages, lockErr := readLock(filepath.Join(root, "composer.lock"))
	if err := errors.Join(manifestErr, lockErr); err != nil {
		return nil, err
	}
	vendor := m.vendorDir(root)
	if len(packages) == 0 {
		// A library keeps no lock file, but Composer records what it installed. That record is optional.
		packages, _ = readLock(filepath.Join(vendor, "composer", "installed.json"))
	}
	project := &Project{
		Root:     root,
		Vendor:   vendor,
		Name:     m.Name,
		Autoload: []Autoload{m.Autoload, m.AutoloadDev},
		Packages: packages,
		requires: map[string]string{},
	}
	// Where both name a package, "require" counts.
	maps.Copy(project.requires, m.RequireDev)
	maps.Copy(project.requires, m.Require)
	project.PHP = project.Requirement("php").Lowest()
	if !project.PHP.Known() {
		project.PHP, _ = semver.Parse(m.Config.Platform.PHP)
	}
	return project, nil
}

func (m *manifest) vendorDir(root string) string {
	dir := m.Config.VendorDir
	switch {
	case dir == "":
		return filepath.Join(root, "vendor")
	case filepath.IsAbs(dir):
		return dir
	}
	return filepath.Join(root, dir)
}

// readJSON passes over a missing file, and over values of an unexpected type: Composer allows many.
func readJSON[T any](path string, target *T) error {
	text, err := textfile.ReadSettings(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	err = json.Unmarshal([]byte(text), target)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:syntax.Offset], "\n")
		return fmt.Errorf("%s:%d: %w", path, line, syntax)
	}
	return nil
}

// Installed returns the locked version of a package, or of the package that replaces it.
func (c *Project) Installed(name string) semver.Version {
	for _, locked := range c.Packages {
		if locked.Name == name {
			return locked.release()
		}
	}
	for _, locked := range c.Packages {
		if locked.replaces(name) {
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
		version := c.Installed(framework)
		if version.Known() {
			return semver.ParseRequirement(fmt.Sprintf("%d.%d.*", version[0], version[1]))
		}
		if c.Requires(framework) {
			return semver.ParseRequirement(c.requires[framework])
		}
	}
	return nil
}

// Requires reports whether composer.json names the package.
func (c *Project) Requires(name string) bool { return c.requires[name] != "" }
