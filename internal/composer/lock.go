package composer

import (
	"encoding/json"
	"errors"
	"io/fs"
	"strings"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textfile"
)

// Package is one locked dependency.
type Package struct {
	Name, Version     string
	kind, installPath string
	// These hold JSON, which is decoded only when asked for.
	autoload, require, replace, provide, extra, dist string
	isDev                                            bool
}

// Autoload returns the package's prefixes.
func (p Package) Autoload() (data Autoload) {
	_ = json.Unmarshal([]byte(p.autoload), &data) // what is of another type stays empty
	return data
}

// Requires reports whether the package cannot be installed without another.
func (p Package) Requires(name string) bool {
	var required object[string]
	_ = json.Unmarshal([]byte(p.require), &required) // what is of another type stays empty
	return required[name] != ""
}

// selfVersion is the constraint of a package that holds another at its own version.
const selfVersion = "self.version"

// replacement returns the constraint with which the package replaces the named one, or "".
func (p Package) replacement(name string) string {
	if p.Name == "symfony/symfony" && p.replace == "" && strings.HasPrefix(name, "symfony/") {
		return selfVersion
	}
	// A search spares most packages the decoding. It leaves out the vendor, because "/" may be written "\/".
	withoutVendor := name[strings.IndexByte(name, '/')+1:]
	if !strings.Contains(p.replace, withoutVendor) {
		return ""
	}
	var replaced object[string]
	_ = json.Unmarshal([]byte(p.replace), &replaced) // what is of another type stays empty
	return replaced[name]
}

// oldestPHP returns the lowest version that the package requires.
func (p Package) oldestPHP() semver.Version {
	var required struct {
		PHP   string `json:"php"`
		PHP64 string `json:"php-64bit"`
	}
	_ = json.Unmarshal([]byte(p.require), &required) // what is of another type stays empty
	oldest := semver.ParseRequirement(required.PHP).Lowest()
	return semver.Later(oldest, semver.ParseRequirement(required.PHP64).Lowest())
}

// release returns the version, or for a branch the version that it stands for.
func (p Package) release() semver.Version {
	if version, ok := semver.Parse(p.Version); ok {
		return version
	}
	// An alias looks like "dev-main": "3.1.x-dev". Without one the version is unknown.
	var extra struct {
		BranchAlias map[string]string `json:"branch-alias"`
	}
	_ = json.Unmarshal([]byte(p.extra), &extra)
	version, _ := semver.Parse(extra.BranchAlias[p.Version])
	return version
}

// readLock skims a lock file for the few keys that matter. Decoding all of a
// large one would take longer than everything else that a hook does.
func readLock(path string) (packages []Package, exists bool, err error) {
	text, err := textfile.ReadSettings(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	s := &skimmer{text: text}
	s.each('{', func(key string) {
		if key != "packages" && key != "packages-dev" {
			s.value()
			return
		}
		s.each('[', func(string) {
			locked := s.lockedPackage()
			locked.isDev = key == "packages-dev"
			packages = append(packages, locked)
		})
	})
	s.skipBlanks()
	if s.broken || s.pos < len(text) {
		return nil, true, readJSON(path, &struct{}{}) // the decoder names the line
	}
	return packages, true, nil
}

func (s *skimmer) lockedPackage() (locked Package) {
	s.each('{', func(key string) {
		value := s.value()
		switch key {
		case "name":
			locked.Name = unquoted(value)
		case "version":
			locked.Version = strings.Trim(value, `"`)
		case "type":
			locked.kind = unquoted(value)
		case "install-path":
			locked.installPath = unquoted(value)
		case "dist":
			locked.dist = value
		case "autoload":
			locked.autoload = value
		case "require":
			locked.require = value
		case "replace":
			locked.replace = value
		case "provide":
			locked.provide = value
		case "extra":
			locked.extra = value
		}
	})
	return locked
}
