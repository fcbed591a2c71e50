package symfony

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// CommonSection returns a block of an extension's settings that every environment loads, or nil.
// It prefers one that has the key.
func (a *App) CommonSection(extension, key string) *settings.Node {
	loadedBy := map[nodePlace]map[*environment]bool{}
	for _, env := range a.environments {
		for _, block := range env.blocks[extension] {
			if loadedBy[placeOf(block)] == nil {
				loadedBy[placeOf(block)] = map[*environment]bool{}
			}
			loadedBy[placeOf(block)][env] = true
		}
	}
	var common []*settings.Node
	for _, block := range a.environments[0].blocks[extension] {
		if block.Is(settings.Map) && len(loadedBy[placeOf(block)]) == len(a.environments) {
			common = append(common, block)
		}
	}
	if len(common) == 0 {
		return nil
	}
	return common[max(slices.IndexFunc(common, func(block *settings.Node) bool { return block.Get(key) != nil }), 0)]
}

// NewFileFor returns the path of a file for an extension that every environment would load, or "" if that is not known.
func (a *App) NewFileFor(extension string) string {
	packages := filepath.Join(a.ConfigDir, "packages")
	loadsPackages := func(env *environment) bool {
		return slices.ContainsFunc(env.files, func(path string) bool {
			return filepath.Dir(path) == packages && filepath.Ext(path) == ".yaml"
		})
	}
	path := filepath.Join(packages, extension+".yaml")
	for _, env := range a.environments {
		if !loadsPackages(env) {
			return ""
		}
	}
	if exists(path) {
		return ""
	}
	return path
}

// Maps returns each map that any environment has at a key such as "framework.validation", once.
func (a *App) Maps(key string) (found []*settings.Node) {
	extension, pattern, _ := strings.Cut(key, ".")
	isKnown := map[nodePlace]bool{}
	for _, env := range a.environments {
		for _, block := range env.blocks[extension] {
			for _, node := range block.Find(pattern) {
				if node.Is(settings.Map) && !isKnown[placeOf(node)] {
					isKnown[placeOf(node)] = true
					found = append(found, node)
				}
			}
		}
	}
	return found
}

// Registers reports whether the application has the bundle of an extension.
func (a *App) Registers(extension string) bool {
	return slices.ContainsFunc(a.bundleClasses, func(class string) bool {
		return snakeCase(strings.TrimSuffix(php.ShortName(class), "Bundle")) == extension
	})
}
