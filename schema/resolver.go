package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// resolver gives names the meaning that Doctrine's reader gives them in one class.
type resolver struct {
	index *Index
	scope *php.Scope
	// class is nil outside any.
	class   *php.Decl
	ignored []string
	// isAnnotationClass is true where @Target and its like need no import.
	isAnnotationClass bool
	// implicit is set in the code of a framework whose reader knows no imports.
	implicit *Profile
}

func (x *Index) resolverFor(scope *php.Scope, class *php.Decl) *resolver {
	r := &resolver{index: x, scope: scope, class: class, implicit: x.implicitIn(scope)}
	if class == nil {
		return r
	}
	doc := class.File.Text(class.Doc)
	r.isAnnotationClass = strings.Contains(doc, "@Annotation")
	if strings.Contains(doc, "gnoreAnnotation") || strings.Contains(doc, "@ignoreannotation") {
		for _, a := range docblock.Parse(class.File.Source, class.Doc, class, ignoreResolver{}) {
			for _, name := range argument(a, "") {
				r.ignored = append(r.ignored, name.Text)
			}
		}
	}
	return r
}

// ignoreResolver knows only @IgnoreAnnotation, as the reader's first pass over a class does.
type ignoreResolver struct{ metaResolver }

func (ignoreResolver) Annotation(name string) docblock.Meaning {
	if strings.EqualFold(name, "IgnoreAnnotation") || strings.TrimPrefix(name, `\`) == MetaNamespace+`\IgnoreAnnotation` {
		return docblock.Meaning{Class: MetaNamespace + `\IgnoreAnnotation`}
	}
	return docblock.Meaning{Ignored: true}
}

func (r *resolver) ignoresName(name string) bool {
	// Symfony's FrameworkBundle adds "required" to the reader's list.
	return IgnoredByDoctrine(name) || name == "required" || slices.Contains(r.ignored, name) ||
		slices.Contains(r.index.Config.Annotations.IgnoredNames, name)
}

func (r *resolver) ignores(name string) bool {
	return r.ignoresName(name) || slices.ContainsFunc(r.index.Config.Annotations.IgnoredNamespaces, func(namespace string) bool {
		return php.InNamespace(name, strings.Trim(namespace, `\`))
	})
}

func (r *resolver) imported(name string) (string, *php.Import) {
	alias, rest := php.SplitAlias(name)
	at := r.scope.Span.End
	if r.class != nil {
		at = r.class.Span.Start
	}
	if found := r.scope.Import(php.ImportClass, alias, at); found != nil {
		return found.Name + rest, found
	}
	return "", nil
}

// Annotation implements docblock.Resolver.
func (r *resolver) Annotation(name string) docblock.Meaning {
	if name[0] == '\\' && r.implicit == nil {
		return r.meaning(name, name[1:], nil)
	}
	class, found := r.imported(name)
	if builtIn := r.index.builtInAlias(name); builtIn != "" && (found == nil || !strings.EqualFold(class, builtIn) && r.index.ProfileOf(class) == r.index.ProfileOf(builtIn)) {
		return docblock.Meaning{Class: builtIn}
	} else if found != nil && (r.implicit == nil || r.index.isForeignAnnotation(class, r.implicit)) {
		return r.meaning(name, class, nil)
	} else if r.implicit != nil {
		return docblock.Meaning{Ignored: true}
	}
	for _, namespace := range r.index.Config.Annotations.DefaultNamespaces {
		if s := r.index.Signature(strings.Trim(namespace, `\`) + `\` + name); s != nil && (s.Annotation || !r.ignores(name)) {
			return docblock.Meaning{Class: s.Name}
		}
	}
	if r.isAnnotationClass && name[0] < 'a' {
		if meta := (metaResolver{}).Annotation(name); !meta.Ignored {
			return meta
		}
	}
	if r.ignoresName(name) {
		return docblock.Meaning{Ignored: true}
	} else if meta := (ignoreResolver{}).Annotation(name); !meta.Ignored {
		return meta
	}
	return r.unimported(name)
}

func (r *resolver) unimported(name string) docblock.Meaning {
	for _, class := range [...]string{r.scope.Qualify(name), name} {
		if s := r.index.Signature(class); s != nil && !IsBuiltin(class) && (s.Annotation || php.ShortName(s.Name) == php.ShortName(name)) {
			return r.meaning(name, class, nil)
		}
	}
	for _, user := range r.traitUsers() {
		if class, found := user.imported(name); found != nil {
			return r.meaning(name, class, found)
		} else if s := r.index.Signature(user.scope.Qualify(name)); s != nil && s.Annotation {
			alias, _ := php.SplitAlias(name)
			return r.meaning(name, s.Name, &php.Import{Name: user.scope.Qualify(alias), Alias: alias})
		} else if user.ignoresName(name) {
			return docblock.Meaning{Ignored: true}
		}
	}
	if r.ignores(name) {
		return docblock.Meaning{Ignored: true}
	}
	// A name with a vendor and a package may be fully qualified, and its class merely out of sight.
	if strings.Count(name, `\`) >= 2 && !r.index.Missing(name) {
		return docblock.Meaning{Class: name}
	}
	return docblock.Meaning{}
}

// meaning decides about a name that resolves to a class, which may or may not exist.
func (r *resolver) meaning(written, class string, borrowed *php.Import) docblock.Meaning {
	if r.ignores(written) || r.ignores(class) {
		// A capital shows that an imported class out of sight is meant, as in @Required.
		s := r.index.Signature(class)
		if s != nil && !s.Annotation || s == nil && (r.ignores(class) || !IgnoredByDoctrine(written) || written[0] >= 'a' || r.isAnnotationClass) {
			return docblock.Meaning{Ignored: true}
		}
	}
	return docblock.Meaning{Class: class, Borrowed: borrowed}
}

// traitUsers returns a resolver for each class that uses this trait, directly or through another.
func (r *resolver) traitUsers() (users []*resolver) {
	if r.class == nil || r.class.Kind != php.Trait {
		return nil
	}
	seen := map[*php.Decl]bool{}
	for queue := r.index.Heirs(r.class.Name); len(queue) > 0; queue = queue[1:] {
		if user := queue[0]; !seen[user] {
			seen[user] = true
			users = append(users, r.index.resolverFor(user.Scope, user))
			if user.Kind == php.Trait {
				queue = append(queue, r.index.Heirs(user.Name)...)
			}
		}
	}
	return users
}

// ConstantClass implements docblock.Resolver.
func (r *resolver) ConstantClass(class, constant string) string {
	if class[0] == '\\' {
		return class[1:]
	} else if strings.EqualFold(class, "self") {
		return "self"
	}
	// Doctrine tries the name as a global one first, but a global class of an imported name is unheard of.
	if resolved, found := r.imported(class); found != nil {
		return resolved
	}
	for _, namespace := range r.index.Config.Annotations.DefaultNamespaces {
		if qualified := strings.Trim(namespace, `\`) + `\` + class; r.index.Class(qualified) != nil {
			return qualified
		}
	}
	if qualified := r.scope.Qualify(class); r.index.Class(qualified) != nil {
		return qualified
	}
	for _, user := range r.traitUsers() {
		if resolved, found := user.imported(class); found != nil {
			return resolved
		} else if qualified := user.scope.Qualify(class); r.index.Class(qualified) != nil {
			return qualified
		}
	}
	return class
}

// Parses reports whether Doctrine's parser would accept the annotation with other arguments, given with their parentheses.
func (x *Index) Parses(a *php.Annotation, arguments string) bool {
	text := "/** @" + a.Name + arguments + " */"
	found := docblock.Parse(text, php.Span{End: len(text)}, a.Decl, x.resolverFor(a.Decl.Scope, a.Decl.Class()))
	return len(found) == 1 && found[0].Err == nil
}
