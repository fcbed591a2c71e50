package rules

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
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

Libraries pass over some metadata too: "@JoinColumn" beside "@ManyToMany", or indexes inside the Table attribute.

    /*
     * @Assert\NotNull
     */

An annotation in a "//" comment is taken to be switched off on purpose. The fixes wake an annotation, and so are unsafe.`,
	Run: func(pass *lint.Pass) {
		for i := range pass.File.Comments {
			comment := &pass.File.Comments[i]
			for _, a := range comment.Annotations {
				if a.Dormant != php.Live && rewrite.IsDormantMetadata(pass.Index, a) {
					pass.Report(a.NameSpan, "Doctrine does not see %s: %s", a, a.Dormant).Fix = wake(pass.File, comment, a)
				}
			}
		}
		mixed := sync.OnceValue(func() map[*schema.Instance]bool { return mixedIn(pass) })
		for _, instances := range pass.Declarations() {
			ignored := schema.FindUnread(instances)
			if len(ignored) == 0 {
				continue
			}
			repeats := repeatsAmong(instances)
			for _, unread := range ignored {
				in := unread.Instance
				if unread.Repeats != nil || repeats[in] != nil || mixed()[in] {
					continue
				}
				at, what := in.NameSpan, in.Annotation.String()
				if field := in.Field(unread.Key); unread.Key != "" && field != nil {
					at, what = field.Argument.Span(), "part of "+what
				}
				pass.Report(at, "%s has no effect: %s", what, unread.Reason)
			}
		}
	},
}

func wake(file *php.File, comment *php.Comment, a *php.Annotation) *lint.Fix {
	var edit lint.Edit
	switch a.Dormant {
	case php.InPlainComment:
		next := sort.Search(len(file.Decls), func(i int) bool { return file.Decls[i].Span.Start >= comment.Span.End })
		if next == len(file.Decls) || !file.Decls[next].Doc.Empty() || strings.TrimSpace(file.Source[comment.Span.End:file.Decls[next].Span.Start]) != "" {
			return nil
		}
		text := file.Text(comment.Span)
		rest := strings.TrimLeft(text[1:], "*")
		edit = lint.Edit{Span: php.Span{Start: comment.Span.Start, End: comment.Span.End - len(rest)}, Text: "/**"}
		if strings.TrimSpace(rest[:1]) != "" {
			edit.Text += " "
		}
	case php.Glued, php.InFirstColumn:
		edit = lint.Insert(a.Span.Start, " ")
	case php.InsideQuotes:
		// Two apostrophes look the same, and open no string.
		stray := strings.LastIndexByte(file.Source[:a.Span.Start], '"')
		if slices.ContainsFunc(comment.Annotations, func(other *php.Annotation) bool { return other.Span.Contains(stray) }) {
			return nil
		}
		edit = lint.Edit{Span: php.Span{Start: stray, End: stray + 1}, Text: "''"}
	default:
		return nil
	}
	return &lint.Fix{Unsafe: true, Edits: []lint.Edit{edit}}
}
