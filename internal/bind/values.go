package bind

import (
	"strings"

	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// checkValues finds repeated keys and unknown constants, which need no signature.
func (b *binder) checkValues() {
	named := map[string]bool{}
	for _, arg := range b.Args {
		if arg.Name != "" && named[arg.Name] {
			problem := b.throws(Duplicate, arg.NameSpan, " has the argument %q twice", arg.Name)
			problem.Throws = b.Spelling == php.Attribute
		}
		named[arg.Name] = true
		arg.Value.Walk(func(value *php.Value) {
			switch {
			case value.Kind == php.Array:
				b.checkKeys(value)
			case value.Kind == php.Constant && value.Class == "":
				b.checkGlobalConstant(value)
			case value.Kind == php.Constant:
				b.checkClassConstant(value)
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
			b.ignores(Duplicate, item.Key.Span, " has the key %s twice, and only the last counts", key)
		}
		seen[key] = true
	}
}

// checkGlobalConstant finds a string without its quotes. Constants can be defined anywhere, but none is in lower case.
func (b *binder) checkGlobalConstant(value *php.Value) {
	short := php.ShortName(value.Text)
	if b.Spelling == php.Docblock && short != strings.ToUpper(short) {
		b.throws(UnknownConstant, value.Span, ": there is no constant %s", value.Text)
	}
}

func (b *binder) checkClassConstant(value *php.Value) {
	name := value.Written + "::" + value.Text
	if b.Spelling == php.Docblock && php.IsRelativeClass(value.Class) && value.Class != "self" {
		b.throws(UnknownConstant, value.Span, ": Doctrine cannot resolve %s; name the class", name)
		return
	}
	class := eval.ClassOf(value, b.Decl)
	found := eval.FindConstant(b.table, class, value.Text)
	switch {
	case b.isDoctrines() && found.IsHidden(value.Text):
		b.throws(UnknownConstant, value.Span, ": Doctrine cannot read %s, which is not public", name)
	case class == "" || found.Owner != nil:
	case found.Certain:
		at := php.Span{Start: value.Span.End - len(value.Text), End: value.Span.End}
		problem := b.throws(UnknownConstant, at, ": there is no constant %s", name)
		problem.Suggestion = suggest.Similar(value.Text, found.Others)
	case b.table.Missing(class):
		b.throws(UnknownConstant, value.Span, ": the class %s of %s does not exist", class, name)
	case b.isDoctrines() && value.Written == class && b.table.IsUnimported(class):
		b.throws(UnknownConstant, value.Span, ": the class of %s is not imported", name)
	}
}
