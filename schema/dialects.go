package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/php"
)

// DialectOf returns the dialect of a file, which is "" for Doctrine's, and the classes that its tags stand for.
func (x *Index) DialectOf(path string) (name string, tags map[string]string) {
	for _, override := range x.Config.OverridesFor(path) {
		if override.Dialect != "" {
			name, tags = strings.TrimPrefix(override.Dialect, config.DoctrineDialect), override.Tags
		}
	}
	return name, tags
}

// dialectReader gives the tags of one file their classes.
type dialectReader struct {
	index   *Index
	dialect string
	tags    map[string]string
	// imports holds each class's @AddNS.
	imports map[*php.Decl][]*php.Import
}

func (r *dialectReader) read(file *php.File) {
	for i := range file.Comments {
		comment := &file.Comments[i]
		decl := comment.Owner
		isRead := decl != nil && (decl.IsClassLike() || decl.IsProperty() || decl.Kind == php.Method || decl.Kind == php.Function)
		if !isRead && r.dialect != dialect.Mindplay {
			continue
		}
		tags := dialect.Parse(r.dialect, file.Source, comment.Span, r.skips)
		r.collectImports(decl, tags)
		for _, tag := range tags {
			if tag.Decl = decl; tag.Class == "" {
				r.resolve(tag, comment)
			}
			if isRead {
				decl.Annotations = append(decl.Annotations, tag.Annotation)
			} else if tag.Dormant = php.InPlainComment; r.index.Class(tag.Class) == nil {
				continue
			}
			comment.Annotations = append(comment.Annotations, tag.Annotation)
		}
	}
}

// skips passes over documentation, unless the configuration maps it to a class.
func (r *dialectReader) skips(name string) bool {
	stem, _, _ := strings.Cut(name, "-")
	isDocumentation := IgnoredByDoctrine(name) || slices.Contains([]string{"psalm", "phpstan", "phan", "property", "template", "used", "type"}, stem) && (stem != name || stem == "type")
	return r.tags[name] == "" && (isDocumentation && !r.isImported(name) && !r.hasMindplayClass(name) || slices.Contains(r.index.Config.Annotations.IgnoredNames, name))
}

func (r *dialectReader) isImported(name string) bool {
	for _, imports := range r.imports {
		if slices.ContainsFunc(imports, func(i *php.Import) bool { return i.Alias == name }) {
			return true
		}
	}
	return r.dialect == dialect.Bulton && name[0] < 'a'
}

// hasMindplayClass finds a tag that is documentation to Doctrine and not to mindplay, such as @group.
func (r *dialectReader) hasMindplayClass(name string) bool {
	return r.dialect == dialect.Mindplay && !slices.Contains([]string{"var", "param", "return", "method", "property", "type"}, name) &&
		len(r.index.MetadataNamed(name+"Annotation")) > 0
}

