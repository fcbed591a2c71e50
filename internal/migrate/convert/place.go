package convert

import (
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

// A value that a plugin or a shape has made, or that was read from a tag's text, has no place in the file.
// A finding about it stands at the name of its metadata.

// placeAt moves a reason, which may be nil, to the metadata's name unless it lies within the metadata.
func placeAt(a *php.Annotation, why *refusal.Reason) *refusal.Reason {
	if why != nil {
		why.At = within(a, why.At)
	}
	return why
}

func within(a *php.Annotation, at php.Span) php.Span {
	if a.Span.Start <= at.Start && at.Start <= a.Span.End {
		return at
	}
	return a.NameSpan
}
