package docscan

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// Some libraries have a reader of their own that needs no use statement.
// swagger-php always knows the alias OA, and Drupal knows its plugin types by their short names.

// throughLibraryAlias resolves a name through an alias that some library's reader always has, or returns "".
func (s *Scanner) throughLibraryAlias(name string) string {
	alias, rest := php.SplitAlias(name)
	if rest == "" {
		return ""
	}
	namespace := s.aliases.Get(alias, func() string { return s.table.Profiles.Imported(alias) })
	if namespace == "" {
		return ""
	}
	return namespace + rest
}

// isForeignAnnotation reports whether the class is an annotation of another library, and so is read with imports.
func (s *Scanner) isForeignAnnotation(class string, framework *profiles.Profile) bool {
	if php.InNamespace(class, framework.Implicit.Code) {
		return false
	}
	signature := s.table.Signature(class)
	return signature != nil && signature.Annotation
}

// discovers reports whether the framework reads the docblock of the class.
func discovers(framework *profiles.Profile, class *php.Decl) bool {
	if class.Kind != php.Class || classdef.DeclaresMetadata(class) {
		return false
	}
	for part := range strings.SplitSeq(class.Scope.Namespace, `\`) {
		if slices.Contains(framework.Implicit.Discovered, part) {
			return true
		}
	}
	return false
}

// NeedsNoImport reports whether its short name gives the annotation class on the declaration, whatever is imported.
func (s *Scanner) NeedsNoImport(class string, decl *php.Decl) bool {
	framework := sources.FrameworkOf(s.table.Files, decl.Scope)
	if framework == nil || !discovers(framework, decl) {
		return false
	}
	return s.pluginType(framework, php.ShortName(class), decl) == class
}

// pluginResolver reads the docblock of a class that a framework discovers.
type pluginResolver struct{ *resolver }

// Annotation implements docblock.Resolver.
func (r pluginResolver) Annotation(name string) docblock.Meaning {
	implicit := r.framework.Implicit
	if name[0] == '\\' || strings.HasPrefix(name, implicit.Code+`\`) {
		return docblock.Meaning{Class: strings.TrimPrefix(name, `\`)}
	}
	if name[0] >= 'a' || r.ignores(name) || strings.Contains(name, `\`) {
		return r.resolver.Annotation(name)
	}
	if class := r.pluginType(r.framework, name, r.class); class != "" {
		return docblock.Meaning{Class: class}
	}
	if meaning := r.resolver.Annotation(name); !meaning.Ignored {
		return meaning
	}
	return docblock.Meaning{Class: implicit.Otherwise + `\` + name}
}

// pluginType looks among the framework's own annotations, and then for the project's one that is nearest the class.
func (s *Scanner) pluginType(framework *profiles.Profile, short string, class *php.Decl) (found string) {
	known := s.plugins.Get(framework, func() map[string]string { return cataloguedPluginTypes(framework) })
	if signature := s.table.Signature(known[short]); signature != nil {
		return signature.Name
	}
	for _, name := range s.table.MetadataNamed(short) {
		signature := s.table.Signature(name)
		if signature == nil || !signature.Annotation || !php.InNamespace(name, framework.Implicit.Code) {
			continue
		}
		if found == "" || commonPrefix(name, class.Name) > commonPrefix(found, class.Name) {
			found = name
		}
	}
	return found
}

// cataloguedPluginTypes maps short names to classes. It leaves out attribute classes,
// which count as annotations only because their prose has the word "@Annotation".
func cataloguedPluginTypes(framework *profiles.Profile) map[string]string {
	byShortName := map[string]string{}
	for pkg := range framework.Packages {
		shelf := catalogue.Of(pkg)
		if shelf == nil {
			continue
		}
		for _, name := range shelf.OnlyAnnotationsIn(framework.Implicit.Code) {
			byShortName[php.ShortName(name)] = name
		}
	}
	return byShortName
}

func commonPrefix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}
