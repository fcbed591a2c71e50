package rewrite

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// namer writes class names for one file, and collects the imports that they need.
type namer struct {
	index *schema.Index
	file  *php.File
	// removed holds the text that is going away, whose names do not count as uses.
	removed   []php.Span
	imports   []lint.Import
	unimports []*php.Import
	scopes    map[*php.Scope]*php.Scope
	uses      func() lint.AliasUses
	// inUse holds the aliases that printed names rely on, in lower case.
	inUse map[string]bool
}

func newNamer(index *schema.Index, file *php.File, removed []php.Span) *namer {
	return &namer{index: index, file: file, removed: removed, scopes: map[*php.Scope]*php.Scope{}, inUse: map[string]bool{},
		uses: sync.OnceValue(func() lint.AliasUses { return lint.FindAliasUses(file) })}
}

// scopeOf returns a declaration's scope as it will be, with the imports asked for so far.
func (n *namer) scopeOf(decl *php.Decl) *php.Scope {
	if n.scopes[decl.Scope] == nil {
		copied := *decl.Scope
		copied.Imports = slices.Clone(copied.Imports)
		n.scopes[decl.Scope] = &copied
	}
	return n.scopes[decl.Scope]
}

// resolves reports whether the name gives the class, to PHP and to Doctrine alike.
func (n *namer) resolves(name, class string, decl *php.Decl, spelling php.Spelling) bool {
	scope := n.scopeOf(decl)
	if name == "" || php.IsReserved(name) || !strings.EqualFold(scope.Resolve(name, decl.Span.Start), class) {
		return false
	}
	alias, _ := php.SplitAlias(name)
	// Doctrine looks in the current namespace only for a class that exists, and skips some names there.
	return spelling == php.Attribute || alias == "" || scope.Import(php.ImportClass, alias, decl.Span.Start) != nil ||
		n.index.Class(class) != nil && !schema.IgnoredByDoctrine(name) && !strings.EqualFold(alias, "namespace") && decl.Class() != nil && decl.Class().Kind != php.Trait ||
		scope.Namespace == "" && !schema.IgnoredByDoctrine(name)
}

// known returns a name for the class that needs no new import, or "".
func (n *namer) known(class, written string, decl *php.Decl, spelling php.Spelling) string {
	candidates := []string{written}
	for _, imported := range n.scopeOf(decl).Imports {
		if imported.Kind == php.ImportClass && php.InNamespace(class, imported.Name) {
			candidates = append(candidates, imported.Alias+class[len(imported.Name):])
		}
	}
	for _, name := range append(candidates, php.ShortName(class)) {
		if n.resolves(name, class, decl, spelling) {
			alias, _ := php.SplitAlias(name)
			n.inUse[strings.ToLower(alias)] = true
			return name
		}
	}
	return ""
}

// value names the class of a constant.
func (n *namer) value(value *php.Value, decl *php.Decl, spelling php.Spelling) string {
	if php.IsRelativeClass(value.Class) {
		return value.Class
	} else if name := n.known(value.Class, value.Written, decl, spelling); name != "" && (name == value.Written || !strings.Contains(value.Written, `\`)) {
		// PHP gives ::class the case as written, so a match without case is not enough.
		if value.Kind != php.ClassName || n.scopeOf(decl).Resolve(name, decl.Span.Start) == value.Class {
			return name
		}
	}
	return `\` + value.Class
}

// metadata names an annotation or attribute class, in the manner of the one that it comes from.
func (n *namer) metadata(class string, origin *php.Annotation, decl *php.Decl, spelling php.Spelling) string {
	written := php.ShortName(class)
	if spelling == php.Docblock && n.index.NeedsNoImport(class, decl) {
		if unused := decl.Scope.Import(php.ImportClass, written, decl.Span.Start); unused != nil && !n.uses().Outside(written, decl.Scope, n.removed) {
			n.unimports = append(n.unimports, unused)
		}
		return written
	}
	if origin != nil && !origin.Plain && (strings.Contains(origin.Name, `\`) || !strings.EqualFold(php.ShortName(origin.Class), written)) {
		written = origin.Name[:len(origin.Name)-len(php.ShortName(origin.Name))] + written
	}
	if origin != nil && !origin.Plain && !strings.Contains(origin.Name, `\`) && !strings.EqualFold(origin.Name, written) && strings.EqualFold(php.ShortName(origin.Class), php.ShortName(class)) {
		written = origin.Name // the file's own alias for this class
	}
	if written[0] == '\\' {
		return `\` + class
	} else if name := n.known(class, written, decl, spelling); name != "" {
		return name
	}
	alias, rest := php.SplitAlias(written)
	if len(rest) >= len(class) || !strings.EqualFold(class[len(class)-len(rest):], rest) || strings.EqualFold(written, class) || php.IsReserved(written) {
		return `\` + class
	}
	imported := class[:len(class)-len(rest)]
	for attempt := 0; !n.claim(alias, imported, decl); attempt++ {
		alias = otherAlias(written, spelling, attempt)
	}
	return alias + rest
}

// otherAlias names a second import while the first is still needed: OAAttribute would be clumsy, so OA gives OAT.
func otherAlias(written string, spelling php.Spelling, attempt int) string {
	alias, rest := php.SplitAlias(written)
	switch {
	case spelling == php.Docblock:
		alias += "Annotation"
	case rest != "" && alias == strings.ToUpper(alias):
		alias += "T"
	default:
		alias += "Attribute"
	}
	if attempt > 0 {
		alias += strconv.Itoa(attempt + 1)
	}
	return alias
}

// claim imports a name under an alias, unless anything that stays relies on what the alias means now.
func (n *namer) claim(alias, name string, decl *php.Decl) bool {
	scope := n.scopeOf(decl)
	existing := scope.Import(php.ImportClass, alias, scope.Span.End)
	declares := func(d *php.Decl) bool { return d.IsClassLike() && strings.EqualFold(d.Name, scope.Qualify(alias)) }
	if n.inUse[strings.ToLower(alias)] || slices.ContainsFunc(n.file.Decls, declares) || n.meansOtherwise(alias, name, existing, decl) {
		return false
	}
	if existing != nil {
		existing.Name, existing.Span = name, php.Span{}
	} else {
		scope.Imports = append(scope.Imports, php.Import{Name: name, Alias: alias})
	}
	n.inUse[strings.ToLower(alias)] = true
	n.imports = append(n.imports, lint.Import{Scope: decl.Scope, Name: name, Alias: alias})
	return true
}

func (n *namer) meansOtherwise(alias, name string, existing *php.Import, decl *php.Decl) bool {
	harmless := slices.Clone(n.removed)
	for _, comment := range n.file.Comments {
		for _, a := range comment.Annotations {
			a.Walk(func(a *php.Annotation) {
				// An annotation that relies on an import from elsewhere is content if it gets the same one.
				if first, rest := php.SplitAlias(a.Name); strings.EqualFold(first, alias) && strings.EqualFold(a.Class, name+rest) {
					harmless = append(harmless, a.NameSpan)
				}
			})
		}
		// In a comment, only a tag or a type can rely on a name that is not imported.
		if existing == nil && (!comment.Doc || n.index.Class(decl.Scope.Qualify(alias)) == nil && len(comment.Annotations) == 0) {
			harmless = append(harmless, comment.Span)
		}
	}
	return n.uses().Outside(alias, decl.Scope, harmless) || lint.IsLent(n.index, n.file, alias)
}
