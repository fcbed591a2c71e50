package sources

import (
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/php"
)

// tree lists the classes below some directories. Its keys are in lower case.
type tree struct {
	paths   []string
	files   []*php.File
	classes map[string]*php.Decl
	// links and gaps hold what the walk did not follow, and what could not be read.
	links []string
	gaps  []discover.Gap
	// Few runs need these two, so they are made on demand.
	namespaces func() map[string][]string
	// heirs maps a class-like to those that build on it directly.
	heirs func() map[string][]*php.Decl
}

func (f *Files) finder() *discover.Finder {
	return &discover.Finder{
		Config:    f.Config,
		Root:      f.Composer.Root,
		Vendor:    f.Composer.Vendor,
		Elsewhere: f.Composer.Elsewhere,
		Jobs:      f.Jobs,
	}
}

// scan skims the files below the roots, and some more.
func (f *Files) scan(roots, more []string) *tree {
	finder := f.finder()
	finder.Everything = true
	paths, _ := finder.Find(roots)
	paths = append(paths, more...)
	slices.Sort(paths)
	paths = slices.Compact(paths)

	files := make([]*php.File, len(paths))
	errs := make([]error, len(paths))
	parallel.For(len(paths), f.Jobs, func(i int) { files[i], errs[i] = f.Skim(paths[i]) })
	files = slices.DeleteFunc(files, func(file *php.File) bool { return file == nil })

	t := &tree{paths: paths, files: files, classes: make(map[string]*php.Decl, len(files))}
	t.links = finder.Links
	t.gaps = finder.Gaps
	for i, err := range errs {
		if err != nil {
			t.gaps = append(t.gaps, gapAt(paths[i], err))
		}
	}
	for class := range t.classLikes {
		key := strings.ToLower(class.Name)
		if key != "" && t.classes[key] == nil {
			t.classes[key] = class
		}
	}
	t.namespaces = sync.OnceValue(t.byNamespace)
	t.heirs = sync.OnceValue(t.byBase)
	return t
}

func (t *tree) classLikes(yield func(*php.Decl) bool) {
	for _, file := range t.files {
		for _, decl := range file.Classes {
			if !yield(decl) {
				return
			}
		}
	}
}

func (t *tree) byNamespace() map[string][]string {
	names := map[string][]string{}
	for class := range t.classLikes {
		key := strings.ToLower(php.NamespaceOf(class.Name))
		names[key] = append(names[key], class.Name)
	}
	return names
}

func (t *tree) byBase() map[string][]*php.Decl {
	heirs := map[string][]*php.Decl{}
	for class := range t.classLikes {
		for _, base := range classdef.BasesOf(class) {
			key := strings.ToLower(base)
			heirs[key] = append(heirs[key], class)
		}
	}
	return heirs
}
