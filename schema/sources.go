package schema

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/parallel"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// Sources reads a project's PHP files, each at most once and only when asked.
type Sources struct {
	Config   *config.Config
	Composer *config.Composer
	Jobs     int

	// given holds the files of the run, which may lie where a walk of the project does not reach.
	given      []string
	overlay    map[string]string
	files      memo[string, parsed]
	own        autoloader
	vendor     func() autoloader
	classmap   func() string
	project    func() *tree
	classPaths func() *tree
}

type parsed struct {
	file *php.File
	err  error
}

// NewSources prepares to read the project that the given files, absolute paths, belong to.
func NewSources(settings *config.Config, composer *config.Composer, given []string, jobs int) *Sources {
	s := &Sources{Config: settings, Composer: composer, Jobs: jobs, given: given}
	for _, data := range composer.Autoload {
		s.own = s.own.with(composer.Root, data)
	}
	s.vendor = sync.OnceValue(func() autoloader { return vendorAutoloader(composer) })
	s.classmap = sync.OnceValue(func() string {
		text, _ := textfile.Read(filepath.Join(composer.Vendor, "composer", "autoload_classmap.php"))
		return text
	})
	s.project = sync.OnceValue(func() *tree { return s.scan([]string{composer.Root}, given) })
	s.classPaths = sync.OnceValue(func() *tree {
		var roots []string
		for _, path := range settings.ClassPaths {
			roots = append(roots, settings.Abs(path))
		}
		return s.scan(roots, nil)
	})
	return s
}

// With returns a fresh view of the project in which some paths hold other texts than on disk.
func (s *Sources) With(texts map[string]string) *Sources {
	changed := NewSources(s.Config, s.Composer, s.given, s.Jobs)
	changed.overlay = map[string]string{}
	maps.Copy(changed.overlay, s.overlay)
	maps.Copy(changed.overlay, texts)
	return changed
}

// File parses the file at an absolute path. Its docblocks are not read yet.
func (s *Sources) File(path string) (*php.File, error) {
	result := s.files.get(path, func() parsed {
		if text, overlaid := s.overlay[path]; overlaid {
			return parsed{file: php.Parse(path, text)}
		}
		text, err := textfile.Read(path)
		if errors.Is(err, textfile.ErrTooLarge) {
			return parsed{file: &php.File{Path: path, Err: &php.SyntaxError{Message: err.Error()}}}
		} else if err != nil {
			return parsed{err: fmt.Errorf("%s: %w", path, textfile.Cause(err))}
		}
		return parsed{file: php.Parse(path, text)}
	})
	return result.file, result.err
}

// tree lists the classes below some directories. Its keys are in lower case.
type tree struct {
	paths      []string
	classes    map[string]string
	namespaces map[string][]string
	// heirs maps a class, interface or trait to the files that build on it directly.
	heirs map[string][]string
}

func (s *Sources) scan(roots, more []string) *tree {
	t := &tree{classes: map[string]string{}, namespaces: map[string][]string{}, heirs: map[string][]string{}}
	for _, root := range roots {
		finder := discover.Finder{Config: s.Config, Root: root, Vendor: s.Composer.Vendor, Jobs: s.Jobs, Everything: true}
		found, _ := finder.Find([]string{root})
		t.paths = append(t.paths, found...)
	}
	t.paths = append(t.paths, more...)
	slices.Sort(t.paths)
	t.paths = slices.Compact(t.paths)
	files := make([]*php.File, len(t.paths))
	parallel.For(len(files), s.Jobs, func(i int) { files[i], _ = s.File(t.paths[i]) })
	for _, file := range files {
		if file != nil {
			t.add(file)
		}
	}
	return t
}

func (t *tree) add(file *php.File) {
	for _, decl := range file.Decls {
		if !decl.IsClassLike() {
			continue
		}
		if key := strings.ToLower(decl.Name); key != "" && t.classes[key] == "" {
			t.classes[key] = file.Path
			t.namespaces[php.NamespaceOf(key)] = append(t.namespaces[php.NamespaceOf(key)], decl.Name)
		}
		for _, base := range basesOf(decl) {
			key := strings.ToLower(base)
			t.heirs[key] = append(t.heirs[key], file.Path)
		}
	}
}

