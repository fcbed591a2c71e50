package ownclass

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

const readByDoctrine = classdef.OnClass | classdef.OnFunction | classdef.OnMethod | classdef.OnProperty

// makeAttribute makes an annotation class an attribute class, and unless it is retired keeps it both.
func makeAttribute(c *class, retired bool, changes *printer.Changes) []textedit.Edit {
	s := c.signature
	change := changes.On(c.decl)
	if !s.Attribute && !s.Abstract && s.AnnotationTargets != classdef.InAnnotation {
		change.AttributeTexts = []string{attributeMark(c)}
	}
	if retired {
		removeAnnotationTags(c, changes)
	}
	if c.constructor != nil && !retired && s.Annotation {
		change.AnnotationTexts = c.constructor.tags(s)
	}
	edits := memberEdits(c, retired)
	if c.root == c.decl {
		edits = append(edits, detachingEdits(c.decl)...)
	}
	return edits
}

func removeAnnotationTags(c *class, changes *printer.Changes) {
	change := changes.On(c.decl)
	change.RemovedText = metaTags(c.decl, "Annotation")
	if usage := c.signature.Usage; usage != nil {
		change.RemovedText = append(change.RemovedText, usage.Span)
	}
	// Doctrine read the tags of properties only where it set them itself.
	if c.constructor == nil || c.root != nil {
		return
	}
	for _, member := range c.decl.Members {
		if member.Kind != php.Property {
			continue
		}
		if tags := metaTags(member, "Required"); len(tags) > 0 {
			changes.On(member).RemovedText = tags
		}
	}
}

// metaTags returns where a docblock has @Target and its like, and the plain tag of that name.
func metaTags(decl *php.Decl, plain string) (spans []php.Span) {
	for _, meta := range classdef.MetaAnnotations(decl) {
		if meta.Err == nil {
			spans = append(spans, meta.Span)
		}
	}
	pattern := profiles.Pattern(`[\s*](@` + plain + `(?:\(\))?)[\s*]`)
	for _, match := range pattern.FindAllStringSubmatchIndex(decl.File.Text(decl.Doc), -1) {
		spans = append(spans, php.Span{Start: decl.Doc.Start + match[2], End: decl.Doc.Start + match[3]})
	}
	return spans
}

// attributeMark returns #[Attribute] with the flags that match the class's targets and uses.
func attributeMark(c *class) string {
	name := `\Attribute`
	if c.decl.Scope.Resolve("Attribute", c.decl.Span.Start) == "Attribute" {
		name = "Attribute"
	}
	targets := c.signature.AnnotationTargets
	if usage := c.signature.NearestUsage(); usage != nil {
		targets = usage.Targets
	}
	var flags []string
	targets &= readByDoctrine
	if targets != readByDoctrine {
		for _, target := range targets.Names() {
			flags = append(flags, name+"::TARGET_"+target)
		}
	}
	if mustRepeat(c) {
		if len(flags) == 0 {
			flags = []string{name + "::TARGET_ALL"}
		}
		flags = append(flags, name+"::IS_REPEATABLE")
	}
	if len(flags) == 0 {
		return "#[" + name + "]"
	}
	return "#[" + name + "(" + strings.Join(flags, " | ") + ")]"
}

// mustRepeat reports whether a declaration has the class twice, or its library's own classes all may.
func mustRepeat(c *class) bool {
	s := c.signature
	if usage := s.NearestUsage(); s.Repeatable || libraryReads(s) || usage != nil && usage.Multiple {
		return true
	}
	seen := map[*php.Decl]bool{}
	for _, u := range c.uses {
		if u.isNested() {
			continue
		}
		if seen[u.top.Decl] {
			return true
		}
		seen[u.top.Decl] = true
	}
	return false
}

// annotationTags make an attribute class readable by Doctrine. It stays an attribute: that costs nothing.
func annotationTags(table *symbols.Table, c *class) []string {
	s := c.signature
	tags := []string{"@Annotation"}
	if takesNames(table, c) {
		tags = append(tags, "@NamedArgumentConstructor")
	}
	if !s.Attribute {
		return append(tags, `@Target({"ANNOTATION"})`)
	}
	targets := s.AttributeTargets & readByDoctrine
	if targets == 0 || targets == readByDoctrine {
		return tags
	}
	if slices.ContainsFunc(c.uses, use.isNested) || libraryReads(s) {
		targets |= classdef.InAnnotation
	}
	return append(tags, `@Target({"`+strings.Join(targets.Names(), `", "`)+`"})`)
}

// takesNames reports whether an attribute class needs @NamedArgumentConstructor to be an annotation.
func takesNames(table *symbols.Table, c *class) bool {
	return len(c.signature.Parameters) > 0 && !takesDoctrinesArray(table, c)
}

// takesDoctrinesArray reports whether the constructor is a library's, or every use hands it one map of plain keys.
func takesDoctrinesArray(table *symbols.Table, c *class) bool {
	s := c.signature
	if table.HasLibraryConstructor(s) {
		return s.TakesArray()
	}
	first := s.Parameters[0]
	isNamedLikeOptions := slices.Contains([]string{"values", "data", "options"}, first.Name)
	takesArray := first.Type == "" || strings.Contains(first.Type, "array")
	needsMore := len(s.Parameters) > 1 && s.Parameters[1].Required
	if !isNamedLikeOptions || !takesArray || needsMore {
		return false
	}
	for _, u := range c.uses {
		args := u.annotation.Args
		isAlike := len(args) == 0 && table.TakesNothingAsEmptyArray(s) || passesOnlyMap(args, first.Name)
		if !isAlike {
			return false
		}
	}
	return true
}

func passesOnlyMap(args []php.Argument, parameter string) bool {
	if len(args) != 1 {
		return false
	}
	arg := args[0]
	lacksPlainKey := func(item php.Item) bool {
		return item.Key == nil || item.Key.Kind != php.String || !printer.IsDocblockIdentifier(item.Key.Text)
	}
	isMap := arg.Value.Kind == php.Array && !slices.ContainsFunc(arg.Value.Items, lacksPlainKey)
	return isMap && (arg.Name == "" || arg.Name == parameter)
}
