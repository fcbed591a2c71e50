package rewrite

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// settleOwnClasses retires the annotation classes whose uses all convert, and checks the uses that remain.
func (m *migration) settleOwnClasses() {
	if len(m.own) == 0 || m.To == php.Docblock {
		return
	}
	converted := map[*php.Annotation]bool{}
	for _, g := range m.groups() {
		for _, a := range g.source {
			converted[a] = m.converts(g) && !m.Keep
		}
	}
	inProse := m.namedInProse()
	for _, class := range m.own {
		class.retired = !m.Keep && (m.OwnClasses || len(class.uses) > 0) && !inProse[php.ShortName(class.decl.Name)]
		for _, u := range class.uses {
			if converted[u.top] {
				continue
			}
			if class.retired = false; class.constructor != nil && !class.constructor.initializes && !m.bindsAlike(u.annotation) {
				file := u.top.Decl.File
				class.fault = fmt.Sprintf("its use at %s:%d stays an annotation, and would not work with a constructor", m.Display(file.Path), file.Line(u.annotation.Span.Start))
			}
		}
	}
	for _, class := range m.own {
		if class.retired {
			continue
		}
		// A subclass that stays an annotation still needs the tags on its parents' properties.
		for _, other := range m.own {
			other.retired = other.retired && !class.signature.Is(other.decl.Name)
		}
	}
}

var tagPattern = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\s*]@((?:\w|[^[:ascii:]])+)`) })

// namedInProse returns the short names of the examples in the docblocks of annotation classes.
// A reader that is given such a class takes the example for an annotation, and must not throw.
func (m *migration) namedInProse() map[string]bool {
	names := map[string]bool{}
	for _, class := range m.own {
		doc := class.decl.File.Text(class.decl.Doc)
		for _, match := range tagPattern().FindAllStringSubmatchIndex(doc, -1) {
			at := class.decl.Doc.Start + match[2]
			if !slices.ContainsFunc(class.decl.Annotations, func(a *php.Annotation) bool { return a.Span.Contains(at) }) {
				names[doc[match[2]:match[3]]] = true
			}
		}
	}
	return names
}

// bindsAlike reports whether an annotation gives the same values with its class as it will be.
func (m *migration) bindsAlike(a *php.Annotation) bool {
	before, after := m.before.Bind(a), m.after.Bind(a)
	if before.Throws() != nil {
		return true
	}
	return after.Throws() == nil && slices.EqualFunc(before.Fields, after.Fields, func(a, b schema.Field) bool {
		return a.Key == b.Key && a.Value.String() == b.Value.String()
	})
}
