// Package docblock reads annotations from docblocks exactly as
// doctrine/annotations 2.0 does, and finds those that Doctrine would miss.
// It adds to a parsed php.File and touches nothing else.
package docblock

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// Meaning is what a name after "@" stands for.
type Meaning struct {
	// Ignored is true for a tag that Doctrine passes over, such as @param.
	Ignored bool
	// Class is empty for a name that was never imported.
	Class    string
	Borrowed *php.Import
}

// Resolver gives names their meaning in one comment. Doctrine decides whether
// a name is an annotation before it reads any arguments, so parsing needs this.
type Resolver interface {
	Annotation(name string) Meaning
	// ConstantClass resolves the class of class::constant; constant is empty for ::class.
	ConstantClass(class, constant string) string
}

// Read fills in the annotations of the file's comments and declarations.
func Read(file *php.File, resolverFor func(*php.Comment) Resolver) {
	for i := range file.Comments {
		comment := &file.Comments[i]
		resolver := resolverFor(comment)
		if !hasCandidate(file.Text(comment.Span), resolver) {
			continue
		}
		var live []*php.Annotation
		if unreadReason(comment) == php.Live {
			live = Parse(file.Source, comment.Span, comment.Owner, resolver)
			comment.Owner.Annotations = append(comment.Owner.Annotations, live...)
		}
		comment.Annotations = withDormant(file, comment, live, resolver)
	}
}

// hasCandidate spares most docblocks the parser: they hold only tags like @param.
func hasCandidate(text string, resolver Resolver) bool {
	scanner := lexer{src: text}
	for {
		found := strings.IndexByte(text[scanner.pos:], '@')
		if found < 0 {
			return false
		}
		scanner.pos += found + 1
		start := scanner.pos
		if strings.HasPrefix(text[start:], `\`) {
			return true
		}
		size := scanner.letterAt(start)
		if size == 0 {
			continue
		}
		// After a letter, "@" is part of a mail address.
		if start >= 2 && scanner.letterAt(start-2) == 1 {
			continue
		}
		scanner.pos = scanner.identifierEnd(start + size)
		rest := text[scanner.pos:]
		// Doctrine passes over a name with a hyphen, such as @psalm-return.
		if strings.HasPrefix(rest, "-") {
			continue
		}
		// After a backslash the name may go on, and only the parser can tell.
		if strings.HasPrefix(rest, `\`) || !resolver.Annotation(text[start:scanner.pos]).Ignored {
			return true
		}
	}
}

// unreadReason says why no reader gets to see the comment at all.
func unreadReason(comment *php.Comment) php.Dormancy {
	switch owner := comment.Owner; {
	case !comment.Doc:
		return php.InPlainComment
	case comment.Shadowed:
		return php.InShadowedDocblock
	case owner == nil || owner.Kind == php.Closure:
		return php.InLooseDocblock
	case owner.IsClassLike() || owner.IsProperty() || owner.Kind == php.Method || owner.Kind == php.Function:
		return php.Live
	}
	return php.OnUnreadDeclaration
}
