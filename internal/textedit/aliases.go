package textedit

import (
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// AliasUses maps each word that may start a class name, in lower case, to where it stands in a file.
// It errs towards finding a use: an import kept in vain costs less than a lost one.
// A lower-case tag is kept apart, with its "@": it names a class only if that is an annotation.
type AliasUses map[string][]int

// FindAliasUses searches the code, and the comments from their first "@" on.
func FindAliasUses(file *php.File) AliasUses {
	return findUses(file, func(string) bool { return true })
}

// findUses records only the words of the code that are wanted.
func findUses(file *php.File, isWanted func(word string) bool) AliasUses {
	uses := AliasUses{}
	var previous string
	visit := func(token php.Token) {
		text := file.Text(token.Span)
		switch token.Kind {
		case php.TokenComment, php.TokenDocComment:
			if at := strings.IndexByte(text, '@'); at >= 0 {
				uses.addWords(text[at:], token.Start+at, isWanted)
			}
			return
		case php.TokenName:
			alias, _ := php.SplitAlias(text)
			if isWanted(alias) && mayPrecedeClass(previous) && !inImport(file, token.Start) {
				uses.add(alias, token.Start)
			}
		}
		previous = text
	}
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		visit(token)
		for inner := range file.Interpolated(token) {
			visit(inner)
		}
	}
	return uses
}

func mayPrecedeClass(token string) bool {
	switch token {
	case "->", "?->", "::", "function", "namespace":
		return false
	}
	return true
}

func inImport(file *php.File, offset int) bool {
	for _, scope := range file.Scopes {
		count := len(scope.Imports)
		if count == 0 || offset >= scope.Imports[count-1].Statement.End {
			continue
		}
		if slices.ContainsFunc(scope.Imports, func(i php.Import) bool { return i.Statement.Contains(offset) }) {
			return true
		}
	}
	return false
}

func (u AliasUses) add(word string, offset int) {
	word = strings.ToLower(word)
	u[word] = append(u[word], offset)
}

// addWords searches a comment that starts at an offset.
func (u AliasUses) addWords(text string, offset int, isWanted func(word string) bool) {
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && isWordByte(text[end]) {
			end++
		}
		if word := text[start:end]; word != "" && isWanted(word) {
			u.addWord(text[:start], word, text[end:], offset+start)
		}
		start = end
	}
}

func isWordByte(c byte) bool {
	return c >= 0x80 || c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// addWord passes over variables, the later parts of a name, and lower-case prose.
func (u AliasUses) addWord(before, word, after string, offset int) {
	switch {
	case strings.HasSuffix(before, `\`), strings.HasSuffix(before, "$"):
	case word[0] < 'a', strings.HasPrefix(after, `\`):
		u.add(word, offset)
	case strings.HasSuffix(before, "@"):
		u.add("@"+word, offset)
	case strings.HasPrefix(after, "::"), expectsType(before):
		u.add(word, offset)
	}
}

func expectsType(before string) bool {
	return strings.HasSuffix(before, "@var ") ||
		strings.HasSuffix(before, "@param ") ||
		strings.HasSuffix(before, "@return ")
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
		isInSpan := len(spans) > 0 && spans[0].Start <= offset
		if scope.Span.Contains(offset) && !isInSpan {
			return true
		}
	}
	return false
}

// IsLent reports whether the docblocks of a trait that the file uses rely on the file's import of an alias.
func IsLent(table *symbols.Table, file *php.File, alias string) bool {
	for _, class := range file.Classes {
		if len(class.Traits) == 0 {
			continue
		}
		for _, base := range table.Lineage(class) {
			if base.Kind == php.Trait && borrows(base, alias) {
				return true
			}
		}
	}
	return false
}

func borrows(trait *php.Decl, alias string) bool {
	if trait.Scope.Import(php.ImportClass, alias, trait.Span.Start) != nil {
		return false
	}
	words := AliasUses{}
	for _, comment := range trait.File.Comments {
		if comment.Doc {
			words.addWords(trait.File.Text(comment.Span), 0, isAnyOf([]string{alias}))
		}
	}
	return len(words) > 0
}

func isAnyOf(aliases []string) func(word string) bool {
	return func(word string) bool {
		for _, alias := range aliases {
			if len(alias) == len(word) && strings.EqualFold(alias, word) {
				return true
			}
		}
		return false
	}
}

// orphanedImports returns the imports that only the text which the edits remove made use of.
func orphanedImports(table *symbols.Table, file *php.File, edits []Edit) (orphans []*php.Import) {
	var aliases []string
	for _, scope := range file.Scopes {
		for _, imported := range scope.Imports {
			aliases = append(aliases, imported.Alias)
		}
	}
	isAlias := isAnyOf(aliases)
	removed := AliasUses{}
	added := AliasUses{}
	var spans []php.Span
	for _, edit := range edits {
		removed.addWords(file.Text(edit.Span), 0, isAlias)
		added.addWords(strings.ReplaceAll(edit.Text, "#[", "@"), 0, isAlias)
		spans = append(spans, edit.Span)
	}
	// Mostly the new text has the same aliases as the old, and the file need not be searched.
	allUses := sync.OnceValue(func() AliasUses { return findUses(file, isAlias) })
	for _, scope := range file.Scopes {
		for i, imported := range scope.Imports {
			alias := imported.Alias
			if imported.Kind != php.ImportClass || len(removed.of(alias)) == 0 {
				continue
			}
			s := table.Signature(imported.Name)
			mayBeTag := s == nil || s.Annotation
			if len(added.only(alias, mayBeTag)) > 0 {
				continue
			}
			uses := allUses().only(alias, mayBeTag)
			if uses.Outside(alias, scope, nil) && !uses.Outside(alias, scope, spans) && !IsLent(table, file, alias) {
				orphans = append(orphans, &scope.Imports[i])
			}
		}
	}
	return orphans
}

// only returns the uses of one alias, with or without those as a lower-case tag.
func (u AliasUses) only(alias string, withTags bool) AliasUses {
	word := strings.ToLower(alias)
	offsets := u[word]
	if withTags {
		offsets = u.of(alias)
	}
	if len(offsets) == 0 {
		return nil
	}
	return AliasUses{word: offsets}
}
