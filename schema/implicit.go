package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// builtInAlias resolves a name through an alias that some library's reader always has, or returns "".
func (x *Index) builtInAlias(name string) string {
	alias, rest := php.SplitAlias(name)
	if rest == "" {
		return ""
	}
	namespace := x.aliases.Get(alias, func() string {
		for _, profile := range x.Profiles.mentioning("imports = { " + alias + " =") {
			if profile.Imports[alias] != "" {
				return profile.Imports[alias]
			}
		}
		return ""
	})
	if namespace == "" {
		return ""
	}
	return namespace + rest
}

// implicitIn returns the profile of the framework whose code this is, if its reader knows no imports.
func (x *Index) implicitIn(scope *php.Scope) *Profile {
	vendor, _ := php.SplitAlias(scope.Namespace)
	// A skimmed file lends its text only for a moment.
	vendor = strings.Clone(vendor)
	return x.implicit.Get(vendor, func() *Profile {
		for _, profile := range x.Profiles.mentioning("code = '"+vendor+"'", `"`+x.Composer.Name+`" =`) {
			if profile.Implicit != nil && (profile.Implicit.Code == vendor || profile.Packages[x.Composer.Name] != nil) {
				return profile
			}
		}
		return nil
	})
}

// isForeignAnnotation reports whether the class is an annotation of another library, and so is read with imports.
func (x *Index) isForeignAnnotation(class string, framework *Profile) bool {
	if php.InNamespace(class, framework.Implicit.Code) {
		return false
	}
	s := x.Signature(class)
	return s != nil && s.Annotation
}

func (p *Profile) discovers(class *php.Decl) bool {
	return class.Kind == php.Class && !DeclaresMetadata(class) &&
		slices.ContainsFunc(strings.Split(class.Scope.Namespace, `\`), func(part string) bool { return slices.Contains(p.Implicit.Discovered, part) })
}

// NeedsNoImport reports whether the short name gives the annotation class on that declaration, whatever the file imports.
func (x *Index) NeedsNoImport(class string, decl *php.Decl) bool {
	profile := x.implicitIn(decl.Scope)
	return profile != nil && profile.discovers(decl) && x.implicitClass(profile, php.ShortName(class), decl) == class
}

// implicitResolver reads the docblock of a class that a framework discovers.
type implicitResolver struct{ *resolver }

// Annotation implements docblock.Resolver.
func (r implicitResolver) Annotation(name string) docblock.Meaning {
	if name[0] == '\\' || strings.HasPrefix(name, r.implicit.Implicit.Code+`\`) {
		return docblock.Meaning{Class: strings.TrimPrefix(name, `\`)}
	} else if name[0] >= 'a' || r.ignores(name) || strings.Contains(name, `\`) {
		return r.resolver.Annotation(name)
	} else if class := r.index.implicitClass(r.implicit, name, r.class); class != "" {
		return docblock.Meaning{Class: class}
	} else if meaning := r.resolver.Annotation(name); !meaning.Ignored {
		return meaning
	}
	return docblock.Meaning{Class: r.implicit.Implicit.Otherwise + `\` + name}
}

// implicitClass looks among the framework's own annotations, and then for the project's one that is nearest the class.
func (x *Index) implicitClass(profile *Profile, short string, class *php.Decl) (found string) {
	known := x.plugins.Get(profile, func() map[string]string {
		byShortName := map[string]string{}
		for pkg := range profile.Packages {
			if s := shelfOf(pkg); s != nil {
				for _, name := range s.classesIn(profile.Implicit.Code, s.versions, `"annotation":true`) {
					// An attribute class may have "@Annotation" in its prose.
					if !strings.Contains(name, `\Attribute\`) {
						byShortName[php.ShortName(name)] = name
					}
				}
			}
		}
		return byShortName
	})
	if s := x.Signature(known[short]); s != nil {
		return s.Name
	}
	shared := func(name string) (length int) {
		for length < min(len(name), len(class.Name)) && name[length] == class.Name[length] {
			length++
		}
		return length
	}
	for _, name := range x.MetadataNamed(short) {
		if s := x.Signature(name); s != nil && s.Annotation && php.InNamespace(name, profile.Implicit.Code) && (found == "" || shared(name) > shared(found)) {
			found = name
		}
	}
	return found
}
