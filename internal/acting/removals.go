package acting

import (
	"maps"
	"slices"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/php"
)

// place is where metadata of one class stands, in one spelling.
type place struct {
	file, declaration string
	// class is that of the annotation, also for an attribute.
	class    string
	spelling php.Spelling
}

// metadata returns the spans of all that the sample has outside the arguments of other metadata.
func (s sample) metadata() map[place][]php.Span {
	options := s.options
	options.To = php.Docblock // which loads the files that have only attributes too
	j, _ := job.Load(s.scope, options)
	table := j.Symbols()
	found := map[place][]php.Span{}
	for _, file := range j.Files {
		for _, decl := range file.Decls {
			for _, a := range j.MetadataOn(table, decl) {
				if a.Nested || a.Class == "" || !classify.IsMetadata(table, a) {
					continue
				}
				at := place{s.nameOf(file.Path), decl.String(), a.Class, a.Spelling}
				span := a.Span
				if a.Spelling == php.Attribute {
					at.class = table.AnnotationClass(a.Class)
					span = a.Group
				}
				found[at] = append(found[at], span)
			}
		}
	}
	return found
}

// removalsBetween returns, for each class that was converted, the sample without what was converted of it.
// A class that appears only afterwards, such as a child that became a sibling, is removed from the result.
func removalsBetween(before, after sample) map[string]variant {
	old := before.metadata()
	fresh := after.metadata()
	removals := after.without(onlyIn(fresh, old), php.Attribute)
	maps.Copy(removals, before.without(onlyIn(old, fresh), php.Docblock))
	return removals
}

func onlyIn(these, others map[place][]php.Span) map[place][]php.Span {
	only := maps.Clone(these)
	maps.DeleteFunc(only, func(at place, _ []php.Span) bool { return others[at] != nil })
	return only
}

// without returns a variant for each class, in which blanks stand for its metadata.
func (s sample) without(metadata map[place][]php.Span, spelling php.Spelling) map[string]variant {
	variants := map[string]variant{}
	for at, spans := range metadata {
		if variants[at.class].Files == nil {
			variants[at.class] = variant{maps.Clone(s.files), spelling.String()}
		}
		files := variants[at.class].Files
		files[at.file] = blanked(files[at.file], spans)
	}
	return variants
}

// blanked keeps each byte's place, so that other spans still hold, and each line's number.
func blanked(source string, spans []php.Span) string {
	text := []byte(source)
	for _, span := range spans {
		for i := span.Start; i < span.End; i++ {
			if !slices.Contains([]byte("\r\n"), text[i]) {
				text[i] = ' '
			}
		}
	}
	return string(text)
}
