// Package sources finds and parses a project's PHP files, each at most once and only when asked.
// It knows which file holds a class, and nothing about what metadata means. It only reads.
package sources

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// Files is one view of a project's PHP files. It is safe for concurrent use.
// Its fields say how it was opened, and do not change afterwards.
type Files struct {
	Config   *config.Config
	Composer *composer.Project
	Jobs     int
	// Interest says which files Skim gives whole.
	Interest Interest
	// Unseen holds the places that the run's own walk did not cover.
	Unseen []string

	given    []string
	missed   Missed
	profiles profiles.Set
	texts    map[string]string
	// whole is shared by the views of a project, so that a file has one syntax tree.
	whole   *memo.Map[string, parsed]
	skimmed memo.Map[string, parsed]
	// frameworks remembers, by the first part of a namespace, whose code it is.
	frameworks memo.Map[string, *profiles.Profile]
	project    func() *tree
	classPaths func() *tree
	// elsewhere holds the dependencies outside vendor/. Drupal and WordPress load their classes without Composer.
	elsewhere func() *tree
}

// Options says which project to read.
type Options struct {
	Config   *config.Config
	Composer *composer.Project
	Profiles profiles.Set
	Jobs     int
	// Given holds the absolute paths of the run's files, which may lie where a walk does not reach.
	Given []string
	// Unseen holds the places to walk for the project's other files.
	Unseen []string
	Missed Missed
	// Texts stands in for what some absolute paths hold on disk.
	Texts    map[string]string
	Interest Interest
}

type parsed struct {
	file *php.File
	err  error
}

// Open prepares to read a project. It reads nothing yet.
func Open(options Options) *Files {
	f := &Files{
		Config:   options.Config,
		Composer: options.Composer,
		Jobs:     options.Jobs,
		Interest: options.Interest,
		Unseen:   options.Unseen,
		given:    options.Given,
		missed:   options.Missed,
		profiles: options.Profiles,
		texts:    options.Texts,
		whole:    &memo.Map[string, parsed]{},
	}
	f.project = sync.OnceValue(func() *tree { return f.scan(f.Unseen, f.given) })
	f.elsewhere = sync.OnceValue(func() *tree { return f.scan(f.Composer.Elsewhere, nil) })
	f.classPaths = sync.OnceValue(func() *tree {
		var roots []string
		for _, path := range f.Config.ClassPaths {
			roots = append(roots, f.Config.Abs(path))
		}
		return f.scan(roots, nil)
	})
	return f
}

func (f *Files) options() Options {
	return Options{
		Config:   f.Config,
		Composer: f.Composer,
		Profiles: f.profiles,
		Jobs:     f.Jobs,
		Given:    f.given,
		Unseen:   f.Unseen,
		Missed:   f.missed,
		Texts:    f.texts,
		Interest: f.Interest,
	}
}

// View returns the same files, skimmed with other profiles or another interest. What was parsed is shared.
func View(f *Files, set profiles.Set, interest Interest) *Files {
	options := f.options()
	options.Profiles = set
	options.Interest = interest
	view := Open(options)
	view.whole = f.whole
	return view
}

// With returns a fresh view of the project in which some paths hold other texts than on disk.
func (f *Files) With(texts map[string]string) *Files {
	options := f.options()
	options.Texts = map[string]string{}
	maps.Copy(options.Texts, f.texts)
	maps.Copy(options.Texts, texts)
	// A path may be new, and then no walk finds it.
	options.Given = slices.AppendSeq(slices.Clone(f.given), maps.Keys(texts))
	return Open(options)
}

// File parses the file at an absolute path. Its docblocks are not read yet.
func (f *Files) File(path string) (*php.File, error) {
	result := f.whole.Get(path, func() parsed {
		text, err := TextOf(f, path)
		return parse(path, text, err)
	})
	return result.file, result.err
}

// TextOf returns the text of any file at an absolute path: the one that stands in for it, or else that on disk.
// It is a function because plugins see the methods of Files.
func TextOf(f *Files, path string) (string, error) {
	if text, replaced := f.texts[path]; replaced {
		return text, nil
	}
	return textfile.Read(path)
}

// parse takes the outcome of reading a file. One that is too large gets a finding, like one that is broken.
func parse(path, text string, err error) parsed {
	if errors.Is(err, textfile.ErrTooLarge) {
		return parsed{file: &php.File{Path: path, Err: &php.SyntaxError{Message: err.Error()}}}
	}
	if err != nil {
		return parsed{err: fmt.Errorf("%s: %w", path, textfile.Cause(err))}
	}
	return parsed{file: php.Parse(path, text)}
}

// inFull returns the full declaration of a class, which may be nil or from an outline.
func (f *Files) inFull(class *php.Decl) *php.Decl {
	if class == nil || !class.File.Outline {
		return class
	}
	file, _ := f.File(class.File.Path)
	place := slices.Index(class.File.Classes, class)
	if file == nil || place >= len(file.Classes) {
		return nil // the file changed in between
	}
	return file.Classes[place]
}

// ProjectPaths returns every PHP file of the project, excluded ones too.
func (f *Files) ProjectPaths() []string { return f.project().paths }

// Heirs returns the project's classes that extend, implement or use the named one directly.
func (f *Files) Heirs(name string) (heirs []*php.Decl) {
	for _, outline := range f.project().heirs()[strings.ToLower(name)] {
		if heir := f.inFull(outline); heir != nil {
			heirs = append(heirs, heir)
		}
	}
	return heirs
}

// WithHeirs returns a class-like, and then all that extend, implement or use it, the direct ones first.
func WithHeirs(f *Files, class *php.Decl) []*php.Decl {
	all := []*php.Decl{class}
	for i := 0; i < len(all); i++ {
		for _, heir := range f.Heirs(all[i].Name) {
			if !slices.Contains(all, heir) {
				all = append(all, heir)
			}
		}
	}
	return all
}

// IsProjectFile tells the project's own code from its dependencies and class paths.
func (f *Files) IsProjectFile(path string) bool {
	return !discover.InDependency(f.Composer, path) && !f.InClassPaths(path)
}

// InClassPaths reports whether a file is read for definitions only.
func (f *Files) InClassPaths(path string) bool {
	return slices.ContainsFunc(f.Config.ClassPaths, func(dir string) bool {
		return discover.Within(path, f.Config.Abs(dir))
	})
}

// FrameworkOf returns the profile of the framework whose code this is, if its reader knows no imports.
func FrameworkOf(f *Files, scope *php.Scope) *profiles.Profile {
	vendor, _ := php.SplitAlias(scope.Namespace)
	// A skimmed file lends its text only for a moment.
	vendor = strings.Clone(vendor)
	return f.frameworks.Get(vendor, func() *profiles.Profile { return f.profiles.Implicit(vendor, f.Composer.Name) })
}

// IsTestFile reports whether an absolute path lies in one of the project's directories of tests.
func (f *Files) IsTestFile(path string) bool {
	relative, _ := filepath.Rel(f.Composer.Root, path)
	return testDirectory().MatchString(filepath.ToSlash(relative))
}

// A directory "Tests" directly in src/ may as well be about the tests of a school or a laboratory.
var testDirectory = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(^|/)tests/|(^|Bundle/)Tests/|/Tests/Fixtures/`)
})
