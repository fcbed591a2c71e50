package rewrite

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// SetArgument gives a key a value, in its place or at the end.
func (e *Editor) SetArgument(in *schema.Instance, key string, value *php.Value) {
	edited, place := e.entryOf(in, key)
	if place < 0 {
		onNewLine := slices.ContainsFunc(edited.entries, func(other entry) bool { return other.onNewLine })
		place, edited.entries = len(edited.entries), append(edited.entries, entry{key: key, name: key, onNewLine: onNewLine})
	}
	edited.entries[place].value = e.newTerm(value, in.Spelling)
}

// RemoveArgument takes a key out, if it is there.
func (e *Editor) RemoveArgument(in *schema.Instance, key string) {
	if edited, place := e.entryOf(in, key); place >= 0 {
		edited.nameFrom(place)
		edited.entries = slices.Delete(edited.entries, place, place+1)
	}
}

// RenameArgument keeps a value under another key, if it is there.
func (e *Editor) RenameArgument(in *schema.Instance, key, newKey string) {
	e.entryOf(in, newKey)
	if edited, place := e.entryOf(in, key); place >= 0 {
		edited.nameFrom(place)
		edited.entries[place].key, edited.entries[place].name = newKey, newKey
	}
}

// nameFrom names the positional arguments from a place on, which would otherwise shift.
func (in *editedInstance) nameFrom(place int) {
	if in.entries[place].name != "" {
		return
	}
	for i := place; i < len(in.entries); i++ {
		in.entries[i].name = cmp.Or(in.entries[i].name, in.entries[i].key)
	}
}

// entryOf also returns the place of the key among the arguments, or -1.
func (e *Editor) entryOf(in *schema.Instance, key string) (*editedInstance, int) {
	edited := e.edit(in)
	if !isDocblockIdentifier(key) {
		e.failf("%q is not an argument name", key)
	}
	if edited.entries == nil {
		edited.readEntries(e.index)
	}
	place := slices.IndexFunc(edited.entries, func(other entry) bool { return other.key == key })
	if place < 0 && in.Value(key) != nil && !slices.ContainsFunc(in.Args, func(arg php.Argument) bool { return arg.Value == in.Value(key) }) && !edited.inMap {
		e.failf("%s has %q inside another argument", in.Annotation, key)
	}
	return edited, place
}

func (in *editedInstance) readEntries(index *schema.Index) {
	s, args := in.Signature, in.Args
	if in.inMap = in.Spelling == php.Attribute && s != nil && s.TakesArray() && !index.HasLibraryConstructor(s) && len(args) <= 1; in.inMap {
		args = nil
		for _, field := range in.Fields {
			args = append(args, field.Argument)
		}
	}
	in.entries = []entry{}
	for _, arg := range args {
		key := arg.Name
		if place := slices.IndexFunc(in.Fields, func(f schema.Field) bool { return f.Argument.Value == arg.Value }); place >= 0 {
			key = in.Fields[place].Key
		}
		in.entries = append(in.entries, entry{key: key, name: arg.Name, written: arg.Value.Span, onNewLine: arg.OnNewLine})
	}
}

func (in *editedInstance) arguments(names *namer) string {
	file := in.Decl.File
	p := printer{names: names, decl: in.Decl, to: in.Spelling, step: indentStep(file), margin: file.LineEnd(in.Span.Start) + file.Indentation(in.Span.Start)}
	opener, closer, separator := "(", ")", ": "
	if in.Spelling == php.Docblock {
		p.margin, p.step, separator = docMargin(in.Decl), "    ", "="
	} else if in.inMap {
		opener, closer, separator = "([", "])", " => "
	}
	if len(in.entries) == 0 && !in.inMap && !(in.Nested && in.Spelling == php.Attribute) {
		return ""
	}
	return p.sequence(opener, closer, len(in.entries), slices.ContainsFunc(in.entries, func(e entry) bool { return e.onNewLine }), 0, func(i, depth int) string {
		name, text := in.entries[i].name, file.Text(in.entries[i].written)
		if in.entries[i].value != nil {
			text = p.value(in.entries[i].value, depth)
		}
		if name == "" {
			return text
		} else if in.inMap {
			name = php.Quote(name)
		}
		return name + separator + text
	})
}
