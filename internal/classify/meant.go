package classify

import (
	"strings"

	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/php"
)

// IsMeant tells an annotation that is written as metadata from a name in a sentence or an example.
// Doctrine's reader makes no such difference, but only the first shows that the reader comes to the class.
func IsMeant(a *php.Annotation) bool {
	decl := a.Decl
	if !decl.Doc.Contains(a.Span.Start) {
		return true // a library's own reader has found it elsewhere
	}
	if IsInExample(decl, a.Span.Start) {
		return false
	}
	if HasArguments(a) {
		return true
	}
	lineEnd := min(decl.File.LineAround(a.NameSpan.End).End, decl.Doc.End)
	rest := strings.Trim(decl.File.Source[a.NameSpan.End:lineEnd], " \t*/")
	standsAlone := rest == "" || rest[0] == '@'
	if docblock.OpensLine(decl, a.Span.Start) {
		return standsAlone || rest[0] == '(' || strings.Contains(a.Name, `\`)
	}
	// A short docblock may have all on one line, as in /** @var int @Id */.
	isOneLine := !strings.ContainsAny(decl.File.Text(decl.Doc), "\r\n")
	return standsAlone && (isOneLine || strings.Contains(a.Name, `\`))
}

// HasArguments reports whether a parenthesis follows the annotation's name at once.
func HasArguments(a *php.Annotation) bool {
	return strings.HasPrefix(a.Decl.File.Source[a.NameSpan.End:], "(")
}

// IsInExample reports whether an offset in the declaration's docblock is in a block of sample code.
func IsInExample(decl *php.Decl, offset int) bool {
	// No sample is that long, and the limit keeps a huge docblock from being searched once for each annotation.
	const reach = 16 << 10
	before := decl.File.Source[max(decl.Doc.Start, offset-reach):offset]
	return strings.Count(before, "```")%2 == 1 ||
		strings.Count(before, "<code>") > strings.Count(before, "</code>") ||
		strings.Count(before, "@code")-strings.Count(before, "@codeCoverage") > strings.Count(before, "@endcode") ||
		strings.Count(before, "<pre>") > strings.Count(before, "</pre>")
}

// Outermost returns the annotation or attribute of the declaration that holds a nested one, or that one itself.
func Outermost(a *php.Annotation) *php.Annotation {
	if !a.Nested {
		return a
	}
	for _, top := range a.Decl.Annotations {
		if top.Span.Contains(a.Span.Start) {
			return top
		}
	}
	return a
}
