package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// definitions keeps metadata classes, the classes that the profile names, and what those build on.
func definitions(files []*php.File, profile *profiles.Profile, pkg string, partial bool) map[string]*classdef.Class {
	all := classesOf(files, profile, pkg)
	kept := map[string]*classdef.Class{}
	var keep func(name string)
	keep = func(name string) {
		key := strings.ToLower(name)
		class := all[key]
		if class == nil || kept[key] != nil {
			return
		}
		kept[key] = trimmed(class, profile)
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
	if partial {
		return kept
	}
	// The names of the other classes let lint tell that a class does not exist.
	for key, class := range all {
		if kept[key] == nil {
			kept[key] = &classdef.Class{Name: class.Name, Outline: true}
		}
	}
	return kept
}

// classesOf returns the package's classes by their names in lower case. Of two with one name, the first counts.
func classesOf(files []*php.File, profile *profiles.Profile, pkg string) map[string]*classdef.Class {
	all := map[string]*classdef.Class{}
	for _, file := range files {
		for _, decl := range file.Decls {
			if !decl.IsClassLike() || strings.Contains(decl.Name, `\Tests\`) {
				continue
			}
			key := strings.ToLower(decl.Name)
			if all[key] == nil && profile.PackageOf(decl.Name) == pkg {
				all[key] = classdef.Extract(decl)
			}
		}
	}
	return all
}

// trimmed drops what nothing asks about, so that fewer versions differ.
func trimmed(class *classdef.Class, profile *profiles.Profile) *classdef.Class {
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
