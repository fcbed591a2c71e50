package services

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// ignoringTag keeps the container from reading a service's attributes.
const ignoringTag = "container.ignore_attributes"

// section is the services that share their defaults: those of one file, or of one environment in it.
type section struct {
	entries    []entry
	parameters map[string]string
	// instanceOf holds the settings for all services of a class, and may be nil.
	instanceOf *settings.Node
	// root is the project's directory.
	root string
	// fault is set for a file that cannot be read.
	fault *settings.Fault
}

// entry defines one service, or with a resource one for each class in a namespace, which is then its id.
type entry struct {
	id   string
	node *settings.Node
	// autoconfigure is the entry's own value or the default. It is nil if neither is set.
	autoconfigure     *settings.Node
	ignoresAttributes bool
	remedy            string
}

// definitionsOf returns the class's services. A later entry replaces an earlier one with the same id.
// Any of all the sections may hold the parameter that names a class.
func (s section) definitionsOf(class *php.Decl, all []section) (definitions []Definition) {
	if s.fault != nil {
		return []Definition{{Doubt: s.fault.Message, Path: s.fault.Path, Line: s.fault.Line}}
	}
	// The container adds the tags of a class's attributes to this entry, which its subclasses share.
	if shared := s.instanceOf.Get(class.Name); shared != nil {
		const doubt = `this "_instanceof" would pass them on to other services`
		definitions = append(definitions, Definition{Doubt: doubt, Path: shared.Path, Line: shared.Line})
	}
	byID := map[string]Definition{}
	for _, e := range s.entries {
		if e.node.Get("resource") != nil {
			if definition, isLoaded := s.fromResource(e, class); isLoaded {
				byID[class.Name] = definition
			}
			continue
		}
		delete(byID, e.id)
		isAbstract, _ := settings.Truth(e.node.Get("abstract"))
		if !isAbstract && names(cmp.Or(textOf(e.node.Get("class")), e.id), class, all) {
			byID[e.id] = e.definition(e.id)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(byID)) {
		definitions = append(definitions, byID[id])
	}
	return definitions
}

// names reports whether a name is the class, or a parameter that holds it.
func names(name string, class *php.Decl, all []section) bool {
	isClass := func(name string) bool { return strings.EqualFold(strings.TrimPrefix(name, `\`), class.Name) }
	if !strings.HasPrefix(name, "%") {
		return isClass(name)
	}
	return slices.ContainsFunc(all, func(s section) bool { return isClass(s.parameters[strings.Trim(name, "%")]) })
}

func (s section) fromResource(e entry, class *php.Decl) (definition Definition, isLoaded bool) {
	if !strings.HasPrefix(class.Name, e.id) {
		return Definition{}, false
	}
	definition = e.definition(class.Name)
	isCovered, isKnown := s.covers(e.node.Get("resource"), class.File.Path)
	if !isKnown {
		definition.Doubt = "it is not known which files this resource loads"
		return definition, true
	}
	// A class that an exclusion with an unknown parameter may hit is at worst no service.
	isExcluded := slices.ContainsFunc(e.node.Get("exclude").Items(), func(pattern *settings.Node) bool {
		isCovered, _ := s.covers(pattern, class.File.Path)
		return isCovered
	})
	return definition, isCovered && !isExcluded
}

// covers reports whether a pattern matches the file, or a directory above it.
func (s section) covers(pattern *settings.Node, path string) (isCovered, isKnown bool) {
	dir, text, isKnown := locate(pattern, s.root)
	if !isKnown {
		return false, false
	}
	base, rest := splitPattern(dir, text)
	if rest == "." || rest == ".." {
		base, rest = filepath.Join(base, rest), "*"
	}
	name, err := filepath.Rel(base, path)
	if err != nil || !filepath.IsLocal(name) {
		return false, true
	}
	for ; name != "."; name = filepath.Dir(name) {
		if isMatch, _ := doublestar.Match(rest, filepath.ToSlash(name)); isMatch {
			return true, true
		}
	}
	return false, true
}

func (e entry) definition(id string) Definition {
	isOn, isKnown := settings.Truth(e.autoconfigure)
	d := Definition{ID: id, IsAutoconfigured: isOn, Remedy: e.remedy, Path: e.node.Path, Line: e.node.Line}
	switch {
	case !isKnown || e.node.Kind == settings.Unknown:
		d.Doubt = "this definition is not understood"
	case e.ignoresAttributes:
		d.IsAutoconfigured = false
		d.Remedy = `remove the tag "` + ignoringTag + `" from that definition`
	}
	return d
}
