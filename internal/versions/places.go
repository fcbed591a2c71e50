package versions

import (
	"os"
	"path/filepath"
	"regexp"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/drupal"
	"github.com/annolint/annolint/internal/memo"
)

// view says which files a table speaks for, and how. The zero value is the whole project as it is installed.
type view struct {
	inner    *innerManifest
	module   *drupal.Module
	isOldest bool
}

// innerManifest is a composer.json below the project's root.
type innerManifest struct {
	composer.Manifest
	// err is why it cannot be read.
	err error
	// isFixture is true in a directory of tests, where it may be only a test's input.
	isFixture bool
	outer     *innerManifest
}

// places finds the view of each file. All tables of a project share one.
type places struct {
	whole     *Table
	modules   drupal.Finder
	manifests memo.Map[string, *innerManifest]
	tables    memo.Map[view, *Table]
}

func newPlaces(whole *Table) *places {
	return &places{whole: whole, modules: drupal.Finder{Root: whole.composer.Root}}
}

// ModuleOf returns the Drupal module that holds the file at an absolute path, or nil.
func (t *Table) ModuleOf(path string) *drupal.Module { return t.places.modules.Of(path) }

// ModulesNeededBy returns the Drupal modules that are enabled whenever the one that holds the file is.
func (t *Table) ModulesNeededBy(path string) []string {
	module := t.ModuleOf(path)
	if module == nil {
		return nil
	}
	return t.places.modules.Needed(module)
}

// Around returns the table with the constraints that apply to a file. They decide its PHP
// and what it may reach, and its packages stay as they are installed.
func (t *Table) Around(path string) *Table { return t.places.table(t.places.viewOf(path)) }

// Oldest is like Around, but each package has the lowest version that those constraints allow.
// For a file of an application that has no constraints of its own, it is the project's table.
func (t *Table) Oldest(path string) *Table {
	v := t.places.viewOf(path)
	isLibrary := !t.composer.IsApplication() && t.composer.Manifest().NamesPackages()
	v.isOldest = isLibrary || v != view{}
	return t.places.table(v)
}

func (p *places) viewOf(path string) view {
	records := p.whole.composer
	if records.Vendor != "" && discover.InDependency(records, path) {
		return view{} // a dependency runs on what the project has
	}
	v := view{inner: p.manifestAbove(filepath.Dir(path)), module: p.modules.Of(path)}
	if v.module != nil && limiting(v.module) == nil && records.Holds(drupalCore) {
		v.module = nil // one of core's own, which adds nothing to the lock file
	}
	return v
}

func (p *places) table(v view) *Table {
	if v == (view{}) {
		return p.whole
	}
	return p.tables.Get(v, func() *Table {
		return &Table{
			configured: p.whole.configured,
			composer:   p.whole.composer,
			php:        p.whole.php,
			isPHPFlag:  p.whole.isPHPFlag,
			lockedPHP:  p.whole.lockedPHP,
			places:     p,
			view:       v,
		}
	})
}

var testDirectory = regexp.MustCompile(`(?i)(^|/)_*(tests?|testdata|fixtures?|stubs?)_*(/|$)`)

// manifestAbove returns the nearest composer.json at or above a directory and below the root, or nil.
func (p *places) manifestAbove(dir string) *innerManifest {
	root := p.whole.composer.Root
	if dir == root || dir == filepath.Dir(dir) || !discover.Within(dir, root) {
		return nil
	}
	return p.manifests.Get(dir, func() *innerManifest {
		outer := p.manifestAbove(filepath.Dir(dir))
		path := filepath.Join(dir, "composer.json")
		if _, err := os.Lstat(path); err != nil {
			return outer
		}
		manifest, err := composer.ReadManifest(path)
		isFixture := testDirectory.MatchString(p.whole.relative(dir))
		if err != nil && isFixture {
			return outer // it is broken for the sake of a test
		}
		return &innerManifest{Manifest: manifest, err: err, isFixture: isFixture, outer: outer}
	})
}

// relative returns a path as messages give it.
func (t *Table) relative(path string) string {
	short, err := filepath.Rel(t.composer.Root, path)
	if err != nil {
		return path
	}
	return filepath.ToSlash(short)
}
