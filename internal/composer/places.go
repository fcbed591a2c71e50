package composer

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
)

// place is where a package is, if that is not simply its directory in vendor/.
type place struct {
	installed string
	// source is set for a package of a path repository that lies in the project, and so is the project's own code.
	// The installed directory is then the same, a link or a copy.
	source string
}

// DirOf returns the directory that holds a package's code, if it is installed.
func (c *Project) DirOf(name string) string {
	found := c.places[name]
	switch {
	case found.source != "":
		return found.source
	case found.installed != "":
		return found.installed
	}
	return filepath.Join(c.Vendor, name)
}

// SourceOf returns the path in the project that an installed path is a link to or a copy of, or else the path itself.
func (c *Project) SourceOf(path string) string {
	for _, found := range c.places {
		if found.source == "" || !strings.HasPrefix(path, found.installed) {
			continue
		}
		if rest, isInside := below(found.installed, path); isInside {
			return filepath.Join(found.source, rest)
		}
	}
	return path
}

// HasPackagesOutsideVendor reports whether any package's code is in another place.
func (c *Project) HasPackagesOutsideVendor() bool { return len(c.places) > 0 }

// locatePackages trusts Composer's record of what it installed, and without one works out what its plugins would do.
func (c *Project) locatePackages(plugins *installers) {
	c.places = map[string]place{}
	for _, p := range c.withInstalledElsewhere() {
		usual := filepath.Join(c.Vendor, p.Name)
		found := place{installed: usual}
		if p.installPath != "" {
			found.installed = c.recordedDir(p.installPath)
		} else if chosen := plugins.placeOf(p); chosen != "" && !isDir(usual) {
			found.installed = resolved(c.Root, chosen)
		}
		found.source = c.ownSourceOf(p, found.installed)
		if found != (place{installed: usual}) {
			c.places[p.Name] = found
			c.Elsewhere = append(c.Elsewhere, c.dependencyDirs(p, found)...)
		}
	}
	slices.Sort(c.Elsewhere)
	c.Elsewhere = slices.Compact(c.Elsewhere)
}

// withInstalledElsewhere returns the locked packages, with the record of each that is installed outside vendor/.
func (c *Project) withInstalledElsewhere() []Package {
	path := filepath.Join(c.Vendor, "composer", "installed.json")
	// The record is as large as the lock file. A search spares most projects the second skim.
	if text, _ := textfile.Read(path); !namesOtherPlace(text) {
		return c.Packages
	}
	installed, _, _ := readLock(path)
	isRecorded := map[string]bool{}
	for _, p := range installed {
		isRecorded[p.Name] = true
	}
	others := slices.DeleteFunc(slices.Clone(c.Packages), func(p Package) bool { return isRecorded[p.Name] })
	return append(installed, others...)
}

// namesOtherPlace reports whether installed.json has a path that may lead out of vendor/, seen from vendor/composer.
func namesOtherPlace(text string) bool {
	for {
		_, rest, isFound := strings.Cut(text, `-path"`)
		if !isFound {
			return false
		}
		s := &skimmer{text: rest}
		s.expect(':')
		path := unquoted(s.value())
		if filepath.IsAbs(path) || strings.HasPrefix(path, "../..") {
			return true
		}
		text = rest
	}
}

// recordedDir resolves an "install-path". Composer counts it from the real directory, so a linked vendor/ matters.
func (c *Project) recordedDir(installPath string) string {
	records := filepath.Join(c.Vendor, "composer")
	dir := resolved(records, installPath)
	if isDir(dir) {
		return dir
	}
	if rest, isInside := below(realPath(c.Root), resolved(realPath(records), installPath)); isInside {
		return filepath.Join(c.Root, rest)
	}
	return dir
}

// ownSourceOf returns the directory in the project that a path repository takes a package from, or "".
func (c *Project) ownSourceOf(p Package, installed string) string {
	if !strings.Contains(p.dist, `"path"`) || unquoted(memberOf(p.dist, "type")) != "path" {
		return ""
	}
	source := installed
	if url := unquoted(memberOf(p.dist, "url")); url != "" {
		source = resolved(c.Root, url)
	}
	_, isInProject := below(c.Root, source)
	_, isInVendor := below(c.Vendor, source)
	if !isInProject || isInVendor || !isDir(source) {
		return ""
	}
	return source
}

// keptByUsers names the directory inside a package of some type in which a site has its own code.
var keptByUsers = map[string]string{"wordpress-core": "wp-content", "drupal-core": "sites"}

// dependencyDirs returns the directories outside vendor/ that Composer's next update of a package replaces.
func (c *Project) dependencyDirs(p Package, found place) (dirs []string) {
	_, isInVendor := below(c.Vendor, found.installed)
	_, holdsProject := below(found.installed, c.Root)
	isSource := found.source != "" && realPath(found.installed) == realPath(found.source)
	if isInVendor || holdsProject || isSource {
		return nil
	}
	kept := keptByUsers[p.kind]
	if kept == "" || !isDir(filepath.Join(found.installed, kept)) {
		return []string{found.installed}
	}
	entries, _ := os.ReadDir(found.installed)
	for _, entry := range entries {
		if entry.IsDir() && entry.Name() != kept {
			dirs = append(dirs, filepath.Join(found.installed, entry.Name()))
		}
	}
	return dirs
}

func resolved(base, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(base, path)
}

// below returns a path as seen from a directory, and whether it is that directory or lies in it.
func below(dir, path string) (rest string, isInside bool) {
	rest, err := filepath.Rel(dir, path)
	return rest, err == nil && filepath.IsLocal(rest)
}

func realPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	return path
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
