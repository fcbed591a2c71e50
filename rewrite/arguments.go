package rewrite

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// editedInstance is an annotation whose class or arguments change.
type editedInstance struct {
	*schema.Instance
	class string
	// entries is nil while the arguments are unchanged.
	entries []entry
	// inMap is true for an attribute that takes Doctrine's array, whose entries are then what is edited.
	inMap bool
}

// entry is one argument, and the key that it is bound to.
type entry struct {
	printer.EditedArgument
	key string
}

// SetArgument gives a key a value, in its place or at the end.
func (e *Editor) SetArgument(in *schema.Instance, key string, value *php.Value) {
	edited, place := e.entryOf(in, key)
	if place < 0 {
		added := entry{key: key}
		added.Name = key
		added.OnNewLine = slices.ContainsFunc(edited.entries, func(other entry) bool { return other.OnNewLine })
		place = len(edited.entries)
		edited.entries = append(edited.entries, added)
	}
	edited.entries[place].Value = e.newTerm(value, in.Spelling)
}

// RemoveArgument takes a key out, if it is there.
func (e *Editor) RemoveArgument(in *schema.Instance, key string) {
	edited, place := e.entryOf(in, key)
	if place < 0 {
		return
	}
	edited.nameFrom(place)
	edited.entries = slices.Delete(edited.entries, place, place+1)
}

// RenameArgument keeps a value under another key, if it is there. The new key must be free.
func (e *Editor) RenameArgument(in *schema.Instance, key, newKey string) {
	e.entryOf(in, newKey) // for its checks
	edited, place := e.entryOf(in, key)
	if place < 0 {
		return
	}
	for i, other := range edited.entries {
		if i != place && (other.key == newKey || other.Name == newKey) {
			e.failf("%s already has the argument %q; remove that one first", in.Annotation, newKey)
		}
	}
	edited.nameFrom(place)
	edited.entries[place].key = newKey
	edited.entries[place].Name = newKey
}

// nameFrom names the positional arguments from a place on, which would otherwise shift.
func (in *editedInstance) nameFrom(place int) {
	if in.entries[place].Name != "" {
		return
	}
	for i := place; i < len(in.entries); i++ {
		in.entries[i].Name = cmp.Or(in.entries[i].Name, in.entries[i].key)
	}
}

// entryOf also returns the place of the key among the arguments, or -1.
func (e *Editor) entryOf(in *schema.Instance, key string) (*editedInstance, int) {
	edited := e.edit(in)
	e.checkArgumentName(key)
	if edited.entries == nil {
		edited.readEntries(e.project.Symbols())
	}
	place := slices.IndexFunc(edited.entries, func(other entry) bool { return other.key == key })
	if place < 0 && !edited.inMap && isInsideAnother(in, key) {
		e.failf("%s has %q inside another argument", in.Annotation, key)
	}
	return edited, place
}

// isInsideAnother reports whether the key has a value that is no argument of its own, as in a map of options.
func isInsideAnother(in *schema.Instance, key string) bool {
	value := in.Value(key)
	return value != nil && !slices.ContainsFunc(in.Args, func(arg php.Argument) bool { return arg.Value == value })
}

func (in *editedInstance) readEntries(table *symbols.Table) {
	s := in.Signature
	takesDoctrinesArray := s != nil && s.TakesArray() && !table.HasLibraryConstructor(s)
	in.inMap = in.Spelling == php.Attribute && takesDoctrinesArray && len(in.Args) <= 1
	args := in.Args
	if in.inMap {
		args = nil
		for _, field := range in.Fields {
			args = append(args, field.Argument)
		}
	}
	in.entries = []entry{}
	for _, arg := range args {
		existing := entry{key: in.keyOf(arg)}
		existing.Name = arg.Name
		existing.Written = arg.Value.Span
		existing.OnNewLine = arg.OnNewLine
		in.entries = append(in.entries, existing)
	}
}

func (in *editedInstance) keyOf(arg php.Argument) string {
	for _, field := range in.Fields {
		if field.Argument.Value == arg.Value {
			return field.Key
		}
	}
	return arg.Name
}

// addEdits adds the edits of one annotation. Those of the annotations inside it must be there already.
func (e *Editor) addEdits(edits []lint.Edit, in *editedInstance, out *printer.File) []lint.Edit {
	if in.class != "" {
		edits = append(edits, lint.Edit{Span: in.NameSpan, Text: out.Name(in.class, nil, in.Decl, in.Spelling)})
	}
	if in.entries == nil {
		return edits
	}
	var args []printer.EditedArgument
	var names []string
	for _, entry := range in.entries {
		arg := entry.EditedArgument
		if arg.Value == nil {
			arg.Value, edits = e.withEditsInside(arg.Written, edits)
		}
		args = append(args, arg)
		names = append(names, arg.Name)
	}
	if !in.inMap {
		e.checkOrder(cmp.Or(in.class, in.Class), names, in.Spelling)
	}
	parentheses := php.Span{Start: in.NameSpan.End, End: in.Span.End}
	if slices.ContainsFunc(edits, isInside(parentheses)) {
		e.failf("an argument of %s is replaced or removed, so the annotation in it cannot be edited", in.Annotation)
	}
	return append(edits, lint.Edit{Span: parentheses, Text: out.Arguments(in.Annotation, args, in.inMap)})
}

// withEditsInside returns a written value with the edits in it applied, or nil if it has none, and the other edits.
func (e *Editor) withEditsInside(value php.Span, edits []lint.Edit) (*printer.Term, []lint.Edit) {
	if !slices.ContainsFunc(edits, isInside(value)) {
		return nil, edits
	}
	slices.SortStableFunc(edits, func(a, b lint.Edit) int { return a.Span.Start - b.Span.Start })
	var text strings.Builder
	done := value.Start
	for _, edit := range edits {
		if isInside(value)(edit) {
			text.WriteString(e.file.Source[done:edit.Span.Start])
			text.WriteString(edit.Text)
			done = edit.Span.End
		}
	}
	text.WriteString(e.file.Source[done:value.End])
	// The printer writes an expression as it is, in either spelling.
	verbatim := &php.Value{Kind: php.Expression, Text: text.String()}
	return &printer.Term{Value: verbatim}, slices.DeleteFunc(edits, isInside(value))
}

func isInside(span php.Span) func(lint.Edit) bool {
	return func(edit lint.Edit) bool { return span.Start <= edit.Span.Start && edit.Span.End <= span.End }
}
