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
	Name, Version string
	// These hold JSON, which is decoded only when asked for.
	autoload, replace, extra string
}

// Autoload returns the package's prefixes.
func (p Package) Autoload() (data Autoload) {
	_ = json.Unmarshal([]byte(p.autoload), &data) // what is of another type stays empty
	return data
}

// replaces reports whether the package holds the named one, at its own version.
func (p Package) replaces(name string) bool {
	if p.Name == "symfony/symfony" && strings.HasPrefix(name, "symfony/") {
		return true
	}
	// A search spares most packages the decoding. It leaves out the vendor, because "/" may be written "\/".
	withoutVendor := name[strings.IndexByte(name, '/')+1:]
	if !strings.Contains(p.replace, withoutVendor) {
		return false
	}
	var replaced object[string]
	if err := json.Unmarshal([]byte(p.replace), &replaced); err != nil {
		return false
	}
	// A polyfill replaces with "*", and its own version then says nothing about the other's.
	return replaced[name] == "self.version"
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
func readLock(path string) (packages []Package, err error) {
	text, err := textfile.ReadSettings(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	s := &skimmer{text: text}
	s.each('{', func(key string) {
		if key != "packages" && key != "packages-dev" {
			s.value()
			return
		}
		s.each('[', func(string) { packages = append(packages, s.lockedPackage()) })
	})
	s.skipBlanks()
	if s.broken || s.pos < len(text) {
		return nil, readJSON(path, &struct{}{}) // the decoder names the line
	}
	return packages, nil
}

func (s *skimmer) lockedPackage() (locked Package) {
	s.each('{', func(key string) {
		value := s.value()
		switch key {
		case "name":
			locked.Name = strings.ReplaceAll(strings.Trim(value, `"`), `\/`, "/")
		case "version":
			locked.Version = strings.Trim(value, `"`)
		case "autoload":
			locked.autoload = value
		case "replace":
			locked.replace = value
		case "extra":
			locked.extra = value
		}
	})
	return locked
}
