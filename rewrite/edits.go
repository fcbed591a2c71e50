package rewrite

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// declChange is all that happens to the metadata of one declaration.
type declChange struct {
	decl *php.Decl
	// removed holds annotations of either spelling, and removedText other parts of the docblock.
	removed     []*php.Annotation
	removedText []php.Span
	// docEdits change what stays in the docblock.
	docEdits []lint.Edit
	// attributes and annotations are added; the texts are added as they are.
	attributes, annotations         []*call
	attributeTexts, annotationTexts []string
	// ahead is an annotation that the new ones must precede, or nil.
	ahead *php.Annotation
}

// changeOn returns the declaration's change, which it adds to the list if there is none.
func changeOn(decl *php.Decl, changes *[]*declChange) *declChange {
	place := slices.IndexFunc(*changes, func(c *declChange) bool { return c.decl == decl })
	if place < 0 {
		place, *changes = len(*changes), append(*changes, &declChange{decl: decl})
	}
	return (*changes)[place]
}

func removedSpans(changes ...*declChange) (spans []php.Span) {
	for _, c := range changes {
		spans = append(spans, c.removedText...)
		for _, a := range c.removed {
			spans = append(spans, a.Span)
		}
	}
	return spans
}

// changeFix prints the changes of one file.
func changeFix(names *namer, changes []*declChange) *lint.Fix {
	fix, step := &lint.Fix{}, indentStep(names.file)
	// A class that moves gets the first claim on its alias.
	for _, change := range changes {
		for _, c := range change.attributes {
			claimMoved(names, c, change.decl, php.Attribute)
		}
		for _, c := range change.annotations {
			claimMoved(names, c, change.decl, php.Docblock)
		}
	}
	for _, change := range changes {
		fix.Edits = append(append(fix.Edits, change.docblockEdits(names)...), change.attributeEdits(names, step)...)
	}
	fix.Imports, fix.Unimports = names.imports, names.unimports
	return fix
}

func claimMoved(names *namer, c *call, decl *php.Decl, to php.Spelling) {
	if c.origin != nil && c.tag == nil && !strings.EqualFold(php.NamespaceOf(c.class), php.NamespaceOf(c.origin.Class)) {
		names.metadata(c.class, c.origin, decl, to)
	}
}

func (c *declChange) docblockEdits(names *namer) []lint.Edit {
	decl, file := c.decl, c.decl.File
	edits := slices.Clone(c.docEdits)
	for _, span := range removedSpans(c) {
		if decl.Doc.Contains(span.Start) {
			edits = append(edits, lint.Edit{Span: span, Text: cut})
		}
	}
	if len(c.annotations)+len(c.annotationTexts) == 0 {
		if len(edits) == 0 {
			return nil
		}
		return []lint.Edit{editDocblock(file, decl.Doc, edits)}
	}
	at, text := decl.Span.Start, file.Text(decl.Doc)
	if !decl.Doc.Empty() {
		at = decl.Doc.Start
	}
	if len(edits) > 0 {
		text = editedDocblock(file, decl.Doc, edits)
	}
	p := printer{names: names, decl: decl, to: php.Docblock, margin: docMargin(decl), step: "    "}
	inline := !file.StartsLine(at) && !strings.ContainsAny(text, "\r\n")
	if inline {
		p.margin = ""
	}
	entries := slices.Concat(c.annotationTexts, tagLines(c.annotations))
	for _, added := range c.annotations {
		if added.tag == nil {
			entries = append(entries, p.top(added))
		}
	}
	text = withEntries(text, entries, docMargin(decl), c.aheadText(), inline)
	switch indent := file.Indentation(at); {
	case !decl.Doc.Empty():
		return []lint.Edit{{Span: decl.Doc, Text: text}}
	case inline:
		return []lint.Edit{lint.Insert(at, text+" ")}
	default:
		return []lint.Edit{lint.Insert(at-len(indent), indent+text+file.LineEnd(at))}
	}
}

// aheadText returns the start of what new annotations go before. A stray quote
// would swallow what follows it, so then they go before the first tag.
func (c *declChange) aheadText() string {
	doc := c.decl.File.Text(c.decl.Doc)
	if c.ahead != nil {
		return "@" + c.ahead.Name
	} else if tags := doc[max(strings.Index(doc, " @"), 0):]; strings.Count(tags, `"`)%2 == 1 && strings.HasPrefix(tags, " @") {
		return strings.Fields(tags)[0]
	}
	return ""
}

func (c *declChange) attributeEdits(names *namer, step string) (edits []lint.Edit) {
	decl, file := c.decl, c.decl.File
	edits = c.attributeRemovals()
	if len(c.attributes)+len(c.attributeTexts) == 0 {
		return edits
	}
	indent, lineEnd := file.Indentation(decl.Head), file.LineEnd(decl.Head)
	p := printer{names: names, decl: decl, to: php.Attribute, step: step}
	if file.StartsLine(decl.Head) {
		p.margin = lineEnd + indent
	}
	entries := slices.Clone(c.attributeTexts)
	for _, added := range c.attributes {
		entries = append(entries, p.top(added))
	}
	if p.margin == "" {
		return append(edits, lint.Insert(decl.Head, strings.Join(entries, " ")+" "))
	}
	return append(edits, lint.Insert(decl.Head-len(indent), indent+strings.Join(entries, p.margin)+lineEnd))
}

// attributeRemovals removes attributes from each #[...], and the brackets too if none remains.
func (c *declChange) attributeRemovals() (edits []lint.Edit) {
	file, removed := c.decl.File, map[*php.Annotation]bool{}
	for _, a := range c.removed {
		removed[a] = true
	}
	// Emptied groups side by side go as one, so that their line can go as a whole.
	var emptied php.Span
	for rest := c.decl.Attributes; len(rest) > 0; {
		group, size, lastKept := rest[0].Group, 0, -1
		for ; size < len(rest) && rest[size].Group == group; size++ {
			if !removed[rest[size]] {
				lastKept = size
			}
		}
		members := rest[:size]
		if rest = rest[size:]; lastKept >= 0 {
			edits = append(edits, memberRemovals(members, removed, lastKept)...)
			continue
		} else if !emptied.Empty() && strings.TrimLeft(file.Source[emptied.End:group.Start], " \t") == "" {
			group.Start, edits = emptied.Start, edits[:len(edits)-1]
		}
		emptied, edits = group, append(edits, lint.Edit{Span: lint.WholeLines(file, group)})
	}
	return edits
}

// memberRemovals takes each attribute out with the comma that it leaves over.
func memberRemovals(members []*php.Annotation, removed map[*php.Annotation]bool, lastKept int) (edits []lint.Edit) {
	for i, member := range members {
		if !removed[member] {
			continue
		} else if i < lastKept {
			edits = append(edits, lint.Edit{Span: php.Span{Start: member.Span.Start, End: members[i+1].Span.Start}})
		} else {
			edits = append(edits, lint.Edit{Span: php.Span{Start: members[i-1].Span.End, End: member.Span.End}})
		}
	}
	return edits
}
