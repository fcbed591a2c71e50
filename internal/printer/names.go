package printer

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// File prints into one file. It names the classes, and collects the imports that those names need.
type File struct {
	project *project.Project
	source  *php.File
	step    string
	// removed holds the text that is going away, whose names do not count as uses.
	removed   []php.Span
	uses      func() textedit.AliasUses
	imports   []textedit.Import
	unimports []*php.Import
	// scopes holds a copy of each scope with the imports asked for so far.
	scopes map[*php.Scope]*php.Scope
	// relied holds the aliases that printed names rely on, in lower case.
	relied map[string]bool
}

// NewFile starts to print into a file from which some text is going away.
func NewFile(p *project.Project, source *php.File, removed []php.Span) *File {
	return &File{
		project: p,
		source:  source,
		step:    IndentStep(source),
		removed: removed,
		uses:    sync.OnceValue(func() textedit.AliasUses { return textedit.FindAliasUses(source) }),
		scopes:  map[*php.Scope]*php.Scope{},
		relied:  map[string]bool{},
	}
}

func (f *File) scopeOf(decl *php.Decl) *php.Scope {
	if f.scopes[decl.Scope] == nil {
		copied := *decl.Scope
		copied.Imports = slices.Clone(copied.Imports)
		f.scopes[decl.Scope] = &copied
	}
	return f.scopes[decl.Scope]
}

// resolves reports whether the name gives the class, to PHP and to Doctrine alike.
func (f *File) resolves(name, class string, decl *php.Decl, spelling php.Spelling) bool {
	scope := f.scopeOf(decl)
	if name == "" || !strings.EqualFold(scope.Resolve(name, decl.Span.Start), class) || php.IsReserved(name) {
		return false
	}
	alias, _ := php.SplitAlias(name)
	switch {
	case spelling == php.Attribute, alias == "", scope.Import(php.ImportClass, alias, decl.Span.Start) != nil:
		return true
	case docblock.IsIgnored(name):
		return false
	case scope.Namespace == "":
		return true
	}
	// Doctrine looks in the namespace only for a class that exists. In a trait it takes that of the user.
	owner := decl.Class()
	isInOwnNamespace := owner != nil && owner.Kind != php.Trait
	return isInOwnNamespace && !strings.EqualFold(alias, "namespace") && f.project.Symbols().Class(class) != nil
}

// known returns a name for the class that needs no new import, or "". It prefers the one as written.
func (f *File) known(class, written string, decl *php.Decl, spelling php.Spelling) string {
	candidates := []string{written}
	for _, imported := range f.scopeOf(decl).Imports {
		if imported.Kind == php.ImportClass && php.InNamespace(class, imported.Name) {
			candidates = append(candidates, imported.Alias+class[len(imported.Name):])
		}
	}
	for _, name := range append(candidates, php.ShortName(class)) {
		if f.resolves(name, class, decl, spelling) {
			alias, _ := php.SplitAlias(name)
			f.relied[strings.ToLower(alias)] = true
			return name
		}
	}
	return ""
}

