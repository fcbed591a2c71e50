package printer

import (
	"iter"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// Change is all that happens to the metadata of one declaration.
type Change struct {
	Decl *php.Decl
	// Removed holds annotations of either spelling, and RemovedText other parts of the docblock.
	Removed     []*php.Annotation
	RemovedText []php.Span
	// DocEdits change what stays in the docblock.
	DocEdits []textedit.Edit
	// Attributes and Annotations are added, after the texts, which are added as they are.
	Attributes, Annotations         []*Call
	AttributeTexts, AnnotationTexts []string
	// Ahead is an annotation that the new ones must precede, or nil.
	Ahead *php.Annotation
}

// Changes holds one change for each declaration, in the order in which they were first asked for.
// The zero value is empty.
type Changes struct {
	All    []*Change
	byDecl map[*php.Decl]*Change
}

// On returns the declaration's change, which starts empty.
func (c *Changes) On(decl *php.Decl) *Change {
	if c.byDecl == nil {
		c.byDecl = map[*php.Decl]*Change{}
	}
	if c.byDecl[decl] == nil {
		c.byDecl[decl] = &Change{Decl: decl}
		c.All = append(c.All, c.byDecl[decl])
	}
	return c.byDecl[decl]
}

// RemovedSpans returns all text that the changes take away.
func (c *Changes) RemovedSpans() (spans []php.Span) {
	for _, change := range c.All {
		spans = append(spans, change.removedSpans()...)
	}
	return spans
}

func (c *Change) removedSpans() []php.Span {
	spans := slices.Clone(c.RemovedText)
	for _, a := range c.Removed {
		spans = append(spans, a.Span)
	}
	return spans
}

// Fix prints the changes, and returns them with the imports that all printed names need.
func (f *File) Fix(changes *Changes) *textedit.Fix {
	for _, change := range changes.All {
		f.nameMovedClasses(change.Attributes, change.Decl, php.Attribute)
		f.nameMovedClasses(change.Annotations, change.Decl, php.Docblock)
	}
	var edits []textedit.Edit
	for _, change := range changes.All {
		edits = append(edits, f.docblockEdits(change)...)
		edits = append(edits, attributeRemovals(change)...)
		edits = append(edits, f.attributeAdditions(change)...)
	}
	return &textedit.Fix{Edits: edits, Imports: f.imports, Unimports: f.unimports}
}

// nameMovedClasses gives a class that moves to another namespace the first claim on its alias.
func (f *File) nameMovedClasses(calls []*Call, decl *php.Decl, to php.Spelling) {
	for _, c := range calls {
		if c.Origin == nil || c.Tag != nil {
			continue
		}
		if !strings.EqualFold(php.NamespaceOf(c.Class), php.NamespaceOf(c.Origin.Class)) {
			f.Name(c.Class, c.Origin, decl, to)
		}
	}
}

// docblockEdits returns at most one edit, which replaces the whole docblock.
func (f *File) docblockEdits(c *Change) []textedit.Edit {
	doc := c.Decl.Doc
	edits := slices.Clone(c.DocEdits)
	for _, span := range c.removedSpans() {
		if doc.Contains(span.Start) {
			edits = append(edits, doctext.Cut(span))
		}
	}
	adds := len(c.Annotations)+len(c.AnnotationTexts) > 0
	switch {
	case adds && len(edits) > 0:
		return []textedit.Edit{f.withAnnotations(c, doctext.Edited(f.source, doc, edits))}
	case adds:
		return []textedit.Edit{f.withAnnotations(c, f.source.Text(doc))}
	case len(edits) > 0:
		return []textedit.Edit{doctext.Replacement(f.source, doc, edits)}
	}
	return nil
}

// withAnnotations adds the new annotations to what stays of the docblock.
func (f *File) withAnnotations(c *Change, text string) textedit.Edit {
	decl := c.Decl
	at := doctext.Start(decl)
	inline := !f.source.StartsLine(at) && !strings.ContainsAny(text, "\r\n")
	w := &writer{file: f, decl: decl, to: php.Docblock, step: docblockStep}
	if !inline {
		w.margin = doctext.Margin(decl)
	}
	entries := slices.Concat(c.AnnotationTexts, tagLines(c.Annotations))
	for _, added := range c.Annotations {
		if added.Tag == nil {
			entries = append(entries, w.top(added))
		}
	}
	if inline {
		text = doctext.AddInline(text, entries)
	} else {
		text = doctext.Add(text, entries, w.margin, c.aheadText())
	}
	switch {
	case !decl.Doc.Empty():
		return textedit.Edit{Span: decl.Doc, Text: text}
	case inline:
		return textedit.Insert(at, text+" ")
	}
	return f.lineAbove(at, text)
}

// lineAbove inserts text as a line of its own, above the line that starts at an offset.
func (f *File) lineAbove(at int, text string) textedit.Edit {
	indent := f.source.Indentation(at)
	return textedit.Insert(at-len(indent), indent+text+f.source.LineEnd(at))
}

// aheadText returns the start of what new annotations go before, or "" for the end.
func (c *Change) aheadText() string {
	if c.Ahead != nil {
		return "@" + c.Ahead.Name
	}
	// A stray quote would swallow what follows it, so then they go before the first tag.
	doc := c.Decl.File.Text(c.Decl.Doc)
	if first := strings.Index(doc, " @"); first >= 0 && strings.Count(doc[first:], `"`)%2 == 1 {
		return strings.Fields(doc[first:])[0]
	}
	return ""
}

func (f *File) attributeAdditions(c *Change) []textedit.Edit {
	if len(c.Attributes)+len(c.AttributeTexts) == 0 {
		return nil
	}
	head := c.Decl.Head
	inline := !f.source.StartsLine(head)
	w := &writer{file: f, decl: c.Decl, to: php.Attribute, step: f.step}
	if !inline {
		w.margin = f.source.LineEnd(head) + f.source.Indentation(head)
	}
	entries := slices.Clone(c.AttributeTexts)
	for _, added := range c.Attributes {
		entries = append(entries, w.top(added))
	}
	if inline {
		return []textedit.Edit{textedit.Insert(head, strings.Join(entries, " ")+" ")}
	}
	return []textedit.Edit{f.lineAbove(head, strings.Join(entries, w.margin))}
}

// attributeRemovals removes attributes from each #[...], and the brackets too if none remains.
func attributeRemovals(c *Change) (edits []textedit.Edit) {
	if len(c.Decl.Attributes) == 0 {
		return nil
	}
	file := c.Decl.File
	goes := map[*php.Annotation]bool{}
	for _, a := range c.Removed {
		goes[a] = true
	}
	var emptied php.Span
	for members := range attributeGroups(c.Decl) {
		if slices.ContainsFunc(members, func(a *php.Annotation) bool { return !goes[a] }) {
			memberGoes := func(i int) bool { return goes[members[i]] }
			edits = append(edits, textedit.RemoveFromList(spansOf(members), memberGoes)...)
			continue
		}
		group := members[0].Group
		// Emptied groups side by side go as one, so that their line can go as a whole.
		if !emptied.Empty() && strings.TrimLeft(file.Source[emptied.End:group.Start], " \t") == "" {
			group.Start = emptied.Start
			edits = edits[:len(edits)-1]
		}
		emptied = group
		edits = append(edits, textedit.Edit{Span: textedit.WholeLines(file, group)})
	}
	return edits
}

// attributeGroups yields the attributes of each #[...] of a declaration.
func attributeGroups(decl *php.Decl) iter.Seq[[]*php.Annotation] {
	return func(yield func([]*php.Annotation) bool) {
		for rest := decl.Attributes; len(rest) > 0; {
			size := 1
			for size < len(rest) && rest[size].Group == rest[0].Group {
				size++
			}
			if !yield(rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

func spansOf(annotations []*php.Annotation) (spans []php.Span) {
	for _, a := range annotations {
		spans = append(spans, a.Span)
	}
	return spans
}
