// Package services finds the services that Symfony's container has for a class, and whether they are autoconfigured.
// It only reads.
//
// A bundle loads its settings from PHP, and an application by its environment, so it is not known which files count.
// Each file that may is asked, and a caller must take the worst answer.
package services

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// Definition is a service, or a place where one may be defined.
type Definition struct {
	ID               string
	IsAutoconfigured bool
	// Remedy says how to switch that on.
	Remedy string
	// Doubt says why nothing is known, and is empty for a definition that was understood.
	Doubt string
	Path  string
	Line  int
}

// Index holds the definitions of one project. It is safe for concurrent use.
type Index struct {
	files *sources.Files
	// builders holds the project's PHP that may define services.
	builders []*php.File

	sections memo.Map[string, []section]
	loaded   memo.Map[string, settingsFile]
}

// BuilderWords are texts of which PHP that defines services has one.
var BuilderWords = []string{"ContainerBuilder", "ContainerConfigurator"}

// New returns the index of a project, given its files that have one of the BuilderWords.
func New(files *sources.Files, builders []*php.File) *Index {
	isTest := func(file *php.File) bool { return files.IsTestFile(file.Path) }
	return &Index{files: files, builders: slices.DeleteFunc(slices.Clone(builders), isTest)}
}

// Of returns the definitions of the class, in all environments.
func (x *Index) Of(class *php.Decl) (definitions []Definition) {
	if class.Kind != php.Class || class.Modifiers&php.Abstract != 0 {
		return nil
	}
	sections := x.sectionsAround(class)
	for _, s := range sections {
		definitions = append(definitions, s.definitionsOf(class, sections)...)
	}
	for _, file := range x.builders {
		if at, found := registration(file, class); found {
			const doubt = "annolint cannot tell that from a definition in PHP"
			definitions = append(definitions, Definition{Doubt: doubt, Path: file.Path, Line: file.Line(at)})
		}
	}
	return definitions
}

// DefinesAnyIn reports whether the settings around a class have a service whose id is in the namespace.
func (x *Index) DefinesAnyIn(namespace string, near *php.Decl) bool {
	return slices.ContainsFunc(x.sectionsAround(near), func(s section) bool {
		return slices.ContainsFunc(s.entries, func(e entry) bool { return strings.HasPrefix(e.id, namespace+`\`) })
	})
}

// registration returns where code names the class, or a namespace around it as load() takes one.
func registration(file *php.File, class *php.Decl) (offset int, found bool) {
	if file.Path == class.File.Path {
		return 0, false
	}
	if at, found := calls.Mention(file, class.Name); found {
		return at.Start, true
	}
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind != php.TokenString {
			continue
		}
		text := php.ParseValue(file.Text(token.Span))
		isPrefix := text != nil && strings.HasSuffix(text.Text, `\`) && strings.HasPrefix(class.Name, text.Text)
		if isPrefix {
			return token.Start, true
		}
	}
	return 0, false
}

// settingsGlob finds the settings of an application or a bundle, from its directory.
const settingsGlob = "{config,Resources/config,app/config}/**/*.{yaml,yml,xml}"

// sectionsAround returns those of the settings in each directory from the class's up to the project's root.
func (x *Index) sectionsAround(class *php.Decl) (sections []section) {
	root := x.files.Composer.Root
	for dir := filepath.Dir(class.File.Path); discover.Within(dir, root); dir = filepath.Dir(dir) {
		sections = append(sections, x.sections.Get(dir, func() []section { return x.sectionsIn(dir) })...)
		if dir == root {
			break
		}
	}
	return sections
}

// sectionsIn also follows the imports of the directory's settings.
func (x *Index) sectionsIn(dir string) (sections []section) {
	paths := matches(dir, settingsGlob)
	seen := map[string]bool{}
	for i := 0; i < len(paths); i++ {
		path := paths[i]
		if seen[path] {
			continue
		}
		seen[path] = true
		file := x.loaded.Get(path, func() settingsFile { return load(x.files, path) })
		sections = append(sections, file.sections...)
		paths = append(paths, file.imports...)
	}
	return sections
}

// matches returns the files that a pattern finds from a directory, whose own name is no pattern.
func matches(dir, pattern string) (paths []string) {
	dir, pattern = splitPattern(dir, pattern)
	found, _ := doublestar.Glob(os.DirFS(dir), pattern, doublestar.WithFilesOnly(), doublestar.WithNoFollow())
	for _, name := range found {
		paths = append(paths, filepath.Join(dir, name))
	}
	slices.Sort(paths)
	return paths
}

// splitPattern moves the part of a pattern before its first wildcard, with any "..", to the directory.
func splitPattern(dir, pattern string) (base, rest string) {
	base, rest = doublestar.SplitPattern(filepath.ToSlash(filepath.Clean(pattern)))
	if filepath.IsAbs(base) {
		return filepath.Clean(base), rest
	}
	return filepath.Join(dir, base), rest
}
