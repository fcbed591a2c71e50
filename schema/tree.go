package schema

import (
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/php"
)

// tree lists the classes below some directories. Its keys are in lower case.
type tree struct {
	paths   []string
	files   []*php.File
	classes map[string]*php.Decl
	// Few runs need these, so they are made on demand. heirs maps a class-like to those that build on it directly.
	namespaces func() map[string][]string
	heirs      func() map[string][]*php.Decl
}

func (s *Sources) scan(roots, more []string) *tree {
	t := &tree{}
	finder := discover.Finder{Config: s.Config, Vendor: s.Composer.Vendor, Jobs: s.Jobs, Everything: true}
	t.paths, _ = finder.Find(roots)
	t.paths = append(t.paths, more...)
	slices.Sort(t.paths)
	t.paths = slices.Compact(t.paths)
	t.files = make([]*php.File, len(t.paths))
	parallel.For(len(t.paths), s.Jobs, func(i int) { t.files[i], _ = s.Skim(t.paths[i]) })
	t.files = slices.DeleteFunc(t.files, func(file *php.File) bool { return file == nil })
	t.classes = make(map[string]*php.Decl, len(t.files))
	for class := range t.classLikes {
		if key := strings.ToLower(class.Name); key != "" && t.classes[key] == nil {
			t.classes[key] = class
		}
	}
	t.namespaces, t.heirs = sync.OnceValue(t.byNamespace), sync.OnceValue(t.byBase)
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
		for _, base := range basesOf(class) {
			heirs[strings.ToLower(base)] = append(heirs[strings.ToLower(base)], class)
		}
	}
	return heirs
}

func basesOf(decl *php.Decl) []string {
	bases := slices.Concat(decl.Traits, decl.Interfaces)
	if decl.Extends != "" {
		bases = append(bases, decl.Extends)
	}
	return bases
}
