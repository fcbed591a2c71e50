package lint

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// AliasUses maps each word that may start a class name, in lower case, to where it stands in a file.
// It errs towards finding a use: an import kept in vain costs less than a lost one.
// A lower-case tag is kept apart, with its "@": it names a class only if that is an annotation.
type AliasUses map[string][]int

// FindAliasUses searches the code, and the comments from their first "@" on.
func FindAliasUses(file *php.File) AliasUses {
	uses := AliasUses{}
	var previous string
	for lexer := php.NewLexer(file.Source); ; {
		token := lexer.Next()
		text := file.Text(token.Span)
		switch token.Kind {
		case php.TokenEOF:
			return uses
		case php.TokenComment, php.TokenDocComment:
			if at := strings.IndexByte(text, '@'); at >= 0 {
				uses.addWords(text[at:], token.Start+at)
			}
			continue
		case php.TokenName:
			isMember := previous == "->" || previous == "?->" || previous == "::" || previous == "function" || previous == "namespace"
			if alias, _ := php.SplitAlias(text); !isMember && !inImport(file, token.Start) {
				uses.add(alias, token.Start)
			}
		}
		previous = text
	}
}

func inImport(file *php.File, offset int) bool {
	for _, scope := range file.Scopes {
		if n := len(scope.Imports); n > 0 && offset < scope.Imports[n-1].Statement.End &&
			slices.ContainsFunc(scope.Imports, func(i php.Import) bool { return i.Statement.Contains(offset) }) {
			return true
		}
	}
	return false
}

func (u AliasUses) add(word string, offset int) {
	word = strings.ToLower(word)
	u[word] = append(u[word], offset)
}

// addWords passes over variables, the later parts of a name, and lower-case prose.
func (u AliasUses) addWords(text string, base int) {
	isWord := func(c byte) bool {
		return c >= 0x80 || c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
	}
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && isWord(text[end]) {
			end++
		}
		before, after := text[max(start-1, 0):start], text[end:]
		namesClass := text[start] < 'a' || before == "@" || strings.HasPrefix(after, `\`) || strings.HasPrefix(after, "::") ||
			strings.HasSuffix(text[:start], "@var ") || strings.HasSuffix(text[:start], "@param ") || strings.HasSuffix(text[:start], "@return ")
		if end > start && before == "@" && text[start] >= 'a' && !strings.HasPrefix(after, `\`) {
			u.add(text[start-1:end], base+start)
		} else if end > start && namesClass && before != `\` && before != "$" {
			u.add(text[start:end], base+start)
		}
		start = end
	}
}

func (u AliasUses) of(alias string) []int {
	alias = strings.ToLower(alias)
	return slices.Concat(u[alias], u["@"+alias])
}

// Outside reports whether the alias is used in the scope anywhere but in the spans.
func (u AliasUses) Outside(alias string, scope *php.Scope, spans []php.Span) bool {
	spans = slices.SortedFunc(slices.Values(spans), func(a, b php.Span) int { return a.Start - b.Start })
	for _, offset := range slices.Sorted(slices.Values(u.of(alias))) {
		for len(spans) > 0 && spans[0].End <= offset {
			spans = spans[1:]
		}
		if scope.Span.Contains(offset) && (len(spans) == 0 || offset < spans[0].Start) {
			return true
		}
	}
	return false
}

// IsLent reports whether the docblocks of a trait that the file uses rely on the file's import of an alias.
func IsLent(index *schema.Index, file *php.File, alias string) bool {
	for _, decl := range file.Decls {
		if !decl.IsClassLike() || len(decl.Traits) == 0 {
			continue
		}
		for _, base := range index.Lineage(decl) {
			if base.Kind != php.Trait || base.Scope.Import(php.ImportClass, alias, base.Span.Start) != nil {
				continue
			}
			for _, comment := range base.File.Comments {
				words := AliasUses{}
				if words.addWords(base.File.Text(comment.Span), 0); comment.Doc && len(words.of(alias)) > 0 {
					return true
				}
			}
		}
	}
	return false
}

// orphanedImports returns the imports that only the text which the edits remove made use of.
func orphanedImports(index *schema.Index, file *php.File, edits []Edit) (orphans []*php.Import) {
	removed, added := AliasUses{}, AliasUses{}
	var spans []php.Span
	for _, edit := range edits {
		removed.addWords(file.Text(edit.Span), 0)
		added.addWords(strings.ReplaceAll(edit.Text, "#[", "@"), 0)
		spans = append(spans, edit.Span)
	}
	var uses AliasUses
	for _, scope := range file.Scopes {
		for i, imported := range scope.Imports {
			if imported.Kind != php.ImportClass || len(removed.of(imported.Alias)) == 0 {
				continue
			} else if uses == nil {
				uses = FindAliasUses(file)
			}
			if s, tag := index.Signature(imported.Name), "@"+strings.ToLower(imported.Alias); s != nil && !s.Annotation {
				delete(added, tag)
				delete(uses, tag)
			}
			if len(added.of(imported.Alias)) > 0 {
				continue
			}
			if uses.Outside(imported.Alias, scope, nil) && !uses.Outside(imported.Alias, scope, spans) && !IsLent(index, file, imported.Alias) {
				orphans = append(orphans, &scope.Imports[i])
			}
		}
	}
	return orphans
}
