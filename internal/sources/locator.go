package sources

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/php"
)

// Locator finds the source of a class, in the project, its class paths and its dependencies.
// It is safe for concurrent use.
type Locator struct {
	files     *Files
	own       autoloader
	hasVendor bool
	vendor    func() autoloader
}

// NewLocator returns the locator of a project's files.
func NewLocator(files *Files) *Locator {
	project := files.Composer
	l := &Locator{
		files:     files,
		hasVendor: isDirectory(project.Vendor) || project.HasPackagesOutsideVendor(),
		vendor:    sync.OnceValue(func() autoloader { return vendorAutoloader(project) }),
	}
	for _, data := range project.Autoload {
		l.own = l.own.with(project.Root, data)
	}
	return l
}

// Autoloaded finds a class where the project's autoloader would, or returns nil.
func (l *Locator) Autoloaded(name string) *php.Decl {
	if decl := l.load(l.own, name); decl != nil {
		return decl
	}
	if l.needsScan() {
		if decl := l.in(l.files.project(), name); decl != nil {
			return decl
		}
	}
	if len(l.files.Config.ClassPaths) > 0 {
		if decl := l.in(l.files.classPaths(), name); decl != nil {
			return decl
		}
	}
	if !l.hasVendor {
		return nil
	}
	if decl := l.load(l.vendor(), name); decl != nil {
		return decl
	}
	decl := l.declaredAt(classmapPath(l.files.Composer, name), name)
	if decl == nil && l.needsScan() {
		return l.in(l.files.elsewhere(), name)
	}
	return decl
}

// needsScan reports whether the project's autoloading has no prefixes, or has a class map.
func (l *Locator) needsScan() bool {
	hasClassmap := func(data composer.Autoload) bool { return len(data.Classmap) > 0 }
	return len(l.own) == 0 || slices.ContainsFunc(l.files.Composer.Autoload, hasClassmap)
}

// phpClasses are those of PHP's own that metadata and its classes often name.
var phpClasses = []string{
	"ArrayAccess", "ArrayIterator", "ArrayObject", "BackedEnum", "Countable",
	"DateTime", "DateTimeImmutable", "DateTimeInterface", "DateTimeZone", "Exception", "InvalidArgumentException",
	"Iterator", "IteratorAggregate", "JsonSerializable", "LogicException", "RuntimeException",
	"Serializable", "stdClass", "Stringable", "Throwable", "Traversable", "UnitEnum",
}

// IsPHPs reports whether the name is that of one of PHP's well-known classes.
func (l *Locator) IsPHPs(name string) bool { return slices.Contains(phpClasses, name) }

// Anywhere searches the whole project for a class that no autoloader finds. One of PHP's or of a
// known package is not worth that, which keeps a hook from ever scanning.
func (l *Locator) Anywhere(name string, isLibrarys bool) *php.Decl {
	if !l.own.claims(name) && (isLibrarys || slices.Contains(phpClasses, name) || l.vendor().claims(name)) {
		return nil
	}
	if decl := l.in(l.files.project(), name); decl != nil {
		return decl
	}
	return l.in(l.files.elsewhere(), name)
}

// trees returns all that is searched by listing directories.
func (l *Locator) trees() []*tree {
	return []*tree{l.files.project(), l.files.classPaths(), l.files.elsewhere()}
}

func (l *Locator) in(t *tree, name string) *php.Decl {
	return l.files.inFull(t.classes[strings.ToLower(name)])
}

func (l *Locator) load(loader autoloader, name string) *php.Decl {
	for _, rule := range loader.matching(name) {
		if decl := l.declaredAt(rule.path(name), name); decl != nil {
			return decl
		}
	}
	return nil
}

func (l *Locator) declaredAt(path, name string) *php.Decl {
	if path == "" {
		return nil
	}
	file, _ := l.files.File(path)
	if file == nil {
		return nil
	}
	for _, decl := range file.Classes {
		if strings.EqualFold(decl.Name, name) {
			return decl
		}
	}
	return nil
}

// ProjectMayHold reports whether the project's own autoloading would look for the class.
func (l *Locator) ProjectMayHold(class string) bool { return len(l.own.matching(class)) > 0 }

// IsInstalled reports whether a dependency that would hold the class is on disk.
func (l *Locator) IsInstalled(class string) bool {
	return slices.ContainsFunc(l.vendor().matching(class), func(rule prefixRule) bool { return isDirectory(rule.dir) })
}

// HasVendorFile reports whether a dependency has the class's file, which may declare it as an alias only.
func (l *Locator) HasVendorFile(class string) bool {
	return slices.ContainsFunc(l.vendor().matching(class), func(rule prefixRule) bool {
		_, err := os.Stat(rule.path(class))
		return err == nil
	})
}

// WouldFind reports whether the source of that class would have been found if there were one.
func (l *Locator) WouldFind(class string) bool {
	covered := false
	for _, rule := range slices.Concat(l.vendor().matching(class), l.own.matching(class)) {
		if rule.prefix == "" {
			continue
		}
		if !isDirectory(rule.dir) {
			return false // a package that is locked but not installed
		}
		// Without Composer's records, an unseen package may own part of a prefix.
		hasRecords := len(l.files.Composer.Packages) > 0
		if hasRecords || rule.prefix == `App\` || isDirectory(filepath.Dir(rule.path(class))) {
			covered = true
		}
	}
	namespace := php.NamespaceOf(class)
	return covered || namespace != "" && len(l.scannedIn(namespace)) > 0
}

func (l *Locator) scannedIn(namespace string) (names []string) {
	for _, t := range l.trees() {
		names = append(names, t.namespaces()[strings.ToLower(namespace)]...)
	}
	return names
}

// Siblings returns the classes that have a source in the same namespace.
func (l *Locator) Siblings(class string) []string {
	namespace := php.NamespaceOf(class)
	names := l.scannedIn(namespace)
	for _, rule := range l.vendor().matching(class) {
		paths, _ := filepath.Glob(filepath.Join(filepath.Dir(rule.path(class)), "*.php"))
		for _, path := range paths {
			names = append(names, namespace+`\`+strings.TrimSuffix(filepath.Base(path), ".php"))
		}
	}
	return names
}

// HasShortName reports whether the project has a class of that name in some namespace.
func (l *Locator) HasShortName(name string) bool {
	suffix := `\` + strings.ToLower(name)
	for class := range l.files.project().classes {
		if strings.HasSuffix(class, suffix) {
			return true
		}
	}
	return false
}

// MetadataClasses returns the annotation and attribute classes of the project, its class paths,
// and its dependencies outside vendor/.
func (l *Locator) MetadataClasses() (names []string) {
	for _, t := range l.trees() {
		for class := range t.classLikes {
			if class.Kind == php.Class && class.Name != "" && classdef.DeclaresMetadata(class) {
				names = append(names, class.Name)
			}
		}
	}
	return names
}
