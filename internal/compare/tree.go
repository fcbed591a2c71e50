package compare

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// Tree is the metadata of one side.
type Tree struct {
	// Errors holds the files that could not be read. Nothing is said about their classes.
	Errors []error

	root         string
	declarations []*declaration
	// classes holds the named class-likes by their names in lower case.
	classes map[string][]owner
	files   map[string]*php.File
	// broken holds the files with errors, and unseen the directories that are not there to read, from the root.
	broken   map[string]bool
	unseen   []string
	unparsed []*php.File
	parts    []*part
}

// owner is a class-like with its project. The declaration may be an outline, without members.
type owner struct {
	*php.Decl
	part *part
}

// declaration is one that has metadata, with or without effect.
type declaration struct {
	*php.Decl
	part  *part
	facts []*fact
}

// Read reads the projects of a tree. unseen holds directories, from the root, that only the other tree may have.
func Read(root string, scopes []project.Scope, unseen []string) *Tree {
	t := &Tree{
		root:    root,
		classes: map[string][]owner{},
		files:   map[string]*php.File{},
		broken:  map[string]bool{},
		unseen:  unseen,
	}
	for _, scope := range scopes {
		t.readProject(scope)
	}
	return t
}

func (t *Tree) readProject(scope project.Scope) {
	// A tag counts at any version of its library, since the trees may differ in just that.
	tagProfiles := scope.Symbols().Profiles.WithTags()
	scope = scope.For(sources.Interest{Words: readers.Words(scope.Profiles), Tags: profiles.TagNames(tagProfiles)})
	p := newPart(t, scope.Project, tagProfiles)
	t.parts = append(t.parts, p)
	files := make([]*php.File, len(scope.Paths))
	found := make([][]*declaration, len(scope.Paths))
	errs := scope.ForEachFile(func(place int, file *php.File) {
		found[place] = p.declarationsIn(file)
		files[place] = file
	})
	t.Errors = append(t.Errors, errs...)
	for place, file := range files {
		path := t.relative(scope.Paths[place])
		if file != nil && file.Err != nil {
			t.unparsed = append(t.unparsed, file)
		}
		if file == nil || file.Err != nil {
			t.broken[path] = true
			continue
		}
		t.files[path] = file
		t.declarations = append(t.declarations, found[place]...)
		for _, class := range file.Classes {
			if class.Name != "" {
				name := strings.ToLower(class.Name)
				t.classes[name] = append(t.classes[name], owner{class, p})
			}
		}
	}
}

// syntaxErrors passes over a file that is just the same in the other tree, as a test's broken fixture is.
func (t *Tree) syntaxErrors(other *Tree) (errs []error) {
	for _, file := range t.unparsed {
		if slices.ContainsFunc(other.unparsed, func(twin *php.File) bool { return twin.Source == file.Source }) {
			continue
		}
		line := file.Line(file.Err.Span.Start)
		errs = append(errs, fmt.Errorf("%s:%d: this file cannot be parsed: %s", file.Path, line, file.Err.Message))
	}
	return errs
}

// FileCount returns the number of files that were read.
func (t *Tree) FileCount() int { return len(t.files) }

func (t *Tree) relative(path string) string {
	relative, err := filepath.Rel(t.root, path)
	if err != nil {
		return path
	}
	return relative
}

// placeOf returns "path:line" from the root.
func (t *Tree) placeOf(at readers.Place) string {
	return fmt.Sprintf("%s:%d", filepath.ToSlash(t.relative(at.Path)), at.Line)
}

// cannotSee reports whether the tree may have a file of the other tree, but was not able or allowed to read it.
func (t *Tree) cannotSee(path string) bool {
	isInside := func(dir string) bool { return discover.Within(filepath.Join(t.root, path), filepath.Join(t.root, dir)) }
	return t.broken[path] || slices.ContainsFunc(t.unseen, isInside)
}

// excludes reports whether the tree has a class in a file of its own that the run does not cover.
func (t *Tree) excludes(class string) bool {
	if len(t.classes[strings.ToLower(class)]) > 0 {
		return false
	}
	return slices.ContainsFunc(t.parts, func(p *part) bool {
		decl := p.table.Decl(class)
		return decl != nil && slices.Contains(p.ProjectPaths(), decl.File.Path)
	})
}
