package readers

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// A scanner, such as Hyperf's, reads the metadata of all classes of a project. It passes over a docblock once its
// declaration has any attribute, even one of PHP's own. So what one library's spelling is decides for the others.

// scannerOf returns the profile of a scanner that may read the metadata in a docblock, or nil.
func scannerOf(table *symbols.Table, a *php.Annotation) *profiles.Profile {
	if a.Plain || !classify.IsMetadata(table, a) {
		return nil
	}
	profile := classify.LibraryOf(table, a.Class).Profile
	var scanners []*profiles.Profile
	switch {
	case profile != nil && profile.HiddenByAny:
		scanners = []*profiles.Profile{profile}
	case table.Profiles.For(a.Class) != nil:
		return nil // another library's class has that library's reader
	default:
		scanners = table.Profiles.Scanners(table.Versions.Has)
	}
	for _, scanner := range scanners {
		if !hasOnlyAttributes(table, scanner) {
			return scanner
		}
	}
	return nil
}

// hasOnlyAttributes is HasDroppedAnnotations, but takes no assumed version for a fact.
func hasOnlyAttributes(table *symbols.Table, scanner *profiles.Profile) bool {
	for pkg := range scanner.Packages {
		version := table.Versions.Of(pkg)
		if version.Known() && scanner.AnnotationsUntil.Known() && !version.Before(scanner.AnnotationsUntil) {
			return true
		}
	}
	return false
}

// Hidden is an annotation that a scanner passes over, and that no attribute stands for.
type Hidden struct {
	*php.Annotation
	Scanner *profiles.Profile
	// By is the first attribute of the declaration.
	By *php.Annotation
}

// HiddenOn returns those of a declaration.
func HiddenOn(table *symbols.Table, decl *php.Decl) (hidden []Hidden) {
	if len(decl.Attributes) == 0 || decl.Doc.Empty() {
		return nil
	}
	for _, a := range decl.Annotations {
		if a.Spelling != php.Docblock {
			continue
		}
		if scanner := scannerOf(table, a); scanner != nil && !hasAttributeFor(table, a) {
			hidden = append(hidden, Hidden{Annotation: a, Scanner: scanner, By: decl.Attributes[0]})
		}
	}
	return hidden
}

// hasAttributeFor reports whether the declaration has the class, or a child that it wraps, as an attribute.
func hasAttributeFor(table *symbols.Table, a *php.Annotation) bool {
	classes := []string{a.Class}
	if s := table.Meant(a); s != nil {
		classes = append(classes, s.AttributeClass(a.Class))
		for _, rule := range s.Rules.Flatten {
			classes = append(classes, rule.Sibling())
		}
	}
	return slices.ContainsFunc(a.Decl.Attributes, func(attribute *php.Annotation) bool {
		return slices.Contains(classes, attribute.Class)
	})
}

// WhyScannedDifferently says how an edit of a declaration would hide an annotation from a scanner, or wake one.
// It returns nil if the edit does neither.
func WhyScannedDifferently(table *symbols.Table, before, after *php.Decl) *Objection {
	old := HiddenOn(table, before)
	current := HiddenOn(table, after)
	if h := firstNotIn(old, current); h != nil {
		return &Objection{
			Message: fmt.Sprintf("%s reads no docblock beside an attribute, so %s would hide %s", h.Scanner.Title, h.By, h),
			Help:    "give all metadata of this declaration the same spelling, or keep it as it is",
		}
	}
	if h := firstNotIn(current, old); h != nil {
		const format = "%s reads no docblock beside %s, so %s has no effect there today and would have one afterwards"
		return &Objection{
			Message: fmt.Sprintf(format, h.Scanner.Title, h.By, h),
			Help:    fmt.Sprintf("remove %s; or if it should count, write it as an attribute by hand", h),
		}
	}
	return nil
}

// firstNotIn returns the first of the hidden annotations whose class the others lack, or nil.
func firstNotIn(others, hidden []Hidden) *Hidden {
	classes := map[string]bool{}
	for _, h := range others {
		classes[h.Class] = true
	}
	for _, h := range hidden {
		if !classes[h.Class] {
			return &h
		}
	}
	return nil
}

// IsScanned reports whether a scanner may read the file: one is installed, or the file has its library's metadata.
func IsScanned(table *symbols.Table, file *php.File) bool {
	if len(table.Profiles.Scanners(table.Versions.Has)) > 0 {
		return true
	}
	return slices.ContainsFunc(file.Decls, func(decl *php.Decl) bool {
		return slices.ContainsFunc(decl.Annotations, func(a *php.Annotation) bool { return scannerOf(table, a) != nil })
	})
}

// WhyHidden finds an annotation of a scanner's own library that an attribute of another hides.
// Lint has a rule of its own for both spellings of one library.
func WhyHidden(table *symbols.Table, a *php.Annotation) *Objection {
	if a.Spelling != php.Docblock || len(a.Decl.Attributes) == 0 {
		return nil
	}
	profile := classify.LibraryOf(table, a.Class).Profile
	if profile == nil || !profile.HiddenByAny {
		return nil
	}
	release := table.Versions.Main(profile)
	readsAttributes := !release.Assumed && release.Passed(profile.AttributesSince) && table.Versions.PHP()[0] >= 8
	isOwn := func(other *php.Annotation) bool { return classify.LibraryOf(table, other.Class).Profile == profile }
	if !readsAttributes || slices.ContainsFunc(a.Decl.Attributes, isOwn) {
		return nil
	}
	return &Objection{
		Message: fmt.Sprintf("%s reads no docblock beside an attribute, such as %s", profile.Title, a.Decl.Attributes[0]),
		Help:    "write it as an attribute too",
	}
}