func (r *dialectReader) collectImports(class *php.Decl, tags []dialect.Tag) {
	for _, tag := range tags {
		if r.dialect != dialect.Bulton || tag.Name != "AddNS" {
			continue
		}
		tag.Class = MetaNamespace + `\AddNS`
		imported := &php.Import{Statement: tag.Span}
		for _, arg := range tag.Args {
			if arg.Name == "ns" {
				imported.Name = strings.TrimPrefix(arg.Value.Text, `\`)
			} else if arg.Name == "alias" {
				imported.Alias = arg.Value.Text
			}
		}
		if imported.Alias == "" {
			imported.Alias = php.ShortName(imported.Name)
		}
		if class.IsClassLike() && imported.Name != "" {
			r.imports[class] = append(r.imports[class], imported)
		}
	}
}

func (r *dialectReader) resolve(tag dialect.Tag, comment *php.Comment) {
	const unmapped = `it names no class; map it to an attribute under "tags" in its [[override]]`
	name := strings.TrimPrefix(tag.Name, `\`)
	switch tag.Class = strings.TrimPrefix(r.tags[name], `\`); {
	case r.dialect == dialect.Bulton:
		r.resolveBulton(tag)
	case tag.Class != "":
	case r.dialect == dialect.Mindplay:
		r.resolveMindplay(tag, comment.Scope)
	case tag.Builds || r.dialect == dialect.ItsMieger && (strings.Contains(name, `\`) || r.index.Class(name) != nil):
		tag.Class = name
	default:
		tag.Leave = unmapped
	}
	if s := r.index.Signature(tag.Class); s != nil && s.Rules.Attribute != "" {
		tag.Class = s.Rules.Attribute
	}
	// PHP wants the unnamed arguments first.
	slices.SortStableFunc(tag.Args, func(a, b php.Argument) int { return min(len(a.Name), 1) - min(len(b.Name), 1) })
	if s := r.index.Signature(tag.Class); s != nil && tag.Err == nil {
		r.fitArguments(tag, s)
	}
}

func (r *dialectReader) resolveBulton(tag dialect.Tag) {
	imports := r.imports[tag.Decl.Class()]
	if place := slices.IndexFunc(imports, func(i *php.Import) bool { return i.Alias == tag.Name }); place >= 0 {
		if tag.Borrowed = imports[place]; tag.Class == "" {
			tag.Class = tag.Borrowed.Name
		}
	} else if tag.Class == "" && r.index.Class(tag.Name) != nil {
		tag.Class = tag.Name
	}
}

// resolveMindplay stands in for the manager's namespace and registry, which only running code knows.
func (r *dialectReader) resolveMindplay(tag dialect.Tag, scope *php.Scope) {
	if tag.Name == "usage" || tag.Name == "stop" {
		tag.Class = MetaNamespace + `\` + tag.Name
		return
	}
	name := strings.TrimPrefix(tag.Name, `\`) + "Annotation"
	if strings.Contains(tag.Name, `\`) {
		tag.Class = name
		return
	}
	name = strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "-", "_")
	var candidates []string
	for _, namespace := range r.index.Config.Annotations.DefaultNamespaces {
		candidates = append(candidates, strings.Trim(namespace, `\`)+`\`+name)
	}
	candidates = append(candidates, name, scope.Resolve(name, tag.Span.Start))
	if place := slices.IndexFunc(candidates, func(class string) bool { return r.index.Class(class) != nil }); place >= 0 {
		tag.Class = candidates[place]
	} else if named := r.index.MetadataNamed(name); len(named) == 1 {
		tag.Class = named[0]
	}
	if tag.FreeText && tag.Class != "" {
		tag.Leave = `its class parses this text itself; write the values in parentheses, or map it under "tags"`
	}
}

// fitArguments passes the values as the class takes them.
func (r *dialectReader) fitArguments(tag dialect.Tag, s *Signature) {
	switch parameters := s.Parameters; {
	case s.Is(`BultonFr\Annotation\Annotations\AbstractAnnotation`):
		tag.Leave = `its class is built from the library's reader; map it to an attribute under "tags" in its [[override]]`
	case r.dialect == dialect.Minime && len(tag.Args) == 1 && tag.Args[0].Value.Span.Empty():
		// A bare tag is true, which an attribute says by being there, unless it has a parameter for it.
		if len(parameters) == 0 || !parameters[0].Required && !parameters[0].Takes("bool") {
			tag.Args = nil
		}
	case r.dialect == dialect.ItsMieger && len(parameters) == 1 && parameters[0].Type == "array" &&
		(parameters[0].Name == "parameters" || len(tag.Args) != 1 || tag.Args[0].Value.Kind != php.Array):
		all := &php.Value{Kind: php.Array, Span: tag.Span}
		for _, arg := range tag.Args {
			if all.Items = append(all.Items, php.Item{Value: arg.Value}); arg.Name != "" {
				all.Items[len(all.Items)-1].Key = php.NewString(arg.Name)
			}
		}
		tag.Args, tag.Leave = []php.Argument{{Value: all}}, ""
	}
}
