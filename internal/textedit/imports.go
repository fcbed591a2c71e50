package textedit

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// Import asks for a use statement. It replaces one that has the same alias.
type Import struct {
	Scope       *php.Scope
	Name, Alias string
}

// Statement returns the use statement.
func (i Import) Statement() string {
	if i.Alias == php.ShortName(i.Name) {
		return "use " + i.Name + ";"
	}
	return "use " + i.Name + " as " + i.Alias + ";"
}

func (i Import) clashesWith(other Import) bool {
	return i.Scope == other.Scope && strings.EqualFold(i.Alias, other.Alias) && i.Name != other.Name
}

// importEdits adds and removes use statements.
func importEdits(file *php.File, wanted []Import, unused []*php.Import) (edits []Edit) {
	goes := map[*php.Import]bool{}
	for _, imported := range unused {
		goes[imported] = true
	}
	for _, scope := range file.Scopes {
		var added []Import
		for _, request := range wanted {
			if request.Scope != scope {
				continue
			}
			existing := scope.Import(php.ImportClass, request.Alias, scope.Span.End)
			isThere := existing != nil && strings.EqualFold(existing.Name, request.Name)
			goes[existing] = !isThere
			if !isThere {
				added = append(added, request)
			}
		}
		slices.SortFunc(added, func(a, b Import) int { return compareNames(a.Name, b.Name) })
		removed := removals(file, scope, goes)
		if len(added) == 0 {
			takeBlankLines(file, removed)
		}
		edits = slices.Concat(edits, additions(file, scope, added), removed)
	}
	return edits
}

// compareNames orders as PHP-CS-Fixer does: without case, and a namespace before its longer neighbours.
func compareNames(a, b string) int {
	key := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, " ")) }
	return strings.Compare(key(a), key(b))
}

func additions(file *php.File, scope *php.Scope, added []Import) (edits []Edit) {
	if len(added) == 0 {
		return nil
	}
	existing := leadingImports(file, scope)
	if len(existing) == 0 {
		return []Edit{firstImports(file, scope, added)}
	}
	for _, request := range added {
		edits = append(edits, insertAmong(file, existing, request))
	}
	return edits
}

// leadingImports returns the class imports above the scope's first declaration. One below would not reach it.
func leadingImports(file *php.File, scope *php.Scope) (imports []php.Import) {
	limit := scope.Span.End
	if i := slices.IndexFunc(file.Decls, func(d *php.Decl) bool { return d.Scope == scope }); i >= 0 {
		limit = file.Decls[i].Span.Start
	}
	for _, imported := range scope.Imports {
		if imported.Kind == php.ImportClass && imported.Span.Start <= limit {
			imports = append(imports, imported)
		}
	}
	return imports
}

// insertAmong puts an import before the first that sorts after it, or else below the last.
func insertAmong(file *php.File, existing []php.Import, request Import) Edit {
	next := slices.IndexFunc(existing, func(i php.Import) bool { return compareNames(i.Name, request.Name) > 0 })
	neighbour := existing[len(existing)-1].Statement
	if next >= 0 {
		neighbour = existing[next].Statement
	}
	line := file.LineAround(neighbour.End)
	rest := strings.TrimSpace(file.Source[neighbour.End:line.End])
	hasOwnLine := file.StartsLine(neighbour.Start) && (rest == "" || strings.HasPrefix(rest, "//"))
	if !hasOwnLine || line.End == len(file.Source) {
		return Insert(neighbour.Start, request.Statement()+" ")
	}
	indent := file.Indentation(neighbour.Start)
	text := indent + request.Statement() + file.LineEnd(neighbour.Start)
	if next >= 0 {
		return Insert(neighbour.Start-len(indent), text)
	}
	return Insert(line.End+len(file.LineEnd(line.End)), text)
}

// firstImports opens a block of imports below the namespace, or below the file's header comment.
func firstImports(file *php.File, scope *php.Scope, added []Import) Edit {
	at := scope.Span.Start
	lineEnd := file.LineEnd(at)
	hasBlankLineAt := func(offset int) bool {
		return strings.HasPrefix(strings.TrimLeft(file.Source[offset:], " \t"), lineEnd+lineEnd)
	}
	if first := nextWord(file, at); scope.Namespace == "" && strings.HasPrefix(file.Source[first:], "/*") {
		end := first + strings.Index(file.Source[first:], "*/") + len("*/")
		isDocblock := slices.ContainsFunc(file.Decls, func(d *php.Decl) bool { return d.Doc.End == end })
		if hasBlankLineAt(end) && !isDocblock {
			at = end
		}
	}
	indent := file.Indentation(nextWord(file, at))
	text := lineEnd
	if file.Source[at-1] == '{' {
		text = ""
	}
	for _, request := range added {
		text += lineEnd + indent + request.Statement()
	}
	if !hasBlankLineAt(at) {
		text += lineEnd
	}
	return Insert(at, text)
}

// nextWord returns the offset of the first byte from there on that is no white space.
func nextWord(file *php.File, offset int) int {
	return len(file.Source) - len(strings.TrimLeft(file.Source[offset:], " \t\r\n"))
}

// removals takes names out of their statements, and a statement out if none of its names stays.
func removals(file *php.File, scope *php.Scope, goes map[*php.Import]bool) (edits []Edit) {
	for rest := scope.Imports; len(rest) > 0; {
		statement := rest[0].Statement
		var names []php.Span
		going := 0
		for len(names) < len(rest) && rest[len(names)].Statement == statement {
			if goes[&rest[len(names)]] {
				going++
			}
			names = append(names, rest[len(names)].Span)
		}
		if going == len(names) {
			edits = appendRemoval(edits, WholeLines(file, statement))
		} else {
			edits = append(edits, RemoveFromList(names, func(i int) bool { return goes[&rest[i]] })...)
		}
		rest = rest[len(names):]
	}
	return edits
}

// appendRemoval joins adjacent lines into one edit, so that takeBlankLines sees the whole block.
func appendRemoval(edits []Edit, span php.Span) []Edit {
	if last := len(edits) - 1; last >= 0 && edits[last].Span.End == span.Start {
		edits[last].Span.End = span.End
		return edits
	}
	return append(edits, Edit{Span: span})
}

// takeBlankLines widens each removal that would leave two blank lines in a row.
func takeBlankLines(file *php.File, removed []Edit) {
	for i, edit := range removed {
		lineEnd := file.LineEnd(edit.Span.Start)
		followsBlankLine := strings.HasSuffix(file.Source[:edit.Span.Start], lineEnd+lineEnd)
		if followsBlankLine && strings.HasPrefix(file.Source[edit.Span.End:], lineEnd) {
			removed[i].Span.End += len(lineEnd)
		}
	}
}
