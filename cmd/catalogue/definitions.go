package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// library reads one package's classes. Most files are the same in many releases, so it parses each once.
type library struct {
	pkg     string
	profile *profiles.Profile
	repo    repository
	byBlob  map[string][]*classdef.Class
}

// classesAt returns the classes of a release by their names in lower case. Of two with one name, the first counts.
func (l *library) classesAt(tag string) (map[string]*classdef.Class, error) {
	ids, err := l.repo.blobs(tag)
	if err != nil {
		return nil, err
	}
	isKnown := func(id string) bool { return l.byBlob[id] != nil }
	files, err := l.repo.parse(slices.DeleteFunc(slices.Clone(ids), isKnown))
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		l.byBlob[file.Path] = l.classesIn(file)
	}
	all := map[string]*classdef.Class{}
	for _, id := range ids {
		for _, class := range l.byBlob[id] {
			key := strings.ToLower(class.Name)
			all[key] = cmp.Or(all[key], class)
		}
	}
	return all, nil
}

func (l *library) classesIn(file *php.File) []*classdef.Class {
	classes := []*classdef.Class{}
	for _, decl := range file.Decls {
		if decl.IsClassLike() && !strings.Contains(decl.Name, `\Tests\`) && l.profile.PackageOf(decl.Name) == l.pkg {
			classes = append(classes, trimmed(classdef.Extract(decl), l.profile))
		}
	}
	return classes
}

// inFull picks metadata classes, the classes that the profile names, and what those build on.
// It adds their subclasses, such as Symfony's abstract Compound, from which a project may derive its own metadata.
func inFull(all map[string]*classdef.Class, profile *profiles.Profile) map[string]*classdef.Class {
	kept := map[string]*classdef.Class{}
	var keep func(name string)
	keep = func(name string) {
		key := strings.ToLower(name)
		class := all[key]
		if class == nil || kept[key] != nil {
			return
		}
		kept[key] = class
		for _, base := range slices.Concat([]string{class.Parent}, class.Traits, class.Interfaces) {
			keep(base)
		}
	}
	for _, class := range all {
		if class.Annotation || class.Attribute {
			keep(class.Name)
		}
	}
	for _, name := range profile.NamedClasses() {
		keep(name)
	}
	for count := 0; count != len(kept); {
		count = len(kept)
		for _, class := range all {
			if kept[strings.ToLower(class.Parent)] != nil {
				keep(class.Name)
			}
		}
	}
	return kept
}

// trimmed drops what nothing asks about, so that fewer versions differ.
func trimmed(class *classdef.Class, profile *profiles.Profile) *classdef.Class {
	class.Decl = nil
	asked := profile.AskedFacts()
	maps.DeleteFunc(class.Facts, func(name, _ string) bool { return !slices.Contains(asked, name) })
	maps.DeleteFunc(class.Constants, func(name, _ string) bool {
		return strings.HasSuffix(name, "_ERROR") || name == "ERROR_NAMES"
	})
	// Doctrine fills the properties itself only in a class without constructor parameters.
	if len(class.Parameters) > 0 {
		for i := range class.Properties {
			property := &class.Properties[i]
			property.DocType = ""
			property.Enum = ""
			property.Required = false
		}
	}
	return class
}
