package docscan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// DialectOf returns the dialect of a file, which is "" for Doctrine's, and the classes that its tags stand for.
func DialectOf(settings *config.Config, path string) (name string, tags map[string]string) {
	for _, override := range settings.OverridesFor(path) {
		if override.Dialect != "" {
			name = strings.TrimPrefix(override.Dialect, config.DoctrineDialect)
			tags = override.Tags
		}
	}
	return name, tags
}

// dialectScanner gives the tags of one file their classes.
type dialectScanner struct {
	table   *symbols.Table
	facts   *profiles.Dialects
	dialect string
	// mapped holds the classes that the configuration gives to tags.
	mapped map[string]string
	// imports holds each class's @AddNS.
	imports map[*php.Decl][]*php.Import
}

func newDialectScanner(table *symbols.Table, name string, mapped map[string]string) *dialectScanner {
	return &dialectScanner{
		table:   table,
		facts:   profiles.DialectFacts(),
		dialect: name,
		mapped:  mapped,
		imports: map[*php.Decl][]*php.Import{},
	}
}

func (s *dialectScanner) scan(file *php.File) {
	for i := range file.Comments {
		comment := &file.Comments[i]
		// mindplay alone reads comments that reflection does not give.
		if hasReadDocblock(comment.Owner) || s.dialect == dialect.Mindplay {
			s.scanComment(file, comment)
		}
	}
}

func hasReadDocblock(decl *php.Decl) bool {
	if decl == nil {
		return false
	}
	return decl.IsClassLike() || decl.IsProperty() || decl.Kind == php.Method || decl.Kind == php.Function
}

func (s *dialectScanner) scanComment(file *php.File, comment *php.Comment) {
	decl := comment.Owner
	tags := dialect.Parse(s.dialect, file.Source, comment.Span, s.skips)
	if s.dialect == dialect.Bulton {
		s.collectImports(decl, tags)
	}
	for _, tag := range tags {
		tag.Decl = decl
		if tag.Class == "" {
			s.resolve(tag, comment)
		}
		switch {
		case hasReadDocblock(decl):
			decl.Annotations = append(decl.Annotations, tag.Annotation)
		case s.table.Class(tag.Class) != nil:
			tag.Dormant = php.InPlainComment
		default:
			continue
		}
		comment.Annotations = append(comment.Annotations, tag.Annotation)
	}
}

// skips passes over documentation, unless the configuration maps it to a class.
func (s *dialectScanner) skips(name string) bool {
	if s.mapped[name] != "" {
		return false
	}
	if slices.Contains(s.table.Files.Config.Annotations.IgnoredNames, name) {
		return true
	}
	return isDocumentation(name) && !s.isImported(name) && !s.hasMindplayClass(name)
}

// isDocumentation knows Doctrine's list, and the families of tags with a hyphen, such as @psalm-return.
func isDocumentation(name string) bool {
	stem, _, hasHyphen := strings.Cut(name, "-")
	families := []string{"psalm", "phpstan", "phan", "property", "template", "used"}
	return docblock.IsIgnored(name) || stem == "type" || hasHyphen && slices.Contains(families, stem)
}

func (s *dialectScanner) resolve(tag dialect.Tag, comment *php.Comment) {
	name := strings.TrimPrefix(tag.Name, `\`)
	tag.Class = strings.TrimPrefix(s.mapped[name], `\`)
	switch {
	case s.dialect == dialect.Bulton:
		s.resolveBulton(tag)
	case tag.Class != "":
	case s.dialect == dialect.Mindplay:
		s.resolveMindplay(tag, comment.Scope)
	case tag.Builds:
		tag.Class = name
	case s.dialect == dialect.ItsMieger && (strings.Contains(name, `\`) || s.table.Class(name) != nil):
		tag.Class = name
	default:
		tag.Leave = `it names no class; map it to an attribute under "tags" in its [[override]]`
	}
	if signature := s.table.Signature(tag.Class); signature != nil {
		tag.Class = cmp.Or(signature.Rules.Attribute, tag.Class)
	}
	// PHP wants the unnamed arguments first.
	slices.SortStableFunc(tag.Args, func(a, b php.Argument) int { return min(len(a.Name), 1) - min(len(b.Name), 1) })
	if signature := s.table.Signature(tag.Class); signature != nil && tag.Err == nil {
		s.fitArguments(tag, signature)
	}
}

// fitArguments passes the values as the class takes them.
func (s *dialectScanner) fitArguments(tag dialect.Tag, signature *symbols.Signature) {
	parameters := signature.Parameters
	switch {
	case signature.Is(s.facts.Bulton.BuiltByReader):
		tag.Leave = `its class is built from the library's reader; ` +
			`map it to an attribute under "tags" in its [[override]]`
	case s.dialect == dialect.Minime && len(tag.Args) == 1 && tag.Args[0].Value.Span.Empty():
		// A bare tag is true, which an attribute says by being there, unless it has a parameter for it.
		if len(parameters) == 0 || !parameters[0].Required && !parameters[0].Takes("bool") {
			tag.Args = nil
		}
	case s.dialect == dialect.ItsMieger && takesAllInOneArray(parameters, tag.Args):
		tag.Args = []php.Argument{{Value: argumentsAsArray(tag)}}
		tag.Leave = ""
	}
}

func takesAllInOneArray(parameters []classdef.Parameter, args []php.Argument) bool {
	if len(parameters) != 1 || parameters[0].Type != "array" {
		return false
	}
	isOneArrayAlready := len(args) == 1 && args[0].Value.Kind == php.Array
	return parameters[0].Name == "parameters" || !isOneArrayAlready
}

func argumentsAsArray(tag dialect.Tag) *php.Value {
	all := &php.Value{Kind: php.Array, Span: tag.Span}
	for _, arg := range tag.Args {
		item := php.Item{Value: arg.Value}
		if arg.Name != "" {
			item.Key = php.NewString(arg.Name)
		}
		all.Items = append(all.Items, item)
	}
	return all
}
