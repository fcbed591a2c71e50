package symfony

import (
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

const (
	bundleClass         = `Symfony\Component\HttpKernel\Bundle\Bundle`
	abstractBundleClass = `Symfony\Component\HttpKernel\Bundle\AbstractBundle`
)

// bundle is where a bundle's source is. Its directories are "" if there is none.
type bundle struct {
	class string
	// classDir holds the bundle's class, and root is what its getPath returns.
	classDir, root string
}

// Bundles returns the classes of the bundles that any environment registers. The fault is that of bundles.php.
func (a *App) Bundles() (classes []string, fault *settings.Fault) {
	return slices.Clone(a.bundleClasses), a.bundlesFault
}

func (a *App) readBundles() (classes []string, fault *settings.Fault) {
	for _, dir := range slices.Compact([]string{a.ConfigDir, filepath.Join(a.Dir, "config")}) {
		if path := filepath.Join(dir, "bundles.php"); exists(path) && classes == nil && fault == nil {
			classes, fault = a.listedBundles(path)
		}
	}
	for _, method := range a.bundleMethods() {
		if script, broken := settings.NewScript(method.File); broken == nil {
			classes = append(classes, script.ClassesIn(method.Body)...)
		}
	}
	seen := map[string]bool{}
	isRepeated := func(class string) bool {
		repeated := seen[class]
		seen[class] = true
		return repeated
	}
	return slices.DeleteFunc(classes, isRepeated), fault
}

// listedBundles takes every class that the file names, so that conditions in it do no harm.
func (a *App) listedBundles(path string) (classes []string, fault *settings.Fault) {
	text, fault := settings.ReadIn(a.project.Sources, path)
	if fault != nil {
		return nil, fault
	}
	script, fault := settings.ParseScript(path, text)
	if fault != nil {
		return nil, fault
	}
	classes = script.ClassesIn(php.Span{End: len(text)})
	// Early versions of Flex wrote the names as strings.
	if list, _ := settings.Parse(path, text); list.Is(settings.Map) {
		for _, entry := range list.Entries {
			classes = append(classes, entry.Key)
		}
	}
	return classes, nil
}

// bundleMethods returns registerBundles of the kernel and of its parents.
func (a *App) bundleMethods() (methods []*php.Decl) {
	kernel := a.Kernel
	if kernel == nil {
		file, err := a.project.File(filepath.Join(a.Dir, "app", "AppKernel.php"))
		if err != nil || len(file.Classes) == 0 {
			return nil
		}
		kernel = file.Classes[0]
	}
	for _, class := range newInstance(a.project, kernel, nil).lineage {
		if method := class.Method("registerBundles"); method != nil {
			methods = append(methods, method)
		}
	}
	return methods
}

// bundleNamed also finds one of the project's bundles that the kernel registers in a way that is not followed.
func (a *App) bundleNamed(name string) (found bundle, ok bool) {
	for _, class := range a.bundleClasses {
		if php.ShortName(class) == name {
			return a.bundleOf(class), true
		}
	}
	for _, base := range []string{bundleClass, abstractBundleClass} {
		for _, class := range concreteHeirs(a.project, base) {
			if php.ShortName(class.Name) == name {
				return a.bundleOf(class.Name), true
			}
		}
	}
	return bundle{}, false
}

func (a *App) bundleOf(class string) bundle {
	return a.bundles.Get(class, func() bundle { return a.locateBundle(class) })
}

func (a *App) locateBundle(class string) bundle {
	decl := a.project.Symbols().Decl(class)
	if decl == nil {
		return bundle{class: class}
	}
	found := bundle{class: class, classDir: filepath.Dir(decl.File.Path)}
	found.root = pathFromMethod(a.project, decl, "getPath", nil)
	switch {
	case found.root != "":
	case a.project.Symbols().BuildsOn(decl, abstractBundleClass):
		found.root = filepath.Dir(found.classDir)
	default:
		found.root = found.classDir
	}
	return found
}
