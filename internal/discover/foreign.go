package discover

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/textfile"
)

// isForeign finds the directories that hold none of the project's code. A name alone does not tell:
// src/Entity/vendor is code. The vendors are those of the Composer projects around the path.
func (f *Finder) isForeign(path string, vendors []string) bool {
	if path == f.Vendor || slices.Contains(f.Elsewhere, path) || slices.Contains(vendors, path) {
		return true
	}
	parent := filepath.Dir(path)
	switch filepath.Base(path) {
	case ".git":
		return true
	case "node_modules":
		return exists(parent, "package.json") || !f.isAutoloaded(path, parent)
	case "cache":
		return filepath.Base(parent) == "var" && (holdsCache(path) || !f.isAutoloaded(path, filepath.Dir(parent)))
	}
	return false
}

// holdsCache recognises the cache of a Symfony application that lies among the sources, as one for tests does.
func holdsCache(dir string) bool {
	return existsAny(dir, "dev", "prod", "test", "CACHEDIR.TAG")
}

// isInstalled recognises a directory that Composer filled, wherever its composer.json is.
func isInstalled(dir string) bool {
	if !exists(dir, "autoload.php") || !exists(dir, "composer") {
		return false
	}
	// Drupal's own code has these two names as well.
	records := filepath.Join(dir, "composer")
	return filepath.Base(dir) == "vendor" ||
		existsAny(records, "autoload_real.php", "autoload_psr4.php", "ClassLoader.php", "installed.json")
}

// isAutoloaded reports whether a composer.json around the path loads classes from there. The owner is the directory
// that the path serves. If that is a package's top, the path is its tool's even where the whole package is autoloaded.
func (f *Finder) isAutoloaded(path, owner string) bool {
	if exists(owner, "composer.json") {
		return slices.ContainsFunc(f.sourceDirs(owner), func(dir string) bool { return Within(dir, path) })
	}
	return f.inSourceDir(path)
}

func (f *Finder) inSourceDir(path string) bool {
	holdsPath := func(dir string) bool { return Within(path, dir) }
	for dir := filepath.Dir(path); Within(dir, f.Root); dir = filepath.Dir(dir) {
		if slices.ContainsFunc(f.sourceDirs(dir), holdsPath) {
			return true
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return false
}

// manifest is what a composer.json says about directories.
type manifest struct {
	Autoload    composer.Autoload `json:"autoload"`
	AutoloadDev composer.Autoload `json:"autoload-dev"`
	Config      struct {
		VendorDir string `json:"vendor-dir"`
	} `json:"config"`
}

// readManifest decodes a composer.json only if it has the word, since a monorepo has hundreds.
// One that is missing or broken says nothing: it may be a test's fixture.
func readManifest(dir, word string) (m manifest) {
	text, _ := textfile.ReadSettings(filepath.Join(dir, "composer.json"))
	if strings.Contains(text, word) {
		_ = json.Unmarshal([]byte(text), &m)
	}
	return m
}

// sourceDirs returns the places that the composer.json in a directory loads classes from.
func (f *Finder) sourceDirs(dir string) []string {
	return f.sources.Get(dir, func() (dirs []string) {
		m := readManifest(dir, "autoload")
		for _, autoload := range []composer.Autoload{m.Autoload, m.AutoloadDev} {
			dirs = append(dirs, autoload.Classmap...)
			for _, paths := range autoload.PSR4 {
				dirs = append(dirs, paths...)
			}
			for _, paths := range autoload.PSR0 {
				dirs = append(dirs, paths...)
			}
		}
		for i, relative := range dirs {
			dirs[i] = filepath.Join(dir, relative)
		}
		return dirs
	})
}

// withVendorOf adds the directories of the dependencies of a directory that has Composer's files.
func (f *Finder) withVendorOf(dir string, vendors []string) []string {
	if dir == f.Root {
		return vendors // that one is f.Vendor
	}
	vendor := pathIn(dir, cmp.Or(readManifest(dir, "vendor-dir").Config.VendorDir, "vendor"))
	vendors = append(slices.Clip(vendors), vendor)
	// The packages of a monorepo have no records to read. A fault is reported if the project has files in the run.
	if exists(dir, "composer.lock") || exists(vendor, "composer") {
		if records, err := composer.Load(dir); err == nil {
			vendors = append(vendors, records.Elsewhere...)
		}
	}
	return vendors
}

// vendorsAbove returns the vendor directories of the inner projects between the root and the path.
func (f *Finder) vendorsAbove(path string) []string {
	dir := filepath.Dir(path)
	if dir == path || dir == f.Root || !Within(dir, f.Root) {
		return nil
	}
	above := f.vendorsAbove(dir)
	return f.vendors.Get(dir, func() []string {
		if existsAny(dir, "composer.json", "composer.lock") {
			return f.withVendorOf(dir, above)
		}
		return above
	})
}

func existsAny(dir string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return exists(dir, name) })
}