func basesOf(decl *php.Decl) []string {
	bases := slices.Concat(decl.Traits, decl.Interfaces)
	if decl.Extends != "" {
		bases = append(bases, decl.Extends)
	}
	return bases
}

// ProjectPaths returns every PHP file of the project, excluded ones too.
func (s *Sources) ProjectPaths() []string { return s.project().paths }

// Heirs returns the project's classes that extend, implement or use the named one directly.
func (s *Sources) Heirs(name string) (heirs []*php.Decl) {
	for _, path := range slices.Compact(slices.Clone(s.project().heirs[strings.ToLower(name)])) {
		file, _ := s.File(path)
		for _, decl := range file.Decls {
			if decl.IsClassLike() && slices.ContainsFunc(basesOf(decl), func(base string) bool { return strings.EqualFold(base, name) }) {
				heirs = append(heirs, decl)
			}
		}
	}
	return heirs
}

func (s *Sources) declIn(path, name string) *php.Decl {
	if path == "" {
		return nil
	}
	if file, _ := s.File(path); file != nil {
		for _, decl := range file.Decls {
			if decl.IsClassLike() && strings.EqualFold(decl.Name, name) {
				return decl
			}
		}
	}
	return nil
}

func (s *Sources) load(loader autoloader, name string) *php.Decl {
	for _, rule := range loader.matching(name) {
		if decl := s.declIn(rule.path(name), name); decl != nil {
			return decl
		}
	}
	return nil
}

func (s *Sources) scanned(name string) *php.Decl {
	return s.declIn(s.project().classes[strings.ToLower(name)], name)
}

// autoloaded finds a class where the project's autoloader would. Only a project
// whose autoloading has no prefixes, or has a class map, needs a full scan for that.
func (s *Sources) autoloaded(name string) *php.Decl {
	decl := s.load(s.own, name)
	if decl == nil && (len(s.own) == 0 || slices.ContainsFunc(s.Composer.Autoload, func(data config.Autoload) bool { return len(data.Classmap) > 0 })) {
		decl = s.scanned(name)
	}
	if decl == nil && len(s.Config.ClassPaths) > 0 {
		decl = s.declIn(s.classPaths().classes[strings.ToLower(name)], name)
	}
	if decl == nil {
		decl = s.load(s.vendor(), name)
	}
	if decl == nil {
		decl = s.declIn(classmapPath(s.Composer, s.classmap(), name), name)
	}
	return decl
}

// IsProjectFile tells the project's own code from its dependencies and class paths.
func (s *Sources) IsProjectFile(path string) bool {
	return !discover.Within(path, s.Composer.Vendor) && !s.InClassPaths(path)
}

// InClassPaths reports whether a file is read for definitions only.
func (s *Sources) InClassPaths(path string) bool {
	return slices.ContainsFunc(s.Config.ClassPaths, func(dir string) bool { return discover.Within(path, s.Config.Abs(dir)) })
}

// coversNamespaceOf reports whether the source of that class would have been found if there were one.
func (s *Sources) coversNamespaceOf(class string) bool {
	covered := false
	for _, rule := range slices.Concat(s.vendor(), s.own).matching(class) {
		if rule.prefix == "" {
			continue
		} else if !isDirectory(rule.dir) {
			return false // a package that is locked but not installed
		}
		// Without Composer's records, an unseen package may own part of a prefix.
		covered = covered || len(s.Composer.Packages) > 0 || rule.prefix == `App\` || isDirectory(filepath.Dir(rule.path(class)))
	}
	namespace := strings.ToLower(php.NamespaceOf(class))
	return covered || namespace != "" && (s.project().namespaces[namespace] != nil || s.classPaths().namespaces[namespace] != nil)
}

// siblingsOf returns the classes that have a source in the same namespace.
func (s *Sources) siblingsOf(class string) []string {
	namespace := php.NamespaceOf(class)
	names := slices.Concat(s.project().namespaces[strings.ToLower(namespace)], s.classPaths().namespaces[strings.ToLower(namespace)])
	for _, rule := range s.vendor().matching(class) {
		paths, _ := filepath.Glob(filepath.Join(filepath.Dir(rule.path(class)), "*.php"))
		for _, path := range paths {
			names = append(names, namespace+`\`+strings.TrimSuffix(filepath.Base(path), ".php"))
		}
	}
	return names
}
