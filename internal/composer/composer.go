// Package composer reads composer.json and composer.lock. It writes nothing.
package composer

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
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
	// Elsewhere holds the absolute directories of the dependencies that are not in Vendor, sorted.
	Elsewhere []string
	// Name is the project's own package name.
	Name string
	// PHP is the oldest version that composer.json requires, or else its platform's.
	PHP semver.Version
	// Autoload covers the project's own code, tests included.
	Autoload []Autoload
	// Packages holds the locked packages; it is empty without a lock file.
	Packages []Package
	manifest Manifest
	hasLock  bool
	// places holds, by name, the packages that are not simply in Vendor.
	places map[string]place
	// isLockLocal is true where the lock file is on this machine only.
	isLockLocal bool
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

// Load reads the Composer files in an absolute directory.
func Load(root string) (*Project, error) {
	var m manifestJSON
	manifestPath := filepath.Join(root, "composer.json")
	manifestErr := readJSON(manifestPath, &m)
	packages, hasLock, lockErr := m.lockIn(root)
	if err := errors.Join(manifestErr, lockErr); err != nil {
		return nil, err
	}
	vendor := m.vendorDir(root)
	if len(packages) == 0 {
		// A library keeps no lock file, but Composer records what it installed. That record is optional.
		packages, _, _ = readLock(filepath.Join(vendor, "composer", "installed.json"))
	}
	project := &Project{
		Root:     root,
		Vendor:   vendor,
		Name:     m.Name,
		Autoload: []Autoload{m.Autoload, m.AutoloadDev},
		Packages: packages,
		manifest: m.manifest(manifestPath),
		hasLock:  hasLock,
	}
	project.PHP = cmp.Or(project.Requirement("php").Lowest(), project.manifest.platformPHP)
	project.locatePackages(&m.Extra)
	return project, nil
}

func (m *manifestJSON) vendorDir(root string) string {
	return resolved(root, cmp.Or(m.Config.VendorDir, "vendor"))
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

// Manifest returns what the project's composer.json says.
func (c *Project) Manifest() *Manifest { return &c.manifest }

// LockedPHP returns the oldest PHP that an application can be installed on.
// It reads what every package requires, so a caller should keep the answer.
func (c *Project) LockedPHP() semver.Version {
	oldest := semver.Later(c.PHP, c.manifest.platformPHP)
	for _, locked := range c.Packages {
		if !locked.isDev {
			oldest = semver.Later(oldest, locked.oldestPHP())
		}
	}
	return oldest
}

// Installed returns the locked version of a package, or the version at which the project or a package replaces it.
func (c *Project) Installed(name string) semver.Version {
	version, _ := c.find(name)
	return version
}

// Holds reports whether the package is locked or replaced, even at a version that is not known.
func (c *Project) Holds(name string) bool {
	_, found := c.find(name)
	return found
}

// RunsWith reports whether the package is locked for production, and not only for development.
func (c *Project) RunsWith(name string) bool {
	return slices.ContainsFunc(c.Packages, func(locked Package) bool { return locked.Name == name && !locked.isDev })
}

func (c *Project) find(name string) (version semver.Version, found bool) {
	if i := slices.IndexFunc(c.Packages, func(locked Package) bool { return locked.Name == name }); i >= 0 {
		return c.Packages[i].release(), true
	}
	if version, ok := replacedAt(c.manifest.replaces[name], c.manifest.release); ok {
		return version, true
	}
	for _, locked := range c.Packages {
		if version, ok := replacedAt(locked.replacement(name), locked.release); ok {
			return version, true
		}
	}
	return semver.Version{}, false
}

// replacedAt reads an entry of "replace". A polyfill replaces with "*", which says nothing about the other package.
func replacedAt(constraint string, own func() semver.Version) (version semver.Version, ok bool) {
	if constraint == selfVersion {
		return own(), true
	}
	version = semver.ParseRequirement(constraint).Lowest()
	return version, version.Known()
}

// Requirement returns what composer.json requires of a package. A Symfony
// component that it does not name is taken to match the framework.
func (c *Project) Requirement(name string) semver.Requirement {
	if c.Requires(name) || !strings.HasPrefix(name, "symfony/") {
		return semver.ParseRequirement(c.manifest.requires[name])
	}
	for _, framework := range frameworks {
		version := c.Installed(framework)
		if version.Known() {
			return semver.ParseRequirement(fmt.Sprintf("%d.%d.*", version[0], version[1]))
		}
		if c.Requires(framework) {
			return semver.ParseRequirement(c.manifest.requires[framework])
		}
	}
	return nil
}

// Requires reports whether composer.json names the package.
func (c *Project) Requires(name string) bool { return c.manifest.Requires(name) }
