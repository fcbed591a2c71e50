package symbols

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/php"
)

// CheckName returns an error if a class that the configuration names cannot exist, in any version of its library.
// mustExist adds the project's own classes that do not exist today. Without it, only their likely misspellings count:
// a policy may forbid a class that has been deleted.
func (t *Table) CheckName(name string, mustExist bool) error {
	name = strings.TrimPrefix(name, `\`)
	if name == "" || t.Class(name) != nil || t.isCatalogued(name) {
		return nil
	}
	if !strings.Contains(name, `\`) {
		return t.checkShortName(name)
	}
	if meant := t.misspelt(name); meant != "" {
		return fmt.Errorf("there is no class %s; %s", name, suggest.Question(meant))
	}
	isLibrarys := t.Profiles.For(name) != nil
	if isLibrarys && t.Missing(name) || mustExist && t.HasSourcesFor(name) && t.Missing(name) {
		return fmt.Errorf("there is no class %s", name)
	}
	return nil
}

func (t *Table) isCatalogued(name string) bool {
	profile := t.Profiles.For(name)
	if profile == nil {
		return false
	}
	shelf := catalogue.Of(profile.PackageOf(name))
	return shelf != nil && shelf.Knows(name)
}

func (t *Table) checkShortName(name string) error {
	if t.locator.IsPHPs(name) {
		return nil
	}
	if classes := t.MetadataNamed(name); len(classes) > 0 {
		isInProject := func(class string) bool {
			s := t.Signature(class)
			return s != nil && (s.IsOwn() || t.Versions.Has(s.Release.Package))
		}
		likeliest := max(slices.IndexFunc(classes, isInProject), 0)
		return fmt.Errorf("%s needs its namespace; %s", name, suggest.Question(classes[likeliest]))
	}
	if t.IsUnimported(name) {
		return fmt.Errorf("%s needs its namespace", name)
	}
	return nil
}

// misspelt returns the known class whose namespace or short name differs by a slip, or "".
func (t *Table) misspelt(name string) string {
	short, namespace := php.ShortName(name), php.NamespaceOf(name)
	// Two edits are a slip. More may be another package's class of the same name.
	isNear := func(class string) bool { return suggest.Distance(name, class) <= 2 }
	if i := slices.IndexFunc(t.MetadataNamed(short), isNear); i >= 0 {
		return t.MetadataNamed(short)[i]
	}
	if !t.Missing(name) {
		return ""
	}
	if sibling := suggest.Slip(short, t.Siblings(name)); sibling != "" {
		return namespace + `\` + sibling
	}
	return ""
}
