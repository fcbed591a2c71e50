package docscan

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/tooltags"
	"github.com/annolint/annolint/php"
)

// resolver gives names the meaning that Doctrine's reader gives them in one class.
type resolver struct {
	*Scanner
	scope *php.Scope
	// class is nil outside any.
	class *php.Decl
	// ignoredHere holds the names that the class lists in @IgnoreAnnotation.
	ignoredHere []string
	// isAnnotationClass is true where @Target and its like need no import.
	isAnnotationClass bool
	// framework is set in the code of a framework whose reader knows no imports.
	framework *profiles.Profile
}

var ignored = docblock.Meaning{Ignored: true}

func (s *Scanner) resolverFor(scope *php.Scope, class *php.Decl) *resolver {
	r := &resolver{Scanner: s, scope: scope, class: class, framework: sources.FrameworkOf(s.table.Files, scope)}
	if class == nil {
		return r
	}
	doc := class.File.Text(class.Doc)
	r.isAnnotationClass = strings.Contains(doc, "@Annotation")
	if strings.Contains(doc, "gnoreAnnotation") || strings.Contains(doc, "@ignoreannotation") {
		for _, a := range docblock.Parse(class.File.Source, class.Doc, class, ignoreResolver{}) {
			for _, name := range classdef.MetaValues(a) {
				r.ignoredHere = append(r.ignoredHere, name.Text)
			}
		}
	}
	return r
}

// ignoreResolver knows only @IgnoreAnnotation, as the reader's first pass over a class does.
type ignoreResolver struct{ classdef.MetaResolver }

