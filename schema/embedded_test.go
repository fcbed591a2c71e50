package schema

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestNamespacesAgreeWithTheProfiles(t *testing.T) {
	want := map[string]string{}
	for i, profile := range BuiltinProfiles() {
		if profile.Name != builtinTexts()[i].Path {
			t.Errorf("%s is in the file %s", profile.Name, builtinTexts()[i].Path)
		}
		for _, namespace := range slices.Concat(slices.Collect(maps.Values(profile.Packages))...) {
			if !profile.OptIn {
				want[namespace] = profile.Name
			}
		}
	}
	if got := builtinNamespaces(); !maps.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestEveryCatalogueLineIsFound(t *testing.T) {
	entries, _ := catalogueFiles.ReadDir("catalogue")
	for _, entry := range entries {
		pkg := strings.ReplaceAll(strings.TrimSuffix(entry.Name(), ".tsv"), "+", "/")
		if !slices.ContainsFunc(BuiltinProfiles(), func(p *Profile) bool { return p.Packages[pkg] != nil }) {
			t.Errorf("no profile lists %s", pkg)
		}
		s, lines := shelfOf(pkg), 0
		for line := range s.lines("") {
			if lines++; s.class(line.class().Name, line.last) == nil {
				t.Errorf("%s: a search does not find %s", pkg, line.class().Name)
			}
		}
		if lines != strings.Count(s.text, "\n")-1 {
			t.Errorf("%s: only %d lines were read", pkg, lines)
		}
	}
}
