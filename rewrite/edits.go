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

func (c *declChange) removedSpans() []php.Span {
	spans := slices.Clone(c.removedText)
	for _, a := range c.removed {
		spans = append(spans, a.Span)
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
		fix.Edits = slices.Concat(fix.Edits, change.docblockEdits(names), change.attributeEdits(names, step))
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
	for _, span := range c.removedSpans() {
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
	for i, attribute := range decl.Attributes {
		if i == 0 || decl.Attributes[i-1].Group != attribute.Group {
			edits = append(edits, c.groupEdits(attribute.Group)...)
		}
	}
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

// groupEdits removes attributes from one #[...], and the brackets too if none remains.
func (c *declChange) groupEdits(group php.Span) (edits []lint.Edit) {
	members := slices.DeleteFunc(slices.Clone(c.decl.Attributes), func(a *php.Annotation) bool { return a.Group != group })
	lastKept := -1
	for i, member := range members {
		if !slices.Contains(c.removed, member) {
			lastKept = i
		}
	}
	if lastKept < 0 {
		return []lint.Edit{{Span: lint.WholeLines(c.decl.File, c.withRemovedNeighbours(group))}}
	}
	for i, member := range members {
		if !slices.Contains(c.removed, member) {
			continue
		} else if i < lastKept {
			edits = append(edits, lint.Edit{Span: php.Span{Start: member.Span.Start, End: members[i+1].Span.Start}})
		} else {
			edits = append(edits, lint.Edit{Span: php.Span{Start: members[i-1].Span.End, End: member.Span.End}})
		}
	}
	return edits
}

// withRemovedNeighbours widens a group over the removed ones before it on its line, so that the line can go as a whole.
func (c *declChange) withRemovedNeighbours(group php.Span) php.Span {
	for _, earlier := range slices.Backward(c.decl.Attributes) {
		if earlier.Group.End > group.Start {
			continue
		}
		stays := func(a *php.Annotation) bool { return a.Group == earlier.Group && !slices.Contains(c.removed, a) }
		if strings.Trim(c.decl.File.Source[earlier.Group.End:group.Start], " \t") != "" || slices.ContainsFunc(c.decl.Attributes, stays) {
			break
		}
		group.Start = earlier.Group.Start
	}
	return group
}
