package prepare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/doctext"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// draft collects changes to tags. Several may concern one docblock, which can have only one edit.
type draft struct {
	files     map[string]*File
	docblocks map[place]*docblockChange
	// joined leads from a file's path to another whose changes apply only together with its own.
	joined map[string]string
}

// place is where a declaration or a tag starts.
type place struct {
	path  string
	start int
}

func placeOf(decl *php.Decl) place { return place{decl.File.Path, decl.Span.Start} }

type docblockChange struct {
	decl  *php.Decl
	edits []textedit.Edit
	added []string
}

func newDraft() *draft {
	return &draft{files: map[string]*File{}, docblocks: map[place]*docblockChange{}, joined: map[string]string{}}
}

func (d *draft) fileOf(decl *php.Decl) *File {
	if d.files[decl.File.Path] == nil {
		d.files[decl.File.Path] = &File{File: decl.File}
	}
	return d.files[decl.File.Path]
}

func (d *draft) docblockOf(decl *php.Decl) *docblockChange {
	at := placeOf(decl)
	if d.docblocks[at] == nil {
		d.docblocks[at] = &docblockChange{decl: decl}
	}
	return d.docblocks[at]
}

// replace puts a text in the place of a part of a docblock. An empty text takes the lines that it empties along.
func (d *draft) replace(decl *php.Decl, span php.Span, text string) {
	edit := textedit.Edit{Span: span, Text: text}
	if text == "" {
		edit = doctext.Cut(span)
	}
	docblock := d.docblockOf(decl)
	docblock.edits = append(docblock.edits, edit)
}

func (d *draft) addTag(decl *php.Decl, tag string) {
	docblock := d.docblockOf(decl)
	docblock.added = append(docblock.added, tag)
}

// edit makes a change outside docblocks.
func (d *draft) edit(decl *php.Decl, edit textedit.Edit) {
	file := d.fileOf(decl)
	file.Edits = append(file.Edits, edit)
}

func (d *draft) say(decl *php.Decl, rule string, at php.Span, format string, args ...any) {
	file := d.fileOf(decl)
	file.Notices = append(file.Notices, refusal.Notice{Rule: rule, At: at, Message: fmt.Sprintf(format, args...)})
}

// join puts the files of two declarations into one step.
func (d *draft) join(a, b *php.Decl) {
	first := d.leaderOf(a.File.Path)
	if second := d.leaderOf(b.File.Path); first != second {
		d.joined[second] = first
	}
}

func (d *draft) leaderOf(path string) string {
	for d.joined[path] != "" {
		path = d.joined[path]
	}
	return path
}

// steps uses the draft up.
func (d *draft) steps() (steps []Step) {
	byPlace := func(a, b place) int { return cmp.Or(cmp.Compare(a.path, b.path), a.start-b.start) }
	for _, at := range slices.SortedFunc(maps.Keys(d.docblocks), byPlace) {
		docblock := d.docblocks[at]
		d.edit(docblock.decl, docblock.asEdit())
	}
	stepOf := map[string]int{}
	for _, path := range slices.Sorted(maps.Keys(d.files)) {
		leader := d.leaderOf(path)
		if _, hasStep := stepOf[leader]; !hasStep {
			stepOf[leader] = len(steps)
			steps = append(steps, Step{})
		}
		step := &steps[stepOf[leader]]
		step.Files = append(step.Files, *d.files[path])
		step.Serves = append(step.Serves, path)
	}
	return steps
}

// asEdit may create the docblock or remove it.
func (c *docblockChange) asEdit() textedit.Edit {
	decl := c.decl
	file := decl.File
	slices.SortFunc(c.edits, func(a, b textedit.Edit) int { return a.Span.Start - b.Span.Start })
	if len(c.added) == 0 {
		return doctext.Replacement(file, decl.Doc, c.edits)
	}
	text := file.Text(decl.Doc)
	if len(c.edits) > 0 {
		text = doctext.Edited(file, decl.Doc, c.edits)
	}
	text = doctext.Add(text, c.added, doctext.Margin(decl), "")
	if !decl.Doc.Empty() {
		return textedit.Edit{Span: decl.Doc, Text: text}
	}
	at := doctext.Start(decl)
	return textedit.Insert(at, text+file.LineEnd(at)+file.Indentation(at))
}
