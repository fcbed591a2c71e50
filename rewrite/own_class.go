package rewrite

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

const readByDoctrine = schema.OnClass | schema.OnFunction | schema.OnMethod | schema.OnProperty

// attributeClassChange makes an annotation class an attribute class, and unless it is retired keeps it both.
func attributeClassChange(class *ownClass) (changes []*declChange, edits []lint.Edit) {
	decl, s := class.decl, class.signature
	change := &declChange{decl: decl}
	changes = []*declChange{change}
	if !s.Attribute && !s.Abstract && s.AnnotationTargets != schema.InAnnotation {
		change.attributeTexts = []string{attributeMarker(class)}
	}
	if class.constructor != nil {
		edits = class.constructor.edits(decl, class.retired)
	}
	if !class.retired {
		if class.constructor != nil && s.Annotation {
			change.annotationTexts = class.constructor.tags(s)
		}
		return changes, edits
	}
	change.removedText = metaTags(decl, "Annotation")
	if s.Usage != nil {
		change.removedText = append(change.removedText, s.Usage.Span)
	}
	for _, member := range decl.Members {
		if tags := metaTags(member, "Required"); member.Kind == php.Property && len(tags) > 0 && class.constructor != nil {
			changes = append(changes, &declChange{decl: member, removedText: tags})
		}
	}
	return changes, edits
}

// metaTags returns where a docblock has @Target and its like, and the plain tag of that name.
func metaTags(decl *php.Decl, plain string) (spans []php.Span) {
	for _, meta := range schema.MetaAnnotations(decl) {
		if meta.Err == nil {
			spans = append(spans, meta.Span)
		}
	}
	for _, match := range regexp.MustCompile(`[\s*](@`+plain+`(?:\(\))?)[\s*]`).FindAllStringSubmatchIndex(decl.File.Text(decl.Doc), -1) {
		spans = append(spans, php.Span{Start: decl.Doc.Start + match[2], End: decl.Doc.Start + match[3]})
	}
	return spans
}

func attributeMarker(class *ownClass) string {
	decl, s := class.decl, class.signature
	name := `\Attribute`
	if decl.Scope.Resolve("Attribute", decl.Span.Start) == "Attribute" {
		name = "Attribute"
	}
	var flags []string
	targets := s.AnnotationTargets
	if usage := s.NearestUsage(); usage != nil {
		targets = usage.Targets
	}
	if targets&readByDoctrine != readByDoctrine {
		for _, target := range (targets & readByDoctrine).Names() {
			flags = append(flags, name+"::TARGET_"+target)
		}
	}
	if isRepeated(class) {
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

// isRepeated reports whether a declaration has the class twice, or its library's own classes all may.
func isRepeated(class *ownClass) bool {
	s := class.signature
	if s.Repeatable || s.Profile != nil && s.Profile.ReadsSubclasses || s.NearestUsage() != nil && s.NearestUsage().Multiple {
		return true
	}
	seen := map[*php.Decl]bool{}
	for _, u := range class.uses {
		if u.annotation != u.top {
			continue
		} else if seen[u.top.Decl] {
			return true
		}
		seen[u.top.Decl] = true
	}
	return false
}

// annotationClassChange makes an attribute class readable by Doctrine. It stays an attribute: that costs nothing.
func annotationClassChange(index *schema.Index, class *ownClass) *declChange {
	s := class.signature
	tags := []string{"@Annotation"}
	if len(s.Parameters) > 0 && !takesDoctrinesArray(index, class) {
		tags = append(tags, "@NamedArgumentConstructor")
	}
	if !s.Attribute {
		tags = append(tags, `@Target({"ANNOTATION"})`)
	} else if targets := s.AttributeTargets & readByDoctrine; targets != 0 && targets != readByDoctrine {
		if slices.ContainsFunc(class.uses, func(u use) bool { return u.annotation != u.top }) || s.Profile != nil && s.Profile.ReadsSubclasses {
			targets |= schema.InAnnotation
		}
		tags = append(tags, `@Target({"`+strings.Join(targets.Names(), `", "`)+`"})`)
	}
	return &declChange{decl: class.decl, annotationTexts: tags}
}

// takesDoctrinesArray reports whether the constructor is a library's, or every use hands it one map of plain keys.
func takesDoctrinesArray(index *schema.Index, class *ownClass) bool {
	s := class.signature
	if index.HasLibraryConstructor(s) {
		return s.TakesArray()
	}
	first := s.Parameters[0]
	isMap := func(value *php.Value) bool {
		return value.Kind == php.Array && !slices.ContainsFunc(value.Items, func(item php.Item) bool {
			return item.Key == nil || item.Key.Kind != php.String || !isDocblockIdentifier(item.Key.Text)
		})
	}
	isOptions := slices.Contains([]string{"values", "data", "options"}, first.Name)
	return isOptions && (first.Type == "" || strings.Contains(first.Type, "array")) && (len(s.Parameters) == 1 || !s.Parameters[1].Required) &&
		!slices.ContainsFunc(class.uses, func(u use) bool {
			args := u.annotation.Args
			return len(args) > 1 || len(args) == 1 && (args[0].Name != "" && args[0].Name != first.Name || !isMap(args[0].Value))
		})
}
