package classdef

import (
	"strings"

	"github.com/annolint/annolint/php"
)

// TypeOf returns a declared type with qualified names.
// It is "" for a type that accepts anything, and "object" for an intersection.
func TypeOf(decl *php.Decl) string {
	written := strings.Join(strings.Fields(decl.File.Text(decl.Type)), "")
	if rest, nullable := strings.CutPrefix(written, "?"); nullable {
		written = rest + "|null"
	}
	parts := strings.Split(written, "|")
	for i, part := range parts {
		lower := strings.ToLower(part)
		switch lower {
		case "", "mixed":
			return ""
		case "int", "float", "string", "bool", "array", "null", "false", "true", "iterable", "callable", "object":
			parts[i] = lower
		default:
			parts[i] = classType(part, decl)
		}
	}
	return strings.Join(parts, "|")
}

func classType(written string, decl *php.Decl) string {
	if strings.Contains(written, "&") || php.IsRelativeClass(written) {
		return "object"
	}
	return decl.Scope.Resolve(written, decl.Type.Start)
}

// ClassTypeOf returns the type of a property or parameter, without "null".
func ClassTypeOf(decl *php.Decl) string { return strings.TrimSuffix(TypeOf(decl), "|null") }

// HasType reports whether a type that TypeOf returned has the named one among its parts.
func HasType(union, name string) bool {
	for part := range strings.SplitSeq(union, "|") {
		if part == name {
			return true
		}
	}
	return false
}

// RelativeClass resolves a string as Doctrine's mappers do: without a backslash it is in the declaration's namespace.
func RelativeClass(name string, decl *php.Decl) string {
	if strings.Contains(name, `\`) {
		return strings.TrimPrefix(name, `\`)
	}
	return decl.Scope.Qualify(name)
}
