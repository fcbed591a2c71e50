// Package acting ties what a built-in profile claims to tests. A class counts as shown when the library's code that
// acts on it gives the same answer for both spellings, and another answer without it. Only tests import it.
package acting

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

// Shown collects the classes that were seen to have the same effect in both spellings. The zero value is empty.
type Shown struct{ classes []string }

// Observe is for a test that runs the library itself. The texts are the library's answers for the annotation of a
// class, for what migrate made of it, and for the same code with neither.
func (s *Shown) Observe(t testing.TB, class, annotation, attribute, neither string) {
	t.Helper()
	if annotation != attribute {
		t.Errorf("%s has another effect as an attribute:\nbefore %.1000s\n after %.1000s", class, annotation, attribute)
	} else if annotation != neither {
		s.add(class)
	}
}

func (s *Shown) add(class string) {
	if !s.has(class) {
		s.classes = append(s.classes, class)
	}
}

func (s *Shown) has(class string) bool {
	return slices.ContainsFunc(s.classes, func(shown string) bool { return strings.EqualFold(shown, class) })
}

// classesForGeneralReader is how many must be shown. One or two may each have a branch of their own in the reader.
const classesForGeneralReader = 3

// Prove fails the test unless everything that the built-in profile claims was shown.
// The name must be a literal, since the tests of conformance/acting look for this call for each profile.
func Prove(t testing.TB, name string, shown *Shown) {
	t.Helper()
	profile := profiles.Builtin(name)
	if profile == nil {
		t.Fatalf("there is no built-in profile %q", name)
	}
	for _, claim := range shown.Unproven(profile) {
		t.Errorf("the profile %s claims %s, but no sample shows its effect. Shown are %q", name, claim, shown.classes)
	}
}

// Unproven returns the profile's claims that were not shown.
func (s *Shown) Unproven(profile *profiles.Profile) []string {
	if profile.GeneralReader != "" && len(s.classes) < classesForGeneralReader {
		return []string{"a general reader, which takes three classes"}
	}
	return slices.DeleteFunc(slices.Clone(profile.Tested), s.has)
}