// classOf names the class of a constant. It adds no import.
func (f *File) classOf(value *php.Value, decl *php.Decl, spelling php.Spelling) string {
	if php.IsRelativeClass(value.Class) {
		return value.Class
	}
	qualified := `\` + value.Class
	name := f.known(value.Class, value.Written, decl, spelling)
	switch {
	case name == "":
		return qualified
	case name != value.Written && strings.Contains(value.Written, `\`):
		return qualified // the author wrote it out
	case value.Kind == php.ClassName && f.scopeOf(decl).Resolve(name, decl.Span.Start) != value.Class:
		return qualified // PHP gives ::class the case as written, so a match without case is not enough
	}
	return name
}

// Name names an annotation or attribute class in the manner of its origin, which may be nil.
// It asks for an import if that is needed.
func (f *File) Name(class string, origin *php.Annotation, decl *php.Decl, spelling php.Spelling) string {
	if spelling == php.Docblock && f.project.Docblocks().NeedsNoImport(class, decl) {
		f.dropImportIfUnused(php.ShortName(class), decl)
		return php.ShortName(class)
	}
	written := inMannerOf(origin, class)
	if written[0] == '\\' {
		return `\` + class
	}
	if name := f.known(class, written, decl, spelling); name != "" {
		return name
	}
	alias, rest := php.SplitAlias(written)
	kept := len(class) - len(rest)
	canImport := kept > 0 && strings.EqualFold(class[kept:], rest)
	if !canImport || strings.EqualFold(written, class) || php.IsReserved(written) {
		return `\` + class
	}
	// The old name of a class that has two is better than an alias for the new one.
	if !f.isFree(alias, class[:kept], decl) && f.isOtherNameOf(written, class, decl) {
		return written
	}
	for attempt := 0; !f.isFree(alias, class[:kept], decl); attempt++ {
		alias = otherAlias(written, spelling, attempt)
	}
	f.addImport(alias, class[:kept], decl)
	return alias + rest
}

func (f *File) isOtherNameOf(written, class string, decl *php.Decl) bool {
	table := f.project.Symbols()
	old := f.scopeOf(decl).Resolve(written, decl.Span.Start)
	s := table.Signature(old)
	_, isRemoved := table.Removed(old)
	return s != nil && strings.EqualFold(s.Name, class) && !isRemoved
}

func (f *File) dropImportIfUnused(alias string, decl *php.Decl) {
	imported := decl.Scope.Import(php.ImportClass, alias, decl.Span.Start)
	if imported != nil && !f.uses().Outside(alias, decl.Scope, f.removed) {
		f.unimports = append(f.unimports, imported)
	}
}

// inMannerOf writes a class as its origin is written: ORM\Table gives ORM\Index, and an alias stays.
func inMannerOf(origin *php.Annotation, class string) string {
	short := php.ShortName(class)
	if origin == nil || origin.Plain {
		return short
	}
	if prefix := strings.TrimSuffix(origin.Name, php.ShortName(origin.Name)); prefix != "" {
		return prefix + short
	}
	isAliasOfClass := !strings.EqualFold(origin.Name, short) && strings.EqualFold(php.ShortName(origin.Class), short)
	if isAliasOfClass {
		return origin.Name
	}
	return short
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

func (f *File) addImport(alias, name string, decl *php.Decl) {
	scope := f.scopeOf(decl)
	if existing := scope.Import(php.ImportClass, alias, scope.Span.End); existing != nil {
		existing.Name = name
		existing.Span = php.Span{} // the new one stands above all declarations
	} else {
		scope.Imports = append(scope.Imports, php.Import{Name: name, Alias: alias})
	}
	f.relied[strings.ToLower(alias)] = true
	f.imports = append(f.imports, textedit.Import{Scope: decl.Scope, Name: name, Alias: alias})
}

// isFree reports whether an alias can be given to a name: nothing that stays relies on what it means now.
func (f *File) isFree(alias, name string, decl *php.Decl) bool {
	declaresAlias := func(class *php.Decl) bool { return strings.EqualFold(class.Name, decl.Scope.Qualify(alias)) }
	if f.relied[strings.ToLower(alias)] || slices.ContainsFunc(f.source.Classes, declaresAlias) {
		return false
	}
	if f.uses().Outside(alias, decl.Scope, f.harmlessUses(alias, name, decl)) {
		return false
	}
	return !textedit.IsLent(f.project.Symbols(), f.source, alias)
}

// harmlessUses returns the places where the alias may stand without being hurt by the new import.
func (f *File) harmlessUses(alias, name string, decl *php.Decl) []php.Span {
	scope := f.scopeOf(decl)
	isImported := scope.Import(php.ImportClass, alias, scope.Span.End) != nil
	namesNeighbour := sync.OnceValue(func() bool { return f.project.Symbols().Class(scope.Qualify(alias)) != nil })
	harmless := slices.Clone(f.removed)
	for _, comment := range f.source.Comments {
		for _, top := range comment.Annotations {
			top.Walk(func(a *php.Annotation) {
				// An annotation that relies on an import from elsewhere is content if it gets the same one.
				first, rest := php.SplitAlias(a.Name)
				if strings.EqualFold(first, alias) && strings.EqualFold(a.Class, name+rest) {
					harmless = append(harmless, a.NameSpan)
				}
			})
		}
		// Nothing reads a plain comment. In a docblock, only a tag or a type can rely on a name that is not imported.
		if !comment.Doc || !isImported && len(comment.Annotations) == 0 && !namesNeighbour() {
			harmless = append(harmless, comment.Span)
		}
	}
	return harmless
}
