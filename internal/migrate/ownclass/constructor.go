package ownclass

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// constructor stands in for Doctrine's setting of public properties, which PHP does not do for an attribute.
type constructor struct {
	parameters []parameter
	// optional makes null mean "not given", so that a value survives which a subclass or older code sets.
	optional    bool
	callsParent bool
	// initializer is the method that gets all arguments instead, as mindplay's manager would hand them over.
	initializer string
}

type parameter struct {
	classdef.Property
	// declared and initial are PHP text, and may be empty.
	declared, initial string
	required          bool
}

// planConstructor returns the constructor, or why there can be none.
func (p *Plan) planConstructor(c *class) (*constructor, string) {
	s := c.signature
	heirs := p.descendants(c.decl)
	for _, heir := range heirs {
		if p.staysFilledByDoctrine(heir) {
			return nil, "its subclass " + heir.Name + " stays as it is"
		}
	}
	if own := c.decl.Method("__construct"); own != nil && slices.Contains(codeWords(c.decl.File, own.Body), "return") {
		return nil, "its constructor can return before the values are set"
	}
	made := &constructor{callsParent: s.Constructor != nil && s.Constructor != s.Class}
	if made.callsParent && s.Constructor.Decl != nil && s.Constructor.Decl.Kind == php.Trait {
		return nil, "its constructor comes from a trait"
	}
	properties := publicProperties(s)
	isInherited := func(property classdef.Property) bool { return ownProperty(c.decl, property.Name) == nil }
	made.optional = len(heirs) > 0 || s.Constructor != nil || slices.ContainsFunc(properties, isInherited)
	if made.optional {
		if place := p.placeOfMeaningfulNull(c); place != "" {
			return nil, "its use at " + place + " sets null, which a constructor would take for no value"
		}
	}
	hasRequired := slices.ContainsFunc(properties, func(property classdef.Property) bool { return property.Required })
	mayRequire := !made.optional && hasRequired && !p.isInstantiated(c.decl)
	// PHP wants the required parameters first.
	var required, others []parameter
	for _, property := range properties {
		added := made.parameterFor(property, ownProperty(c.decl, property.Name), mayRequire)
		if added.required {
			required = append(required, added)
		} else {
			others = append(others, added)
		}
	}
	made.parameters = append(required, others...)
	return made, ""
}

// staysFilledByDoctrine reports whether a subclass is filled through its properties, and gets no constructor itself.
func (p *Plan) staysFilledByDoctrine(heir *php.Decl) bool {
	s := p.job.Symbols().Signature(heir.Name)
	if s == nil || !s.Annotation || s.Abstract || s.Style() != symbols.ByProperty {
		return false
	}
	return !slices.ContainsFunc(p.classes, func(c *class) bool { return c.decl == heir })
}

// placeOfMeaningfulNull returns where a use sets null in place of a value that the class would have otherwise, or "".
func (p *Plan) placeOfMeaningfulNull(c *class) string {
	s := c.signature
	for _, u := range c.uses {
		for _, f := range bind.Annotation(p.job.Symbols(), u.annotation).Fields {
			property := s.Property(f.Key)
			if f.Value.Kind == php.Null && property != nil && (property.HasValue || s.Constructor != nil) {
				return p.job.Place(u.top.Decl.File, f.Value.Span.Start)
			}
		}
	}
	return ""
}

func publicProperties(s *symbols.Signature) []classdef.Property {
	return slices.DeleteFunc(slices.Clone(s.Properties), func(p classdef.Property) bool { return !p.Public })
}

func ownProperty(class *php.Decl, name string) *php.Decl {
	for _, member := range class.Members {
		if member.Kind == php.Property && member.Name == name {
			return member
		}
	}
	return nil
}

func (p *Plan) descendants(class *php.Decl) (all []*php.Decl) {
	for queue := p.job.Project.Heirs(class.Name); len(queue) > 0; queue = queue[1:] {
		if heir := queue[0]; !slices.Contains(all, heir) {
			all = append(all, heir)
			queue = append(queue, p.job.Project.Heirs(heir.Name)...)
		}
	}
	return all
}

// isInstantiated reports whether code calls "new" on the class, which a required parameter would break.
func (p *Plan) isInstantiated(class *php.Decl) bool {
	for _, skimmed := range p.job.Files {
		file, _ := p.job.Project.File(skimmed.Path)
		if file != nil && strings.Contains(file.Source, php.ShortName(class.Name)) && instantiates(file, class) {
			return true
		}
	}
	return false
}

func instantiates(file *php.File, class *php.Decl) bool {
	for _, scope := range file.Scopes {
		words := codeWords(file, scope.Span)
		for i := 1; i < len(words); i++ {
			if words[i-1] != "new" {
				continue
			}
			isSelf := file == class.File && php.IsRelativeClass(words[i])
			if isSelf || strings.EqualFold(scope.Resolve(words[i], scope.Span.End), class.Name) {
				return true
			}
		}
	}
	return false
}

// codeWords returns the names and keywords in a part of a file, in lower case.
func codeWords(file *php.File, span php.Span) (words []string) {
	lexer := php.NewLexer(file.Source[:span.End])
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind == php.TokenName && token.Start >= span.Start {
			words = append(words, strings.ToLower(file.Text(token.Span)))
		}
	}
	return words
}

// parameterFor types a parameter as the property is typed, or as Doctrine checked it.
// decl is nil for an inherited property.
func (c *constructor) parameterFor(property classdef.Property, decl *php.Decl, mayRequire bool) parameter {
	p := parameter{
		Property: property,
		declared: typeFromDoc(property.DocType),
		initial:  "null",
		required: mayRequire && property.Required,
	}
	isTyped := decl != nil && !decl.Type.Empty()
	if isTyped {
		p.declared = decl.File.Text(decl.Type)
	}
	if !c.optional && property.HasValue {
		p.initial = decl.File.Text(decl.Default)
		// Doctrine never checked the default against @var.
		if !isTyped && p.declared != literalTypes[decl.DefaultValue().Kind] {
			p.declared = ""
		}
	}
	if p.required {
		p.initial = ""
	}
	if p.initial == "null" {
		p.declared = nullable(p.declared)
	}
	return p
}

var literalTypes = map[php.ValueKind]string{
	php.Int:    "int",
	php.Bool:   "bool",
	php.Float:  "float",
	php.String: "string",
	php.Array:  "array",
}

// typeFromDoc returns the PHP type for an @var type, or "".
func typeFromDoc(docType string) string {
	switch docType {
	case "int", "integer":
		return "int"
	case "bool", "boolean":
		return "bool"
	case "float", "string":
		return docType
	}
	isPlainArray := strings.HasPrefix(docType, "array") && !strings.Contains(docType, "|")
	if isPlainArray || strings.HasSuffix(docType, "[]") {
		return "array"
	}
	return ""
}

func nullable(declared string) string {
	lower := strings.ToLower(declared)
	switch {
	case lower == "", lower == "mixed", lower[0] == '?', classdef.HasType(lower, "null"):
		return declared
	case strings.Contains(lower, "|"):
		return declared + "|null"
	}
	return "?" + declared
}
