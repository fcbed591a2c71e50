package calls

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/textfile"
)

// dependency is what Composer records of a package.
type dependency struct {
	Name       string            `json:"name"`
	Type       string            `json:"type"`
	Autoload   composer.Autoload `json:"autoload"`
	Require    map[string]string `json:"require"`
	RequireDev map[string]string `json:"require-dev"`
	Suggest    map[string]string `json:"suggest"`
	Conflict   map[string]string `json:"conflict"`
	Replace    map[string]string `json:"replace"`
}

// names returns the package's own name and those that it replaces.
func (d dependency) names() []string {
	return slices.AppendSeq([]string{d.Name}, maps.Keys(d.Replace))
}

// readDependencies returns the packages in the order of their names. Where both of Composer's
// records have one, the record of what is installed counts.
func readDependencies(project *composer.Project) (packages []dependency, unread []error) {
	byName := map[string]dependency{}
	lock := filepath.Join(project.Root, "composer.lock")
	installed := filepath.Join(project.Vendor, "composer", "installed.json")
	for _, path := range []string{lock, installed} {
		recorded, err := readRecord(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			unread = append(unread, fmt.Errorf("%s: %w", path, textfile.Cause(err)))
		}
		for _, d := range recorded {
			byName[d.Name] = d
		}
	}
	delete(byName, "")
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		packages = append(packages, byName[name])
	}
	return packages, unread
}

func readRecord(path string) ([]dependency, error) {
	text, err := textfile.ReadSettings(path)
	if err != nil {
		return nil, err
	}
	var record struct {
		Packages []dependency `json:"packages"`
		Dev      []dependency `json:"packages-dev"`
	}
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		// Composer 1 writes a bare list.
		err = json.Unmarshal([]byte(text), &record.Packages)
	} else {
		err = json.Unmarshal([]byte(text), &record)
	}
	// PHP writes an empty map as []. The decoder passes over such a value and reads the rest.
	if _, isWrongType := errors.AsType[*json.UnmarshalTypeError](err); isWrongType {
		err = nil
	}
	return slices.Concat(record.Packages, record.Dev), err
}

// gateways holds the packages that have a Reader or hand one out. They are listed because a
// package that is only suggested, or required for development, has no record to follow.
var gateways = []string{
	"doctrine/annotations", "doctrine/common", "doctrine/persistence", "doctrine/orm", "doctrine/mongodb-odm",
	"doctrine/phpcr-odm", "doctrine/doctrine-bundle", "doctrine/mongodb-odm-bundle", "doctrine/doctrine-module",
	"doctrine/doctrine-orm-module", "symfony/framework-bundle", "symfony/symfony", "symfony/doctrine-bridge",
	"sensio/framework-extra-bundle", "jms/serializer", "jms/serializer-bundle", "gedmo/doctrine-extensions",
	"laravel-doctrine/orm", "nettrine/annotations", "drupal/core", "typo3/cms-core", "neos/flow",
}

// leadingToReader returns the names of the packages that are gateways or require one at any remove.
func leadingToReader(packages []dependency) map[string]bool {
	leads := map[string]bool{}
	for _, name := range gateways {
		leads[name] = true
	}
	isLeading := func(name string) bool { return leads[name] }
	for known := 0; known < len(leads); {
		known = len(leads)
		for _, d := range packages {
			if !namesAny(d.Require, leads) && !slices.ContainsFunc(d.names(), isLeading) {
				continue
			}
			for _, name := range d.names() {
				leads[name] = true
			}
		}
	}
	return leads
}

func namesAny(links map[string]string, names map[string]bool) bool {
	for name := range links {
		if names[strings.ToLower(name)] {
			return true
		}
	}
	return false
}

func (d dependency) mayUseReader(leads map[string]bool) bool {
	hasNoRecord := len(d.Require)+len(d.RequireDev)+len(d.Suggest)+len(d.Conflict) == 0
	// A bundle can be given the framework's Reader without requiring it.
	if hasNoRecord || leads[d.Name] || d.Type == "symfony-bundle" {
		return true
	}
	return namesAny(d.RequireDev, leads) || namesAny(d.Suggest, leads) || namesAny(d.Conflict, leads)
}
