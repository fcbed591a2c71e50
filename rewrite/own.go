package rewrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// ownClass is one of the project's classes that becomes usable in the new spelling.
type ownClass struct {
	decl      *php.Decl
	signature *schema.Signature
	// uses holds every use in the project in the old spelling, nested ones too.
	uses []use
	// constructor is set when a class that is filled through its properties gains one.
	constructor *constructor
	// retired is true once no annotation use remains, so that the class need not be an annotation.
	retired bool
	// fault is set by a failed check of the class's file.
	fault string
}

// use is an annotation, and the one at the top that it is or stands in.
type use struct{ annotation, top *php.Annotation }

// planOwnClasses picks the classes to convert, and makes m.after define them as they will be.
func (m *migration) planOwnClasses() {
	m.own, m.after = nil, m.before
	unmarked := m.unmarkedClasses()
	for _, state := range m.files {
		for _, decl := range state.file.Decls {
			if m.given[state.file.Path] && m.isOwnCandidate(decl, unmarked[decl.Name]) {
				m.own = append(m.own, &ownClass{decl: decl, signature: m.before.Signature(decl.Name)})
			}
		}
	}
	if len(m.own) == 0 {
		return
	}
	m.findUses()
	for _, class := range m.own {
		if reason := m.prepare(class); reason != "" {
			m.block(class.decl, reason)
		}
	}
	m.own = slices.DeleteFunc(m.own, func(class *ownClass) bool { return m.blocked[strings.ToLower(class.decl.Name)] != "" })
	var definitions []*schema.Class
	for _, class := range m.own {
		change, edits := m.classChange(class)
		fix := changeFix(newNamer(m.before, class.decl.File, nil), change)
		fix.Edits = append(fix.Edits, edits...)
		after := php.Parse(class.decl.File.Path, lint.Apply(m.before, class.decl.File, fix))
		if decl := matchDecls(class.decl.File, after)[class.decl]; decl != nil {
			definition := schema.Extract(decl)
			definition.Origin = schema.FromProject
			definitions = append(definitions, definition)
		}
	}
	m.after = m.before.With(definitions)
}

// unmarkedClasses returns the classes that are metadata although nothing marks them:
// those that other dialects' tags stand for, and those that an attribute builds with "new".
func (m *migration) unmarkedClasses() map[string]bool {
	classes := map[string]bool{}
	for _, state := range m.files {
		for _, decl := range state.file.Decls {
			for _, top := range decl.Annotations {
				top.Walk(func(a *php.Annotation) {
					if a.Spelling != m.To && (a.Plain && a.Leave == "" || a.Nested && a.Spelling == php.Attribute) {
						classes[a.Class] = true
					}
				})
			}
		}
	}
	return classes
}

func (m *migration) isOwnCandidate(decl *php.Decl, isUnmarked bool) bool {
	if decl.Kind != php.Class || decl.Name == "" || !isUnmarked && !schema.DeclaresMetadata(decl) || m.blocked[strings.ToLower(decl.Name)] != "" {
		return false
	}
	s := m.before.Signature(decl.Name)
	if s == nil || s.Decl != decl || !s.IsOwn() || s.Rules.Attribute != "" || s.Rules.Leave != "" || !m.selects(libraryOf(m.before, &php.Annotation{Class: s.Name})) {
		return false
	}
	wanted := m.OwnClasses || s.Profile != nil && s.Profile.ReadsSubclasses
	if m.To == php.Docblock {
		return wanted && (s.Attribute || isUnmarked) && !s.Annotation && !s.Abstract && s.AttributeTargets.Allows(readByDoctrine) && (s.Profile == nil || !s.Release.Passed(s.Profile.AnnotationsUntil))
	}
	return wanted && (s.Annotation || isUnmarked && !s.Attribute) && m.php[0] >= 8 && (s.Profile == nil || s.Release.Reached(s.Profile.AttributesSince))
}

func (m *migration) findUses() {
	byName := map[string]*ownClass{}
	for _, class := range m.own {
		byName[strings.ToLower(class.decl.Name)] = class
	}
	for _, state := range m.files {
		for _, decl := range state.file.Decls {
			for _, top := range decl.Annotations {
				top.Walk(func(a *php.Annotation) {
					if class := byName[strings.ToLower(a.Class)]; class != nil && a.Spelling != m.To {
						class.uses = append(class.uses, use{a, top})
					}
				})
			}
		}
	}
}

