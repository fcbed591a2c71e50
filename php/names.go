package php

import "strings"

// Scope is one namespace block with its imports.
type Scope struct {
	Namespace string
	// Span starts after the namespace declaration or, without one, after the
	// open tag and any declare statement.
	Span    Span
	Imports []Import
}

// ImportKind tells "use", "use function" and "use const" apart.
type ImportKind uint8

// The kinds of import.
const (
	ImportClass ImportKind = iota
	ImportFunction
	ImportConstant
)

// Import is one name of a use statement.
type Import struct {
	Kind        ImportKind
	Name, Alias string
	// Span covers this name and its alias, Statement all from "use" to ";".
	Span, Statement Span
}

// Import returns the import with that alias which is in force at the offset, or nil.
func (s *Scope) Import(kind ImportKind, alias string, at int) *Import {
	for i := range s.Imports {
		imported := &s.Imports[i]
		// The lengths rule out most imports, and cost less to compare than the letters.
		if imported.Kind != kind || len(imported.Alias) != len(alias) {
			continue
		}
		if imported.Span.Start < at && strings.EqualFold(imported.Alias, alias) {
			return imported
		}
	}
	return nil
}

// Resolve returns the class that PHP takes the name for at the offset.
func (s *Scope) Resolve(name string, at int) string {
	first, rest := SplitAlias(name)
	switch {
	case first == "":
		return strings.TrimPrefix(name, `\`)
	case rest != "" && strings.EqualFold(first, "namespace"):
		return s.Qualify(rest[1:])
	case IsRelativeClass(name):
		return strings.ToLower(name)
	}
	if imported := s.Import(ImportClass, first, at); imported != nil {
		return imported.Name + rest
	}
	return s.Qualify(name)
}

// Qualify puts the namespace before a name.
func (s *Scope) Qualify(name string) string {
	if s.Namespace == "" {
		return name
	}
	return s.Namespace + `\` + name
}

// IsRelativeClass reports whether the name is self, static or parent.
func IsRelativeClass(name string) bool {
	return strings.EqualFold(name, "self") || strings.EqualFold(name, "static") || strings.EqualFold(name, "parent")
}

// SplitAlias cuts a name before its first backslash.
func SplitAlias(name string) (alias, rest string) {
	if cut := strings.IndexByte(name, '\\'); cut >= 0 {
		return name[:cut], name[cut:]
	}
	return name, ""
}

// ShortName returns what follows the last backslash.
func ShortName(name string) string { return name[strings.LastIndexByte(name, '\\')+1:] }

// NamespaceOf returns what precedes the last backslash.
func NamespaceOf(name string) string { return name[:max(strings.LastIndexByte(name, '\\'), 0)] }

// InNamespace reports whether the name is the namespace or lies anywhere below it.
func InNamespace(name, namespace string) bool {
	n := len(namespace)
	if len(name) < n {
		return false
	}
	// A part of the name must end there: App\Entities is not in App\Ent.
	endsPart := len(name) == n || name[n] == '\\'
	return endsPart && strings.EqualFold(name[:n], namespace)
}

// IsIdentifier reports whether the text can name a variable or an argument.
func IsIdentifier(text string) bool {
	return text != "" && isNameStart(text[0]) && skipName(text, 0) == len(text)
}

// IsClassName reports whether the text is a name with any number of parts, and perhaps a leading backslash.
func IsClassName(text string) bool {
	for part := range strings.SplitSeq(strings.TrimPrefix(text, `\`), `\`) {
		if !IsIdentifier(part) {
			return false
		}
	}
	return true
}

// IsReserved reports whether PHP 8 rejects the word as a class name.
func IsReserved(name string) bool {
	const words = " abstract and array as bool break callable case catch class clone const continue declare" +
		" default die do echo else elseif empty enddeclare endfor endforeach endif endswitch endwhile eval exit" +
		" extends false final finally float fn for foreach function global goto if implements include" +
		" include_once instanceof insteadof int interface isset iterable list match mixed namespace never new" +
		" null object or parent print private protected public readonly require require_once return self" +
		" static string switch throw trait true try unset use var void while xor yield "
	return strings.Contains(words, " "+strings.ToLower(name)+" ")
}
