package lint

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// importEdits adds and removes use statements.
func importEdits(file *php.File, wanted []Import, removed []*php.Import) (edits []Edit) {
	for _, scope := range file.Scopes {
		var added []Import
		for _, request := range wanted {
			existing := scope.Import(php.ImportClass, request.Alias, scope.Span.End)
			switch {
			case request.Scope != scope:
			case existing != nil && strings.EqualFold(existing.Name, request.Name):
				removed = slices.DeleteFunc(removed, func(i *php.Import) bool { return i == existing })
			default:
				added, removed = append(added, request), append(removed, existing)
			}
		}
		slices.SortFunc(added, func(a, b Import) int { return compareNames(a.Name, b.Name) })
		edits = slices.Concat(edits, additions(file, scope, added), removals(file, scope, removed, len(added) == 0))
	}
	return edits
}

// compareNames orders as PHP-CS-Fixer does: without case, and a namespace before its longer neighbours.
func compareNames(a, b string) int {
	key := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, " ")) }
	return strings.Compare(key(a), key(b))
}

// Statement returns the use statement.
func (i Import) Statement() string {
	if i.Alias == php.ShortName(i.Name) {
		return "use " + i.Name + ";"
	}
	return "use " + i.Name + " as " + i.Alias + ";"
}

func additions(file *php.File, scope *php.Scope, added []Import) (edits []Edit) {
	// An import below a declaration does not reach it.
	limit := scope.Span.End
	if i := slices.IndexFunc(file.Decls, func(d *php.Decl) bool { return d.Scope == scope }); i >= 0 {
		limit = file.Decls[i].Span.Start
	}
	existing := slices.DeleteFunc(slices.Clone(scope.Imports), func(i php.Import) bool { return i.Kind != php.ImportClass || i.Span.Start > limit })
	if len(added) > 0 && len(existing) == 0 {
		return []Edit{firstImports(file, scope, added)}
	}
	for _, request := range added {
		next := slices.IndexFunc(existing, func(i php.Import) bool { return compareNames(i.Name, request.Name) > 0 })
		neighbour := existing[len(existing)-1].Statement
		if next >= 0 {
			neighbour = existing[next].Statement
		}
		line, indent, lineEnd := file.LineAround(neighbour.End), file.Indentation(neighbour.Start), file.LineEnd(neighbour.Start)
		switch rest := strings.TrimSpace(file.Source[neighbour.End:line.End]); {
		case !file.StartsLine(neighbour.Start) || rest != "" && !strings.HasPrefix(rest, "//") || line.End == len(file.Source):
			edits = append(edits, Insert(neighbour.Start, request.Statement()+" "))
		case next >= 0:
			edits = append(edits, Insert(neighbour.Start-len(indent), indent+request.Statement()+lineEnd))
		default:
			edits = append(edits, Insert(line.End+len(file.LineEnd(line.End)), indent+request.Statement()+lineEnd))
		}
	}
	return edits
}

// firstImports opens a block of imports below the namespace, or below the file's header comment.
func firstImports(file *php.File, scope *php.Scope, added []Import) Edit {
	at, lineEnd := scope.Span.Start, file.LineEnd(scope.Span.Start)
	blankLineAt := func(offset int) bool {
		return strings.HasPrefix(strings.TrimLeft(file.Source[offset:], " \t"), lineEnd+lineEnd)
	}
	if rest := strings.TrimLeft(file.Source[at:], " \t\r\n"); scope.Namespace == "" && strings.HasPrefix(rest, "/*") {
		end := len(file.Source) - len(rest) + strings.Index(rest, "*/") + len("*/")
		if blankLineAt(end) && !slices.ContainsFunc(file.Decls, func(d *php.Decl) bool { return d.Doc.End == end }) {
			at = end
		}
	}
	indent := file.Indentation(len(file.Source) - len(strings.TrimLeft(file.Source[at:], " \t\r\n")))
	text := lineEnd
	if file.Source[at-1] == '{' {
		text = ""
	}
	for _, request := range added {
		text += lineEnd + indent + request.Statement()
	}
	if !blankLineAt(at) {
		text += lineEnd
	}
	return Insert(at, text)
}

// removals takes a blank line along with a block of imports that it empties, if tidy is set.
func removals(file *php.File, scope *php.Scope, removed []*php.Import, tidy bool) (edits []Edit) {
	for first := 0; first < len(scope.Imports); {
		statement, end, lastKept := scope.Imports[first].Statement, first, -1
		for ; end < len(scope.Imports) && scope.Imports[end].Statement == statement; end++ {
			if !slices.Contains(removed, &scope.Imports[end]) {
				lastKept = end
			}
		}
		if lastKept < 0 {
			span := WholeLines(file, statement)
			if n := len(edits); n > 0 && edits[n-1].Span.End == span.Start {
				span.Start, edits = edits[n-1].Span.Start, edits[:n-1]
			}
			edits = append(edits, Edit{Span: span})
		}
		for i := first; i < end && lastKept >= 0; i++ {
			if !slices.Contains(removed, &scope.Imports[i]) {
				continue
			} else if i < lastKept {
				edits = append(edits, Edit{Span: php.Span{Start: scope.Imports[i].Span.Start, End: scope.Imports[i+1].Span.Start}})
			} else {
				edits = append(edits, Edit{Span: php.Span{Start: scope.Imports[i-1].Span.End, End: scope.Imports[i].Span.End}})
			}
		}
		first = end
	}
	for i, edit := range edits {
		lineEnd := file.LineEnd(edit.Span.Start)
		if tidy && strings.HasSuffix(file.Source[:edit.Span.Start], lineEnd+lineEnd) && strings.HasPrefix(file.Source[edit.Span.End:], lineEnd) {
			edits[i].Span.End += len(lineEnd)
		}
	}
	return edits
}

// WholeLines widens a span to its lines, line end included, if it has them to itself.
// Otherwise it takes in the blanks that would be left doubled or trailing.
func WholeLines(file *php.File, span php.Span) php.Span {
	line := file.LineAround(span.End)
	rest := strings.TrimLeft(file.Source[span.End:line.End], " \t")
	before := len(strings.TrimRight(file.Source[:span.Start], " \t"))
	switch {
	case rest != "":
		return php.Span{Start: span.Start, End: line.End - len(rest)}
	case file.StartsLine(span.Start) && line.End < len(file.Source):
		return php.Span{Start: before, End: line.End + len(file.LineEnd(line.End))}
	}
	return php.Span{Start: before, End: line.End}
}