// prepare returns why the class cannot be converted, or "".
func (m *migration) prepare(class *ownClass) string {
	s := class.signature
	switch {
	case m.To == php.Attribute && s.NearestUsage() != nil:
		if s.Constructor != nil {
			return "it has a constructor already, which would have to call initAnnotation()"
		}
		class.constructor = &constructor{initializes: true}
	case m.To == php.Docblock && s.Incomplete && s.Constructor == nil, s.Incomplete && s.Style() == schema.ByProperty:
		return "it extends a class whose source is not here"
	case m.To == php.Docblock:
		return ""
	case php.IsReserved(php.ShortName(s.Name)):
		return fmt.Sprintf("PHP 8 reserves the name %q, so the class must be renamed first", php.ShortName(s.Name))
	case s.Annotation && s.Style() == schema.ByProperty && !s.Abstract && slices.ContainsFunc(s.Properties, func(p schema.Property) bool { return p.Public }):
		var reason string
		class.constructor, reason = m.planConstructor(class)
		return reason
	}
	return ""
}

// block keeps a class as it is. Its parents stay too: a constructor of theirs would change how Doctrine fills it.
func (m *migration) block(class *php.Decl, reason string) {
	for i, decl := range m.before.Lineage(class) {
		key := strings.ToLower(decl.Name)
		if s := m.before.Signature(decl.Name); m.blocked[key] != "" || s == nil || i > 0 && (s.Style() != schema.ByProperty || !s.Annotation || !s.IsOwn()) {
			continue
		} else if m.blocked[key] = reason; i > 0 {
			m.blocked[key] = "its subclass " + class.Name + " stays as it is"
		}
	}
}

func (m *migration) ownClassesIn(file *php.File) []*ownClass {
	return slices.DeleteFunc(slices.Clone(m.own), func(class *ownClass) bool { return class.decl.File != file })
}

func (m *migration) ownClassChanges(file *php.File) (changes []*declChange, edits []lint.Edit) {
	for _, class := range m.ownClassesIn(file) {
		more, moreEdits := m.classChange(class)
		changes, edits = append(changes, more...), append(edits, moreEdits...)
	}
	return changes, edits
}

func (m *migration) classChange(class *ownClass) ([]*declChange, []lint.Edit) {
	if m.To == php.Docblock {
		return []*declChange{annotationClassChange(m.before, class)}, nil
	}
	return attributeClassChange(class)
}

func (m *migration) ownClassKey(file *php.File) (key string) {
	for _, class := range m.ownClassesIn(file) {
		key += fmt.Sprint(class.retired)
	}
	return key
}

func (m *migration) blockOwnClassesIn(file *php.File, reason string) {
	for _, class := range m.ownClassesIn(file) {
		class.fault = reason
	}
}

func (m *migration) collectOwnClassFaults() {
	for _, class := range m.own {
		if class.fault != "" {
			m.block(class.decl, class.fault)
		}
	}
}

// whyNotMetadata says why one of the project's classes cannot be used in the new spelling.
func (m *migration) whyNotMetadata(s *schema.Signature) (message, help string) {
	switch reason := m.blocked[strings.ToLower(s.Name)]; {
	case reason != "":
		return fmt.Sprintf("the class %s stays as it is: %s", s.Name, reason), ""
	case !m.OwnClasses && (s.Profile == nil || !s.Profile.ReadsSubclasses):
		return fmt.Sprintf("%s is the project's own class, and the code that reads it would not see an %s", s.Name, m.To),
			"pass --own-classes, and give that code the class that annolint reader prints"
	case !m.given[s.Decl.File.Path]:
		return fmt.Sprintf("the class %s is no %s yet, and is outside the given paths", s.Name, m.To), "add " + m.Display(s.Decl.File.Path) + " to the paths"
	}
	return fmt.Sprintf("the class %s cannot be an %s", s.Name, m.To), ""
}

func (m *migration) reportOwnClasses(out *fileReport) {
	for _, decl := range out.file.Decls {
		if reason := m.blocked[strings.ToLower(decl.Name)]; reason != "" && decl.Kind == php.Class {
			out.leave(Left, refuse(decl.NameSpan, "the class %s stays as it is: %s", decl.Name, reason))
		}
	}
}
