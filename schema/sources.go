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
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// Sources reads a project's PHP files, each at most once and only when asked.
type Sources struct {
	Config   *config.Config
	Composer *config.Composer
	Jobs     int

	Interest Interest
	// Unseen holds the places that the run's own walk did not cover. It starts as the project's root.
	Unseen []string

	// given holds the files of the run, which may lie where a walk of the project does not reach.
	given   []string
	overlay map[string]string
	skimmed memo.Map[string, parsed]
	// matters judges the comments of a skimmed file. readsOtherwise is true where the configuration changes what counts.
	matters        func(string, *php.Scope) bool
	readsOtherwise bool
	files          memo.Map[string, parsed]
	own            autoloader
	hasVendor      bool
	vendor         func() autoloader
	classmap       func() string
	project        func() *tree
	classPaths     func() *tree
}

type parsed struct {
	file *php.File
	err  error
}

// NewSources prepares to read the project that the given files, absolute paths, belong to.
func NewSources(settings *config.Config, composer *config.Composer, given []string, jobs int) *Sources {
	s := &Sources{Config: settings, Composer: composer, Jobs: jobs, given: given, hasVendor: isDirectory(composer.Vendor), Unseen: []string{composer.Root}}
	s.readsOtherwise = len(settings.Annotations.DefaultNamespaces) > 0 || slices.ContainsFunc(settings.Overrides, func(o config.Override) bool { return o.Dialect != "" })
	for _, data := range composer.Autoload {
		s.own = s.own.with(composer.Root, data)
	}
	s.vendor = sync.OnceValue(func() autoloader { return vendorAutoloader(composer) })
	s.classmap = sync.OnceValue(func() string {
		text, _ := textfile.Read(filepath.Join(composer.Vendor, "composer", "autoload_classmap.php"))
		return text
	})
	s.project = sync.OnceValue(func() *tree { return s.scan(s.Unseen, given) })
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
	changed.Interest, changed.Unseen, changed.overlay = s.Interest, s.Unseen, map[string]string{}
	maps.Copy(changed.overlay, s.overlay)
	maps.Copy(changed.overlay, texts)
	return changed
}

// File parses the file at an absolute path. Its docblocks are not read yet.
func (s *Sources) File(path string) (*php.File, error) {
	result := s.files.Get(path, func() parsed {
		if text, overlaid := s.overlay[path]; overlaid {
			return parsed{file: php.Parse(path, text)}
		}
		text, err := textfile.Read(path)
		return parse(path, text, err)
	})
	return result.file, result.err
}

// parse takes the outcome of reading a file.
func parse(path, text string, err error) parsed {
	if errors.Is(err, textfile.ErrTooLarge) {
		return parsed{file: &php.File{Path: path, Err: &php.SyntaxError{Message: err.Error()}}}
	} else if err != nil {
		return parsed{err: fmt.Errorf("%s: %w", path, textfile.Cause(err))}
	}
	return parsed{file: php.Parse(path, text)}
}

// whole returns the full declaration of a class, which may be nil or from an outline.
func (s *Sources) whole(class *php.Decl) *php.Decl {
	if class == nil || !class.File.Outline {
		return class
	}
	file, _ := s.File(class.File.Path)
	if place := slices.Index(class.File.Classes, class); file != nil && place < len(file.Classes) {
		return file.Classes[place]
	}
	return nil
}

// ProjectPaths returns every PHP file of the project, excluded ones too.
func (s *Sources) ProjectPaths() []string { return s.project().paths }

// Heirs returns the project's classes that extend, implement or use the named one directly.
func (s *Sources) Heirs(name string) (heirs []*php.Decl) {
	for _, heir := range s.project().heirs()[strings.ToLower(name)] {
		if heir = s.whole(heir); heir != nil {
			heirs = append(heirs, heir)
		}
	}
	return heirs
}

func (s *Sources) declIn(path, name string) *php.Decl {
	if path == "" {
		return nil
	}
	if file, _ := s.File(path); file != nil {
		for _, decl := range file.Classes {
			if strings.EqualFold(decl.Name, name) {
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
	return s.whole(s.project().classes[strings.ToLower(name)])
}

// autoloaded finds a class where the project's autoloader would. Only a project
// whose autoloading has no prefixes, or has a class map, needs a full scan for that.
func (s *Sources) autoloaded(name string) *php.Decl {
	decl := s.load(s.own, name)
	if decl == nil && (len(s.own) == 0 || slices.ContainsFunc(s.Composer.Autoload, func(data config.Autoload) bool { return len(data.Classmap) > 0 })) {
		decl = s.scanned(name)
	}
	if decl == nil && len(s.Config.ClassPaths) > 0 {
		decl = s.whole(s.classPaths().classes[strings.ToLower(name)])
	}
	if decl == nil && s.hasVendor {
		decl = s.load(s.vendor(), name)
	}
	if decl == nil && s.hasVendor {
		decl = s.declIn(classmapPath(s.Composer, s.classmap(), name), name)
	}
	return decl
}

// mayBeAnywhere reports whether a class that no autoloader finds is worth a scan of the whole
// project. One of PHP's or of a known package is not, and that keeps a hook from ever scanning.
func (s *Sources) mayBeAnywhere(name string, isLibrarys bool) bool {
	hasPrefix := func(rule prefixRule) bool { return rule.prefix != "" }
	if slices.ContainsFunc(s.own.matching(name), hasPrefix) {
		return true
	}
	const phpsOwn = " ArrayAccess ArrayIterator ArrayObject BackedEnum Countable DateTime DateTimeImmutable DateTimeInterface DateTimeZone Exception " +
		"InvalidArgumentException Iterator IteratorAggregate JsonSerializable LogicException RuntimeException Serializable stdClass Stringable Throwable Traversable UnitEnum "
	return !isLibrarys && !strings.Contains(phpsOwn, " "+name+" ") && !slices.ContainsFunc(s.vendor().matching(name), hasPrefix)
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
	for _, rule := range slices.Concat(s.vendor().matching(class), s.own.matching(class)) {
		if rule.prefix == "" {
			continue
		} else if !isDirectory(rule.dir) {
			return false // a package that is locked but not installed
		}
		// Without Composer's records, an unseen package may own part of a prefix.
		covered = covered || len(s.Composer.Packages) > 0 || rule.prefix == `App\` || isDirectory(filepath.Dir(rule.path(class)))
	}
	namespace := strings.ToLower(php.NamespaceOf(class))
	return covered || namespace != "" && (s.project().namespaces()[namespace] != nil || s.classPaths().namespaces()[namespace] != nil)
}

// siblingsOf returns the classes that have a source in the same namespace.
func (s *Sources) siblingsOf(class string) []string {
	namespace := php.NamespaceOf(class)
	names := slices.Concat(s.project().namespaces()[strings.ToLower(namespace)], s.classPaths().namespaces()[strings.ToLower(namespace)])
	for _, rule := range s.vendor().matching(class) {
		paths, _ := filepath.Glob(filepath.Join(filepath.Dir(rule.path(class)), "*.php"))
		for _, path := range paths {
			names = append(names, namespace+`\`+strings.TrimSuffix(filepath.Base(path), ".php"))
		}
	}
	return names
}
