package job

import (
	"slices"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// reachesOut reports whether converting the file may depend on files that the run does not cover.
func (j *Job) reachesOut(file *php.File) bool {
	for _, decl := range file.Decls {
		if decl.Kind == php.Class && (j.OwnClasses || classdef.DeclaresMetadata(decl)) {
			return true // its uses may be anywhere
		}
		for _, a := range decl.Annotations {
			library := classify.LibraryOf(j.Symbols(), a.Class)
			if library.Profile != nil && library.Profile.OptIn {
				return true // another library may treat subclasses and other code differently
			}
			if a.Spelling == j.To {
				continue
			}
			if library.Unit() == profiles.UnitHierarchy || library.Both() == profiles.BothBySetting {
				return true
			}
		}
	}
	return false
}

// withContext adds the project's other files, and the dependencies' classes that its mappings build on.
func (j *Job) withContext(files []*php.File) []*php.File {
	// What cannot be read is in j.Unread.
	others, _ := readAll(project.Scope{Project: j.Project, Paths: j.pathsBeyond()})
	files = append(files, others...)
	loaded := make(map[*php.File]bool, len(files))
	for _, file := range files {
		loaded[file] = true
	}
	// The list grows while it is walked, since a parent may have parents.
	for i := 0; i < len(files); i++ {
		for _, related := range j.relativesIn(files[i]) {
			if !loaded[related.File] {
				loaded[related.File] = true
				files = append(files, j.Project.Docblocks().Scan(related.File))
			}
		}
	}
	return files
}

func (j *Job) relativesIn(file *php.File) (related []*php.Decl) {
	for _, class := range file.Decls {
		if class.IsClassLike() && slices.ContainsFunc(class.WithMembers(), j.isMapped) {
			related = append(related, j.Relatives(class)...)
		}
	}
	return related
}

func (j *Job) isMapped(decl *php.Decl) bool {
	return slices.ContainsFunc(decl.Annotations, func(a *php.Annotation) bool {
		return classify.LibraryOf(j.Symbols(), a.Class).Unit() == profiles.UnitHierarchy
	})
}

// Relatives returns the class with its parents and traits, and those of the embeddables and listeners that it names.
func (j *Job) Relatives(class *php.Decl) []*php.Decl {
	table := j.Symbols()
	related := table.Lineage(class)
	for _, member := range class.WithMembers() {
		for _, a := range member.Annotations {
			for _, linked := range linkedBy(table, a) {
				related = append(related, table.Lineage(linked)...)
			}
		}
	}
	return related
}

func linkedBy(table *symbols.Table, a *php.Annotation) (classes []*php.Decl) {
	if s := table.Signature(a.Class); s == nil || len(s.Rules.Link) == 0 {
		return nil
	}
	in := bind.AsMeant(table, a)
	for _, name := range bind.LinkedClasses(table, in, in.Signature.Rules.Link) {
		if class := table.Decl(name); class != nil {
			classes = append(classes, class)
		}
	}
	return classes
}
