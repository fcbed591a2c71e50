package selfcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

// This file uses only the lexer and PHP's rules for names, and so shares no assumption with the converter.

// compareCode returns the first change to anything but metadata and class imports.
func compareCode(c Conversion, after *php.File, counterparts map[*php.Decl]*php.Decl) *refusal.Reason {
	before := c.Before
	if len(before.Scopes) != len(after.Scopes) {
		return refusal.At(php.Span{}, "converting this file would change its namespaces")
	}
	if why := cmp.Or(compareOtherImports(before, after), compareOwnAttributes(before, counterparts)); why != nil {
		return why
	}
	oldCode := newCursor(before, metadataAndImports(before))
	newCode := newCursor(after, metadataAndImports(after))
	for _, class := range c.Constructed {
		old := class.Method("__construct")
		grown := counterparts[class].Method("__construct")
		if why := compareConstructors(old, grown); why != nil {
			return why
		}
		oldCode.skip(old)
		newCode.skip(grown)
	}
	for _, class := range c.Detached {
		oldCode.skipParent(class)
		if valueProperty(class) == nil {
			newCode.skip(valueProperty(counterparts[class]))
		}
	}
	rebound := reboundAliases(before, after)
	for {
		old := oldCode.next()
		current := newCode.next()
		if old.Kind != current.Kind || oldCode.text(old) != newCode.text(current) {
			return refusal.At(old.Span, "converting this file would change the code here")
		}
		if old.Kind == php.TokenEOF {
			return compareDocblocks(c, oldCode.docblocks, after, newCode.docblocks)
		}
		if why := reboundInString(before, old, rebound); why != nil {
			return why
		}
		if old.Kind != php.TokenName || !hasAlias(rebound, before.Text(old.Span)) {
			continue
		}
		was := oldCode.resolve(old)
		is := newCode.resolve(current)
		if !strings.EqualFold(was, is) {
			const format = "after converting this file, %s would mean %s and not %s"
			return refusal.At(old.Span, format, before.Text(old.Span), is, was)
		}
	}
}

// reboundInString finds a class name in the code of a string, such as "{$row[Key::NAME]}", whose import changes.
func reboundInString(file *php.File, token php.Token, rebound []string) *refusal.Reason {
	var previous php.Token
	for inner := range file.Interpolated(token) {
		name := file.Text(previous.Span)
		if file.Text(inner.Span) == "::" && previous.Kind == php.TokenName && hasAlias(rebound, name) {
			return refusal.At(previous.Span, "after converting this file, %s would mean another class", name)
		}
		previous = inner
	}
	return nil
}

// valueProperty returns a class's own $value, or nil.
func valueProperty(class *php.Decl) *php.Decl {
	for _, member := range class.Members {
		if member.Kind == php.Property && member.Name == "value" {
			return member
		}
	}
	return nil
}

func metadataAndImports(file *php.File) (spans []php.Span) {
	for _, decl := range file.Decls {
		for _, attribute := range decl.Attributes {
			spans = append(spans, attribute.Group)
		}
	}
	for _, scope := range file.Scopes {
		for _, imported := range scope.Imports {
			spans = append(spans, imported.Statement)
		}
	}
	return spans
}

// compareOtherImports checks the imports of functions and constants, which no conversion touches.
func compareOtherImports(before, after *php.File) *refusal.Reason {
	for i, scope := range before.Scopes {
		for _, imported := range scope.Imports {
			if imported.Kind == php.ImportClass {
				continue
			}
			kept := after.Scopes[i].Import(imported.Kind, imported.Alias, len(after.Source))
			if kept == nil || kept.Name != scope.Import(imported.Kind, imported.Alias, len(before.Source)).Name {
				return refusal.At(imported.Span, "converting this file would lose the import of %s", imported.Name)
			}
		}
		for _, imported := range after.Scopes[i].Imports {
			if imported.Kind != php.ImportClass && scope.Import(imported.Kind, imported.Alias, scope.Span.End) == nil {
				return refusal.At(php.Span{}, "converting this file would add an import of %s", imported.Name)
			}
		}
	}
	return nil
}

// compareOwnAttributes checks PHP's own attributes, which are code to the comparison of metadata.
func compareOwnAttributes(before *php.File, counterparts map[*php.Decl]*php.Decl) *refusal.Reason {
	for _, decl := range before.Decls {
		for _, a := range decl.Attributes {
			isSame := func(other *php.Annotation) bool { return resolvedText(other) == resolvedText(a) }
			if classdef.IsBuiltin(a.Class) && !slices.ContainsFunc(counterparts[decl].Attributes, isSame) {
				return refusal.At(a.NameSpan, "converting this file would change %s", a)
			}
		}
	}
	return nil
}

// reboundAliases returns the aliases that some scope imports otherwise than before, or no longer, or newly.
func reboundAliases(before, after *php.File) (aliases []string) {
	addMissing := func(from, in *php.Scope) {
		for _, imported := range from.Imports {
			other := in.Import(imported.Kind, imported.Alias, in.Span.End)
			if other == nil || other.Name != imported.Name {
				aliases = append(aliases, imported.Alias)
			}
		}
	}
	for i := range before.Scopes {
		addMissing(before.Scopes[i], after.Scopes[i])
		addMissing(after.Scopes[i], before.Scopes[i])
	}
	return aliases
}

func hasAlias(aliases []string, name string) bool {
	first, _ := php.SplitAlias(name)
	return slices.ContainsFunc(aliases, func(alias string) bool { return strings.EqualFold(alias, first) })
}

// compareConstructors checks that the old constructor, if there is one, still has all its code in the grown one.
func compareConstructors(old, grown *php.Decl) *refusal.Reason {
	if old == nil {
		return nil
	}
	oldCode := cursorIn(old)
	newCode := cursorIn(grown)
	for token := oldCode.next(); token.Kind != php.TokenEOF; token = oldCode.next() {
		if !newCode.find(oldCode.text(token), oldCode.resolve(token)) {
			return refusal.At(token.Span, "converting this file would change the code here")
		}
	}
	return nil
}

// compareDocblocks checks that each docblock which had no part in the conversion is still there, in its order.
func compareDocblocks(c Conversion, old []php.Span, after *php.File, current []php.Span) *refusal.Reason {
	mayChange := map[php.Span]bool{}
	for _, decl := range c.Edited {
		mayChange[decl.Doc] = true
	}
	for _, doc := range old {
		if mayChange[doc] {
			continue
		}
		place := slices.IndexFunc(current, func(span php.Span) bool { return after.Text(span) == c.Before.Text(doc) })
		if place < 0 {
			return refusal.At(doc, "converting this file would change this docblock")
		}
		current = current[place+1:]
	}
	return nil
}