// Annotation implements docblock.Resolver.
func (ignoreResolver) Annotation(name string) docblock.Meaning {
	const class = classdef.MetaNamespace + `\IgnoreAnnotation`
	if strings.EqualFold(name, "IgnoreAnnotation") || strings.TrimPrefix(name, `\`) == class {
		return docblock.Meaning{Class: class}
	}
	return ignored
}

// lendsPropertiesToMetadata is true for an attribute class, and for a parent or trait of a metadata class.
// An @Enum there is the one that Doctrine knows without an import.
func (r *resolver) lendsPropertiesToMetadata() bool {
	return classdef.DeclaresMetadata(r.class) ||
		slices.ContainsFunc(r.table.Files.Heirs(r.class.Name), classdef.DeclaresMetadata)
}

func (r *resolver) settings() *config.Annotations { return &r.table.Files.Config.Annotations }

func (r *resolver) ignoresName(name string) bool {
	return docblock.IsIgnored(name) || slices.Contains(r.ignoredHere, name) || slices.Contains(r.ignoredNames, name)
}

func (r *resolver) ignores(name string) bool {
	return r.ignoresName(name) || slices.ContainsFunc(r.settings().IgnoredNamespaces, func(namespace string) bool {
		return php.InNamespace(name, strings.Trim(namespace, `\`))
	})
}

// imported resolves a name through a use statement above the class. The import is nil if there is none.
func (r *resolver) imported(name string) (string, *php.Import) {
	alias, rest := php.SplitAlias(name)
	at := r.scope.Span.End
	if r.class != nil {
		at = r.class.Span.Start
	}
	found := r.scope.Import(php.ImportClass, alias, at)
	if found == nil {
		return "", nil
	}
	return found.Name + rest, found
}

// Annotation implements docblock.Resolver.
func (r *resolver) Annotation(name string) docblock.Meaning {
	if name[0] == '\\' && r.framework == nil {
		return r.meaning(name, name[1:], nil)
	}
	class, found := r.imported(name)
	// Doctrine reads @Attribute in an annotation class as its own, also where PHP's is imported.
	if r.isAnnotationClass && found != nil && classdef.IsBuiltin(class) {
		return classdef.MetaResolver{}.Annotation(name)
	}
	if builtIn := r.throughLibraryAlias(name); builtIn != "" && (found == nil || r.overrules(builtIn, class)) {
		return docblock.Meaning{Class: builtIn}
	}
	if found != nil && r.isTagOf(class, name) {
		return ignored
	}
	if found != nil && (r.framework == nil || r.isForeignAnnotation(class, r.framework)) {
		return r.meaning(name, class, nil)
	}
	if r.framework != nil {
		return ignored
	}
	return r.unimported(name)
}

// overrules reports whether a library's own alias wins over an import. To swagger-php, @OA\Get is
// the annotation even in a file that imports its attributes as OA.
func (r *resolver) overrules(builtIn, imported string) bool {
	return !strings.EqualFold(imported, builtIn) && r.table.Profiles.For(imported) == r.table.Profiles.For(builtIn)
}

// unimported tries, in Doctrine's order, the other ways in which a name can have a meaning.
func (r *resolver) unimported(name string) docblock.Meaning {
	for _, namespace := range r.settings().DefaultNamespaces {
		s := r.table.Signature(strings.Trim(namespace, `\`) + `\` + name)
		if s != nil && (s.Annotation || !r.ignores(name)) {
			return docblock.Meaning{Class: s.Name}
		}
	}
	if r.isAnnotationClass && name[0] < 'a' {
		if meta := (classdef.MetaResolver{}).Annotation(name); !meta.Ignored {
			return meta
		}
	}
	if r.ignoresName(name) {
		return ignored
	}
	if meta := (ignoreResolver{}).Annotation(name); !meta.Ignored {
		return meta
	}
	if class := r.throughTool(name); class != "" {
		return docblock.Meaning{Class: class}
	}
	for _, class := range [...]string{r.scope.Qualify(name), name} {
		if r.isMeantBy(class, name) {
			return r.meaning(name, class, nil)
		}
	}
	if meaning, found := r.throughTraitUsers(name); found {
		return meaning
	}
	if name == "Enum" && r.class != nil && r.lendsPropertiesToMetadata() {
		return classdef.MetaResolver{}.Annotation(name)
	}
	if r.ignores(name) {
		return ignored
	}
	// A name with a vendor and a package may be fully qualified, and its class merely out of sight.
	if strings.Count(name, `\`) >= 2 && !r.table.Missing(name) {
		return docblock.Meaning{Class: name}
	}
	return docblock.Meaning{}
}

// isMeantBy reports whether a class exists, and is more than an accident of case such as @user beside a class User.
func (r *resolver) isMeantBy(class, name string) bool {
	s := r.table.Signature(class)
	if s == nil || classdef.IsBuiltin(class) {
		return false
	}
	return s.Annotation || php.ShortName(s.Name) == php.ShortName(name)
}

// throughTraitUsers resolves a name in a trait as Doctrine does: with the imports of the class that uses it.
func (r *resolver) throughTraitUsers(name string) (meaning docblock.Meaning, found bool) {
	for _, user := range r.traitUsers() {
		if class, borrowed := user.imported(name); borrowed != nil {
			return r.meaning(name, class, borrowed), true
		}
		if s := r.table.Signature(user.scope.Qualify(name)); s != nil && s.Annotation {
			alias, _ := php.SplitAlias(name)
			return r.meaning(name, s.Name, &php.Import{Name: user.scope.Qualify(alias), Alias: alias}), true
		}
		if user.ignoresName(name) {
			return ignored, true
		}
	}
	return docblock.Meaning{}, false
}

// meaning decides about a name that resolves to a class, which may or may not exist.
func (r *resolver) meaning(written, class string, borrowed *php.Import) docblock.Meaning {
	if (r.ignores(written) || r.ignores(class)) && !r.countsAlthoughIgnored(written, class) {
		return ignored
	}
	return docblock.Meaning{Class: class, Borrowed: borrowed}
}

// countsAlthoughIgnored follows Doctrine, for which an ignored name still counts if its class is an annotation.
func (r *resolver) countsAlthoughIgnored(written, class string) bool {
	if s := r.table.Signature(class); s != nil {
		return s.Annotation
	}
	// A capital shows that an imported class out of sight is meant, as in @Required.
	return written[0] < 'a' && docblock.IsIgnored(written) && !r.ignores(class) && !r.isAnnotationClass
}

// traitUsers returns a resolver for each class that uses this trait, directly or through another.
func (r *resolver) traitUsers() (users []*resolver) {
	if r.class == nil || r.class.Kind != php.Trait {
		return nil
	}
	seen := map[*php.Decl]bool{}
	for queue := r.table.Files.Heirs(r.class.Name); len(queue) > 0; queue = queue[1:] {
		user := queue[0]
		if seen[user] {
			continue
		}
		seen[user] = true
		users = append(users, r.resolverFor(user.Scope, user))
		if user.Kind == php.Trait {
			queue = append(queue, r.table.Files.Heirs(user.Name)...)
		}
	}
	return users
}

// ConstantClass implements docblock.Resolver.
func (r *resolver) ConstantClass(class, _ string) string {
	if class[0] == '\\' {
		return class[1:]
	}
	if strings.EqualFold(class, "self") {
		return "self"
	}
	// Doctrine tries the name as a global one first, but a global class of an imported name is unheard of.
	if resolved, found := r.imported(class); found != nil {
		return resolved
	}
	for _, namespace := range r.settings().DefaultNamespaces {
		if qualified := strings.Trim(namespace, `\`) + `\` + class; r.table.Class(qualified) != nil {
			return qualified
		}
	}
	if qualified := r.scope.Qualify(class); r.table.Class(qualified) != nil {
		return qualified
	}
	for _, user := range r.traitUsers() {
		if resolved, found := user.imported(class); found != nil {
			return resolved
		}
		if qualified := user.scope.Qualify(class); r.table.Class(qualified) != nil {
			return qualified
		}
	}
	return class
}

// throughTool resolves a name that a tool knows without an import, as PHPBench does @Revs.
func (r *resolver) throughTool(name string) string {
	tool := tooltags.ReaderOf(name, r.class)
	profile := r.table.Profiles.Named(strings.ToLower(tool.Name))
	if profile == nil || profile.WithoutImports != tool.Name || r.table.Signature(profile.Namespace+`\`+name) == nil {
		return ""
	}
	return profile.Namespace + `\` + name
}

// isTagOf reports whether a name is a plain tag of the library whose attribute it happens to import, as @Then is.
func (r *resolver) isTagOf(class, name string) bool {
	profile := r.table.Profiles.For(class)
	return profile != nil && name[0] < 'a' &&
		slices.ContainsFunc(profile.Tags, func(tag profiles.Tag) bool { return tag.Name == name })
}
