// Package classify sorts what stands in docblocks and attributes: metadata or prose, live or
// dormant, and of which library. Lint, list and migrate all count by it. It changes nothing.
package classify

import (
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// IsMetadata tells class-style metadata from prose tags, PHP's own attributes,
// and the tags that describe annotation classes.
func IsMetadata(table *symbols.Table, a *php.Annotation) bool {
	if a.Class != "" {
		return !classdef.IsBuiltin(a.Class) && !classdef.IsMeta(a.Class)
	}
	if a.Plain || a.Err != nil || strings.Contains(a.Name, `\`) {
		return true
	}
	if a.Name[0] >= 'a' {
		return false
	}
	// A name without an import is metadata if it has arguments, or stands alone and is that of a known class.
	file := a.Decl.File
	rest := file.Source[a.NameSpan.End:min(file.LineAround(a.NameSpan.End).End, a.Decl.Doc.End)]
	if strings.HasPrefix(rest, "(") {
		return true
	}
	return strings.Trim(rest, " \t*/") == "" && len(table.MetadataNamed(a.Name)) > 0
}

// IsScannedFor reports whether the annotation's library finds it in a docblock that Doctrine's reader is never given.
func IsScannedFor(table *symbols.Table, a *php.Annotation) bool {
	if a.Plain {
		return a.Dormant != php.Live
	}
	switch a.Dormant {
	case php.InLooseDocblock, php.InShadowedDocblock, php.OnUnreadDeclaration:
		profile := table.Profiles.For(a.Class)
		return profile != nil && profile.OwnReader
	}
	return false
}

// IsDormantMetadata tells an annotation that was meant to count, and does not, from prose that names a class.
func IsDormantMetadata(table *symbols.Table, a *php.Annotation) bool {
	if a.Dormant == php.Live || IsScannedFor(table, a) {
		return false
	}
	s := table.Meant(a)
	return s != nil && s.Annotation && !classdef.IsMeta(s.Name)
}

// HasLiveAnnotations reports whether Doctrine's reader has a reason to read the class.
func HasLiveAnnotations(class *php.Decl) bool {
	for _, member := range class.WithMembers() {
		for _, a := range member.Annotations {
			if a.Spelling == php.Docblock && a.Class != "" && !classdef.IsMeta(a.Class) {
				return true
			}
		}
	}
	return false
}
