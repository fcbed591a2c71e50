package schema

import (
	"strings"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// checkValues finds repeated keys and unknown constants, which need no signature.
func (b *binder) checkValues() {
	named := map[string]bool{}
	for _, arg := range b.Args {
		if arg.Name != "" && named[arg.Name] {
			b.problem("duplicate", arg.NameSpan, "%s has the argument %q twice", b.Annotation, arg.Name).Throws = b.Spelling == php.Attribute
		}
		named[arg.Name] = true
		arg.Value.Walk(func(value *php.Value) {
			switch value.Kind {
			case php.Array:
				b.checkKeys(value)
			case php.Constant:
				b.checkConstant(value)
			}
		})
	}
}

func (b *binder) checkKeys(array *php.Value) {
	seen := map[string]bool{}
	for _, item := range array.Items {
		if item.Key == nil {
			continue
		}
		key := item.Key.String()
		if seen[key] {
			b.problem("duplicate", item.Key.Span, "%s has the key %s twice, and only the last counts", b.Annotation, key).Throws = false
		}
		seen[key] = true
	}
}

func (b *binder) checkConstant(value *php.Value) {
	if value.Class == "" {
		// Constants can be defined anywhere, but none is named in lower case: that is a string without its quotes.
		if short := php.ShortName(value.Text); short != strings.ToUpper(short) && b.Spelling == php.Docblock {
			b.problem("unknown-constant", value.Span, "%s: there is no constant %s", b.Annotation, value.Text)
		}
		return
	}
	name := value.Written + "::" + value.Text
	if b.Spelling == php.Docblock && php.IsRelativeClass(value.Class) && value.Class != "self" {
		b.problem("unknown-constant", value.Span, "%s: Doctrine cannot resolve %s; name the class", b.Annotation, name)
		return
	}
	class := constantClass(value, b.Decl)
	switch found := b.index.findConstant(class, value.Text); {
	case class == "" || found.owner != nil:
	case found.certain:
		at := php.Span{Start: value.Span.End - len(value.Text), End: value.Span.End}
		b.problem("unknown-constant", at, "%s: there is no constant %s", b.Annotation, name).Suggestion = suggest.Similar(value.Text, found.others)
	case b.index.Missing(class):
		b.problem("unknown-constant", value.Span, "%s: the class %s of %s does not exist", b.Annotation, class, name)
	case b.Spelling == php.Docblock && !b.Plain && value.Written == class && b.index.isUnimported(class):
		b.problem("unknown-constant", value.Span, "%s: the class of %s is not imported", b.Annotation, name)
	}
}

// isUnimported tells a forgotten import from one of PHP's own classes: the project has a class of that short name.
func (x *Index) isUnimported(name string) bool {
	if strings.Contains(name, `\`) || x.Class(name) != nil || strings.HasPrefix(name, "Date") {
		return false
	}
	suffix := `\` + strings.ToLower(name)
	for class := range x.project().classes {
		if strings.HasSuffix(class, suffix) {
			return true
		}
	}
	return false
}
