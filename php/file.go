// Package php turns PHP source into declarations, names, constant expressions
// and annotation nodes. It reads PHP 5.3 to 8.5, runs nothing and touches no file.
//
// Positions are byte offsets into File.Source. Statements are passed over by
// bracket matching, so expression syntax that is new to this package does not
// break it.
package php

import "sync"

// Span is the byte range [Start, End) of a file.
type Span struct{ Start, End int }

// Empty reports whether the span covers nothing.
func (s Span) Empty() bool { return s.End <= s.Start }

// Contains reports whether the offset lies in the span.
func (s Span) Contains(offset int) bool { return s.Start <= offset && offset < s.End }

// SyntaxError says where and why text could not be read.
type SyntaxError struct {
	Span    Span
	Message string
}

func (e *SyntaxError) Error() string { return e.Message }

// File is one parsed source file.
type File struct {
	Path   string
	Source string
	// Decls holds every declaration, nested ones too, each before its members.
	Decls []*Decl
	// Classes holds the class-likes among them.
	Classes []*Decl
	Scopes  []*Scope
	// Comments holds the comments that contain "@" or "annolint:".
	Comments    []Comment
	StrictTypes bool
	// Outline is true for what Skim returns: a file with Classes, and nothing else.
	Outline bool
	// Err is set when the declarations could not be read; there are then none.
	Err *SyntaxError

	linesOnce  sync.Once
	lineStarts []int
}

// Comment is a comment that may hold annotations or a suppression.
type Comment struct {
	Span  Span
	Scope *Scope
	// Doc is true for a docblock: "/**" followed by white space.
	Doc bool
	// Owner is the declaration whose getDocComment() returns this comment.
	Owner *Decl
	// Shadowed is true for a docblock that a later one replaced.
	Shadowed bool
	// Within is the innermost declaration around the comment.
	Within *Decl
	// Annotations holds what package docblock found here, dormant ones too.
	Annotations []*Annotation
}

// Text returns the source of a span.
func (f *File) Text(s Span) string { return f.Source[s.Start:s.End] }
