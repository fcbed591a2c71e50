package rules

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var dormant = &lint.Rule{
	ID:      "dormant",
	Summary: "metadata that nothing reads",
	Doc: `Doctrine does not see an annotation

- in a comment that opens with "/*",
- in a docblock that a later one replaces, that belongs to no declaration, or that stands on a constant or parameter,
- after a stray double quote, which opens a string,
- glued to the text before it, or as the first "@" in column 0,
- in a docblock that has bytes which are not UTF-8 after its first "@".

PHP does not see an attribute inside a docblock. Libraries pass over some metadata too: "@JoinColumn" beside "@ManyToMany", or indexes inside the Table attribute.

    /*
     * @Assert\NotNull
     */

An annotation in a "//" comment is taken to be switched off on purpose. The fixes wake an annotation, and so are unsafe.`,
	Run: func(pass *lint.Pass) {
		reportUnseen(pass)
		reportUnread(pass)
		reportAttributesInDocblocks(pass)
	},
}

// reportUnseen reports the annotations that Doctrine's parser never finds.
func reportUnseen(pass *lint.Pass) {
	for i := range pass.File.Comments {
		comment := &pass.File.Comments[i]
		for _, a := range comment.Annotations {
			if a.Dormant == php.Live || !classify.IsDormantMetadata(analysis.SymbolsOf(pass), a) {
				continue
			}
			finding := pass.Report(a.NameSpan, "Doctrine does not see %s: %s", a, a.Dormant)
			finding.Fix = wake(pass.File, comment, a)
		}
	}
}

// reportUnread reports the metadata that is parsed, and that its library then ignores.
func reportUnread(pass *lint.Pass) {
	mixed := sync.OnceValue(func() map[*schema.Instance]bool { return mixedIn(pass) })
	for _, instances := range pass.Declarations() {
		ignored := bind.FindUnread(instances)
		if len(ignored) == 0 {
			continue
		}
		repeats := repeatsAmong(instances)
		for _, unread := range ignored {
			in := unread.Instance
			isDuplicate := unread.Repeats != nil || repeats[in] != nil
			if isDuplicate || mixed()[in] {
				continue // "duplicate" or "mixed-spelling" reports it
			}
			at := in.NameSpan
			what := in.Annotation.String()
			field := in.Field(unread.Key)
			if unread.Key != "" && field != nil {
				at = field.Argument.Span()
				what = "part of " + what
			}
			pass.Report(at, "%s has no effect: %s", what, unread.Reason)
		}
	}
}

// wake returns a fix after which Doctrine sees the annotation, or nil.
func wake(file *php.File, comment *php.Comment, a *php.Annotation) *lint.Fix {
	var edit lint.Edit
	switch a.Dormant {
	case php.InPlainComment:
		if !couldBeDocblock(file, comment) {
			return nil
		}
		edit = openAsDocblock(file, comment)
	case php.Glued, php.InFirstColumn:
		edit = lint.Insert(a.Span.Start, " ")
	case php.InsideQuotes:
		stray := strings.LastIndexByte(file.Source[:a.Span.Start], '"')
		holdsStray := func(other *php.Annotation) bool { return other.Span.Contains(stray) }
		if slices.ContainsFunc(comment.Annotations, holdsStray) {
			return nil
		}
		// Two apostrophes look the same, and open no string.
		edit = lint.Edit{Span: php.Span{Start: stray, End: stray + 1}, Text: "''"}
	default:
		return nil
	}
	return &lint.Fix{Unsafe: true, Edits: []lint.Edit{edit}}
}

// couldBeDocblock reports whether the comment stands right before a declaration that has no docblock.
func couldBeDocblock(file *php.File, comment *php.Comment) bool {
	next := sort.Search(len(file.Decls), func(i int) bool { return file.Decls[i].Span.Start >= comment.Span.End })
	if next == len(file.Decls) {
		return false
	}
	decl := file.Decls[next]
	return decl.Doc.Empty() && strings.TrimSpace(file.Source[comment.Span.End:decl.Span.Start]) == ""
}

// openAsDocblock replaces the comment's opening, such as "/*" or "/***", with "/**".
func openAsDocblock(file *php.File, comment *php.Comment) lint.Edit {
	rest := strings.TrimLeft(file.Text(comment.Span)[1:], "*")
	opening := php.Span{Start: comment.Span.Start, End: comment.Span.End - len(rest)}
	// PHP takes "/**" for a docblock only if white space follows.
	if strings.TrimSpace(rest[:1]) != "" {
		return lint.Edit{Span: opening, Text: "/** "}
	}
	return lint.Edit{Span: opening, Text: "/**"}
}
