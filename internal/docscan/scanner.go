// Package docscan attaches the annotations in a file's docblocks to its declarations. The parsers
// know the syntax; this package tells them what each name means in the project.
package docscan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Scanner reads the docblocks of one project. It is safe for concurrent use.
type Scanner struct {
	table *symbols.Table
	// ignoredNames holds the tags that the configuration and the libraries add to Doctrine's own list.
	ignoredNames []string
	// scanned is shared by all scanners of the same syntax trees, so that each is filled in once.
	scanned *memo.Map[*php.File, bool]
	aliases memo.Map[string, string]
	plugins memo.Map[*profiles.Profile, map[string]string]
}

// New returns a scanner that looks names up in the table.
func New(table *symbols.Table) *Scanner {
	return &Scanner{
		table:        table,
		ignoredNames: slices.Concat(table.Files.Config.Annotations.IgnoredNames, table.Profiles.IgnoredNames()),
		scanned:      &memo.Map[*php.File, bool]{},
	}
}

// With returns a scanner of the same syntax trees that looks names up in another table.
func (s *Scanner) With(table *symbols.Table) *Scanner {
	other := New(table)
	other.scanned = s.scanned
	return other
}

// Scan fills in the annotations of a file's docblocks, once, and returns the file.
func (s *Scanner) Scan(file *php.File) *php.File {
	if len(file.Comments) > 0 {
		s.scanned.Get(file, func() bool {
			s.ScanCopy(file)
			return true
		})
	}
	return file
}

// ScanCopy is Scan for a file that no one else holds, such as an edited copy.
func (s *Scanner) ScanCopy(file *php.File) {
	if name, tags := DialectOf(s.table.Files.Config, file.Path); name != "" {
		newDialectScanner(s.table, name, tags).scan(file)
		return
	}
	// Neighbouring comments are mostly in one class, and can share a resolver.
	var last *resolver
	docblock.Read(file, func(comment *php.Comment) docblock.Resolver {
		class := cmp.Or(comment.Owner, comment.Within).Class()
		if last == nil || last.class != class || last.scope != comment.Scope {
			last = s.resolverFor(comment.Scope, class)
		}
		if last.framework != nil && class != nil && comment.Owner == class && discovers(last.framework, class) {
			return pluginResolver{last}
		}
		return last
	})
	for i := range file.Comments {
		if comment := &file.Comments[i]; len(comment.Annotations) > 0 && comment.Owner != nil {
			s.dropProse(comment)
			s.addScannedConstants(comment)
		}
	}
}

// dropProse removes what Doctrine's reader would take for an annotation, where no such reader comes.
func (s *Scanner) dropProse(comment *php.Comment) {
	decl := comment.Owner
	isProse := func(a *php.Annotation) bool { return s.isProse(a, decl) }
	decl.Annotations = slices.DeleteFunc(slices.Clone(decl.Annotations), isProse)
	comment.Annotations = slices.DeleteFunc(comment.Annotations, isProse)
}

func (s *Scanner) isProse(a *php.Annotation, decl *php.Decl) bool {
	if a.Spelling != php.Docblock || classdef.IsMeta(a.Class) {
		return false
	}
	source := decl.File.Source
	opensLine := docblock.OpensLine(decl, a.Span.Start)
	hasArguments := strings.HasPrefix(source[a.NameSpan.End:], "(")
	if !opensLine && !hasArguments && s.usesLibraryAlias(a, decl.Scope) {
		return true // as in "see @OA\Get"
	}
	if !decl.IsClassLike() {
		return false
	}
	framework := sources.FrameworkOf(s.table.Files, decl.Scope)
	if framework != nil && !s.isForeignAnnotation(a.Class, framework) {
		before := source[decl.Doc.Start:a.Span.Start]
		isInExample := strings.Count(before, "@code") > strings.Count(before, "@endcode")
		return isInExample || !hasArguments
	}
	// Nothing reads an annotation class for anything but @Target and its like, so an example there is just that.
	return (!opensLine || strings.EqualFold(a.Class, decl.Name)) && classdef.DeclaresMetadata(decl)
}

func (s *Scanner) usesLibraryAlias(a *php.Annotation, scope *php.Scope) bool {
	alias, _ := php.SplitAlias(a.Name)
	return s.throughLibraryAlias(a.Name) != "" && scope.Import(php.ImportClass, alias, a.Span.Start) == nil
}

// addScannedConstants makes live what a library's own reader finds on a class constant.
func (s *Scanner) addScannedConstants(comment *php.Comment) {
	decl := comment.Owner
	if decl.Kind != php.ClassConstant {
		return
	}
	for _, a := range comment.Annotations {
		if a.Dormant == php.OnUnreadDeclaration && classify.IsScannedFor(s.table, a) {
			a.Walk(func(nested *php.Annotation) { nested.Dormant = php.Live })
			decl.Annotations = append(decl.Annotations, a)
		}
	}
}

// Parses reports whether Doctrine's parser would accept the annotation with other arguments,
// which are given with their parentheses.
func (s *Scanner) Parses(a *php.Annotation, arguments string) bool {
	text := "/** @" + a.Name + arguments + " */"
	found := docblock.Parse(text, php.Span{End: len(text)}, a.Decl, s.resolverFor(a.Decl.Scope, a.Decl.Class()))
	return len(found) == 1 && found[0].Err == nil
}
