package testcase

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// configNames are in the order in which PHPUnit looks for them.
var configNames = []string{"phpunit.xml", "phpunit.dist.xml", "phpunit.xml.dist"}

// whereUnmeasured says where a file is, if PHPUnit measures no coverage there when it runs the test. Else it is "".
func whereUnmeasured(table *symbols.Table, path string, test *php.File) string {
	config := configOf(table, test)
	// PHPUnit 9 and 10.0 have the lists under <coverage>.
	source := cmp.Or(config.Get("source"), config.Get("coverage"))
	included := source.Get("include")
	switch {
	case included == nil && discover.InDependency(table.Files.Composer, path):
		return "a dependency's"
	case included == nil:
		return ""
	case lists(included, path) && !lists(source.Get("exclude"), path):
		return ""
	}
	return "outside the source that " + filepath.Base(config.Path) + " gives"
}

// configOf returns the nearest configuration above a test. It is nil if there is none, or if that is broken.
func configOf(table *symbols.Table, test *php.File) *settings.Node {
	root := table.Files.Composer.Root
	for dir := filepath.Dir(test.Path); discover.Within(dir, root); dir = filepath.Dir(dir) {
		for _, name := range configNames {
			if config, exists := table.SettingsAt(filepath.Join(dir, name)); exists {
				return config
			}
		}
		if dir == root {
			break
		}
	}
	return nil
}

// lists reports whether an <include> or <exclude>, which may be nil, holds the file.
func lists(list *settings.Node, path string) bool {
	isFile := func(file *settings.Node) bool { return pathOf(file) == path }
	holds := func(directory *settings.Node) bool {
		name := filepath.Base(path)
		hasPrefix := strings.HasPrefix(name, attributeOf(directory, "prefix"))
		hasSuffix := strings.HasSuffix(name, cmp.Or(attributeOf(directory, "suffix"), ".php"))
		return hasPrefix && hasSuffix && isBelow(path, pathOf(directory), filepath.Dir(directory.Path))
	}
	return slices.ContainsFunc(list.Get("file").Items(), isFile) ||
		slices.ContainsFunc(list.Get("directory").Items(), holds)
}

// isBelow matches only the part after the configuration's directory, whose own name is no glob.
func isBelow(path, glob, base string) bool {
	if discover.Within(path, glob) {
		return true
	}
	relativePath, _ := filepath.Rel(base, path)
	relativeGlob, _ := filepath.Rel(base, glob)
	matches, _ := doublestar.Match(filepath.ToSlash(relativeGlob)+"/**", filepath.ToSlash(relativePath))
	return matches
}

func pathOf(element *settings.Node) string {
	written := strings.TrimSpace(cmp.Or(element.Text, attributeOf(element, "value")))
	if filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	return filepath.Join(filepath.Dir(element.Path), written)
}

func attributeOf(element *settings.Node, name string) string {
	if value := element.Get(name); value != nil {
		return value.Text
	}
	return ""
}
