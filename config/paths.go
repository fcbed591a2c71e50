package config

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Abs resolves a path that the file gives.
func (c *Config) Abs(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(c.Dir, path)
}

// Matches reports whether an absolute path, or a directory above it, matches one of the globs.
func (c *Config) Matches(globs []string, path string) bool {
	if len(globs) == 0 {
		return false
	}
	relative, err := filepath.Rel(c.Dir, path)
	if err != nil {
		return false
	}
	relative = filepath.ToSlash(relative)
	return slices.ContainsFunc(globs, func(glob string) bool {
		// "./src/", "/src" and "src" all mean the same directory.
		glob = strings.Trim(strings.TrimPrefix(glob, "./"), "/")
		return doublestar.MatchUnvalidated(glob, relative) || doublestar.MatchUnvalidated(glob+"/**", relative)
	})
}

// OverridesFor returns the overrides that apply to an absolute path, in the file's order.
func (c *Config) OverridesFor(path string) (matching []Override) {
	for _, override := range c.Overrides {
		if c.Matches(override.Paths, path) {
			matching = append(matching, override)
		}
	}
	return matching
}

// IsSource reports whether a file name has one of the PHP extensions.
func (c *Config) IsSource(name string) bool {
	extension := strings.TrimPrefix(filepath.Ext(name), ".")
	if strings.EqualFold(extension, "php") {
		return true
	}
	return slices.ContainsFunc(c.Extensions, func(configured string) bool {
		return strings.EqualFold(extension, strings.TrimPrefix(configured, "."))
	})
}
