package calls

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/textfile"
)

// source is one file of a dependency.
type source struct{ pkg, path string }

// InDependencies returns the calls in the installed packages that are not described and have a way to the Reader,
// sorted by package, path and position. It also returns an error for each place that may hold one but was not read.
func InDependencies(p *project.Project, isDescribed func(pkg string) bool) (found []Call, unread []error) {
	packages, unread := readDependencies(p.Composer)
	leads := leadingToReader(packages)
	packages = slices.DeleteFunc(packages, func(d dependency) bool {
		// A package whose source is in the project is searched as the project's own code.
		dir := p.Composer.DirOf(d.Name)
		isOwn := discover.Within(dir, p.Composer.Root) && p.IsProjectFile(dir)
		return isOwn || !d.mayUseReader(leads) || slices.ContainsFunc(d.names(), isDescribed)
	})
	sources, unlisted := listSources(p, packages)

	calls := make([][]Call, len(sources))
	errs := make([]error, len(sources))
	parallel.For(len(sources), p.Jobs, func(i int) {
		calls[i], errs[i] = search(p, sources[i])
	})
	errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil })
	unread = slices.Concat(unread, unlisted, errs)
	slices.SortFunc(unread, func(a, b error) int { return cmp.Compare(a.Error(), b.Error()) })
	return slices.Concat(calls...), unread
}

func listSources(p *project.Project, packages []dependency) (sources []source, unread []error) {
	paths := make([][]string, len(packages))
	errs := make([][]error, len(packages))
	parallel.For(len(packages), p.Jobs, func(i int) {
		paths[i], errs[i] = sourcesOf(packages[i], p.Composer.DirOf(packages[i].Name))
	})
	for i, d := range packages {
		for _, path := range sortedSet(paths[i]) {
			sources = append(sources, source{d.Name, path})
		}
	}
	return sources, slices.Concat(errs...)
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

func search(p *project.Project, s source) (found []Call, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s: internal error: %v", s.path, cause)
		}
	}()
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	text, err := textfile.ReadInto(s.path, buffer)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.path, textfile.Cause(err))
	}
	if !namesReaderMethod(text) {
		return nil, nil
	}
	file, err := p.File(s.path)
	if err != nil {
		return nil, err
	}
	if file.Err != nil {
		return nil, fmt.Errorf("%s:%d: %w", s.path, file.Line(file.Err.Span.Start), file.Err)
	}
	found = InFile(p.Symbols(), file)
	for i := range found {
		found[i].Package = s.pkg
	}
	return found, nil
}
