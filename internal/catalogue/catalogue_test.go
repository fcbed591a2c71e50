package catalogue

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

func TestEveryLineIsFound(t *testing.T) {
	entries, _ := files.ReadDir("data")
	for _, entry := range entries {
		pkg := strings.ReplaceAll(strings.TrimSuffix(entry.Name(), ".tsv"), "+", "/")
		listsPackage := func(p *profiles.Profile) bool { return p.Packages[pkg] != nil }
		if !slices.ContainsFunc(profiles.AllBuiltin(), listsPackage) {
			t.Errorf("no profile lists %s", pkg)
		}
		shelf := Of(pkg)
		count := 0
		for line := range shelf.lines("") {
			count++
			class := line.class()
			if shelf.Class(class.Name, line.last) == nil {
				t.Errorf("%s: a search does not find %s", pkg, class.Name)
			}
			isAlike := line.isAnnotation() == class.Annotation && line.isAttribute() == class.Attribute
			if line.name() != class.Name || !isAlike {
				t.Errorf("%s: the text of %s says otherwise than its JSON", pkg, class.Name)
			}
		}
		if count != strings.Count(shelf.text, "\n")-1 {
			t.Errorf("%s: only %d lines were read", pkg, count)
		}
	}
}
