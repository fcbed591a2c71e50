package convert

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/php"
)

// For an attribute on a method or on a promoted property, swagger-php reads the declared type before anything else.
// For an annotation it reads a property's type last, after @var, and a method's type not at all.

// member is a Property with what the code around it says.
type member struct {
	*node
	c    *Converter
	decl *php.Decl
	// named is the declared type without null, or "" for none and for a union.
	named      string
	allowsNull bool
	// documented is the type of @var without null, or "".
	documented    string
	documentsNull bool
}

// scalarTypes maps the PHP types that need no format to those of OpenAPI.
var scalarTypes = map[string]string{"int": "integer", "string": "string", "bool": "boolean"}

func (c *Converter) keepMember(n *node, decl *php.Decl) *refusal.Reason {
	reflects := reflectsOf(n)
	isProperty := n.signature.Is(openAPI + "Property")
	derivesType := isProperty && n.get("type") == nil && n.get("ref") == nil
	switch {
	case derivesType && reflects.NeedsType && decl.Kind == php.Method:
		return c.memberOf(n, decl).whyTypeDiffers("a method")
	case derivesType && reflects.NeedsType && decl.Kind == php.Parameter:
		return c.memberOf(n, decl).whyTypeDiffers("a promoted property")
	case decl.Kind == php.Method && isProperty && reflects.ReturnType:
		return c.memberOf(n, decl).keepReturnType()
	case decl.Kind != php.Parameter || reflects.Promoted == "":
		return nil
	case !isProperty:
		return refusal.Of(n.origin, " on a promoted property is read differently in the two spellings").
			Advise("move it to the class")
	case reflects.Promoted == "replaces":
		return refusal.Of(n.origin, ": on a promoted property, this version replaces the attribute's arguments").
			Advise("upgrade zircote/swagger-php to 4.10.5 first, or declare the property in the body of the class")
	}
	m := c.memberOf(n, decl)
	if why := m.whyOtherDocblock(reflects.Promoted == "shares-docblock"); why != nil || reflects.Promoted == "alike" {
		return why
	}
	// In this order, since a type that is written out stops the library from deriving "nullable".
	if why := m.keepNullable(reflects.Promoted == "fills"); why != nil {
		return why
	}
	return m.keepPromotedType()
}

var varTag = regexp.MustCompile(`(?i)@var\s+(\S+)`)

func (c *Converter) memberOf(n *node, decl *php.Decl) member {
	m := member{node: n, c: c, decl: decl}
	declared := classdef.TypeOf(decl)
	m.named, m.allowsNull = withoutNull(declared)
	switch {
	case declared == "":
		m.named = strings.ToLower(decl.File.Text(decl.Type)) // "mixed", or nothing
		m.allowsNull = true
	case strings.Contains(m.named, "|"):
		m.named = ""
	}
	if match := varTag.FindStringSubmatch(strings.TrimSuffix(decl.File.Text(decl.Doc), "*/")); match != nil {
		m.documented, m.documentsNull = withoutNull(match[1])
	}
	return m
}

func withoutNull(union string) (rest string, hadNull bool) {
	parts := strings.Split(union, "|")
	others := slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return strings.EqualFold(part, "null") })
	return strings.Join(others, "|"), len(others) < len(parts)
}

// key returns an argument as the source's spelling writes it.
func (m member) key(name, value string) string {
	if m.origin.Spelling == php.Docblock {
		return name + "=" + value
	}
	return name + ": " + value
}

// repeatsType reports whether @var, if there is one, says no more than the declared type.
func (m member) repeatsType() bool {
	return m.documented == "" || strings.EqualFold(php.ShortName(m.documented), php.ShortName(m.named))
}

func (m member) isBuiltin() bool {
	return scalarTypes[m.named] != "" || slices.Contains([]string{"float", "array"}, m.named)
}

// refIsKept reports whether the declared type leaves "ref" alone. The schema of a class would replace it.
func (m member) refIsKept() bool {
	ref := m.get("ref")
	switch {
	case m.isBuiltin():
		return !m.saysNullable() // beside a nullable reference, the document shows the type
	case ref.Kind == php.ClassName:
		return strings.EqualFold(ref.Class, m.named)
	}
	return strings.HasSuffix(ref.Text, "/"+php.ShortName(m.named))
}

func (m member) saysNullable() bool {
	return m.get("nullable") != nil && m.get("nullable").String() != "false"
}

func (m member) whyTypeDiffers(where string) *refusal.Reason {
	missing := m.key("type", fmt.Sprintf("%q", cmp.Or(scalarTypes[m.named], "...")))
	switch {
	case m.get("ref") != nil:
		missing = m.key("type", `"object"`)
	case m.named == "array":
		missing = m.key("type", `"array"`) + " and its Items"
	case !m.isBuiltin():
		missing += " or " + m.key("ref", `"#/components/schemas/..."`)
	}
	return refusal.Of(m.origin, " has no type, and on %s swagger-php derives another for an attribute", where).
		Advise("add " + missing)
}

// keepReturnType covers a method, whose return type only the attribute gets.
func (m member) keepReturnType() *refusal.Reason {
	switch {
	case m.named == "" || m.get("type") != nil:
		return nil
	case m.get("ref") != nil:
		if m.refIsKept() {
			return nil
		}
	case m.c.To == php.Docblock && m.isBuiltin():
		m.add("type", stringTerm(cmp.Or(scalarTypes[m.named], m.named)))
		return nil
	case m.c.To == php.Attribute && (m.writeItems() || m.isBuiltin() && m.documented == m.named):
		if m.documentsNull && m.get("nullable") == nil {
			m.add("nullable", parsedTerm("true"))
		}
		return nil
	}
	return m.whyTypeDiffers("a method")
}

// writeItems writes out the list of scalars that @var declares, and reports whether there is one.
func (m member) writeItems() bool {
	element, isList := strings.CutSuffix(m.documented, "[]")
	if !isList || m.named != "array" || scalarTypes[element] == "" || m.get("items") != nil {
		return false
	}
	const class = `OpenApi\Attributes\Items`
	items := &node{class: class, signature: m.c.Before.Symbols().Signature(openAPI + "Items"), origin: m.origin}
	items.add("type", stringTerm(scalarTypes[element]))
	m.add("type", stringTerm("array"))
	m.add("items", objectTerm(items))
	return true
}

// keepPromotedType covers a promoted property, where the attribute takes the declared type and passes over @var.
func (m member) keepPromotedType() *refusal.Reason {
	isDate := m.named == "DateTime" || m.named == "DateTimeImmutable"
	switch {
	case m.named == "" || m.get("type") != nil:
		return nil
	case m.get("ref") != nil:
		if m.refIsKept() {
			return nil
		}
	case m.c.To == php.Attribute && m.writeItems():
		return nil
	case !m.repeatsType():
	case m.isBuiltin(), m.isPlainReference():
		return nil
	case isDate && m.c.To == php.Attribute:
		m.add("type", stringTerm("string"))
		if m.get("format") == nil {
			m.add("format", stringTerm("date-time"))
		}
		return nil
	}
	return m.whyTypeDiffers("a promoted property")
}

// isPlainReference reports whether the type is a class with a schema, and nothing makes more of it than a reference.
func (m member) isPlainReference() bool {
	table := m.c.Before.Symbols()
	class := table.Decl(m.named)
	if class == nil || m.allowsNull || m.documentsNull || m.get("format") != nil || m.get("oneOf") != nil {
		return false
	}
	return slices.ContainsFunc(class.Annotations, m.isSchema)
}

func (m member) isSchema(a *php.Annotation) bool {
	s := m.c.Before.Symbols().Signature(a.Class)
	return s != nil && s.Is(openAPI+"Schema")
}

// keepNullable compares what each spelling makes of "nullable" on a promoted property. Only where the library
// fills in what is missing does an attribute's own value count.
func (m member) keepNullable(fills bool) *refusal.Reason {
	written := ""
	if value := m.get("nullable"); value != nil {
		written = value.String()
	}
	derives := m.get("type") == nil && m.get("ref") == nil
	asAnnotation := written
	if derives && (m.named != "" && m.allowsNull && (written == "" || !fills) || m.documentsNull && written == "") {
		asAnnotation = "true"
	}
	asAttribute := ""
	switch {
	case fills && written != "":
		asAttribute = written
	case m.allowsNull, derives && m.named == "" && m.documentsNull:
		asAttribute = "true"
	}
	switch {
	case asAnnotation == asAttribute:
		return nil
	case m.c.To == php.Attribute && fills && asAnnotation != "":
		m.add("nullable", parsedTerm(asAnnotation))
		return nil
	case m.c.To == php.Docblock && written == "" && asAttribute != "":
		m.add("nullable", parsedTerm(asAttribute))
		return nil
	}
	why := refusal.Of(m.origin, ": on a promoted property, the attribute is nullable only and always if the type is")
	if m.allowsNull {
		return why.Advise("write " + m.key("nullable", "true") + ", or give the property a type without null")
	}
	return why.Advise(`allow null in the property's type, or remove "nullable" and the null of @var`)
}

// whyOtherDocblock finds text that reaches the property in one spelling only. An attribute on a promoted property
// without a docblock gets that of the constructor. Where the docblock is shared, it may get any parameter's.
func (m member) whyOtherDocblock(isShared bool) *refusal.Reason {
	constructor := m.decl.Parent
	if isShared && slices.ContainsFunc(constructor.Members, func(p *php.Decl) bool { return freeText(p) != "" }) {
		const message = ": for attributes, this version mixes up the docblocks of a constructor's parameters"
		return refusal.Of(m.origin, message).
			Advise("upgrade zircote/swagger-php to 4.10.5 first, or turn the text of those docblocks into arguments")
	}
	if freeText(m.decl) != "" {
		return nil
	}
	text := freeText(constructor)
	hasProse := text != "" && text[0] != '@' && m.get("description") == nil
	if hasProse || borrowedTag.MatchString(text) {
		return refusal.Of(m.origin, " gets the text of the constructor's docblock only as an attribute").
			Advise("describe the property in a docblock of its own")
	}
	return nil
}

var borrowedTag = regexp.MustCompile(`@(var|example|deprecated)\s`)

// freeText returns the words of a docblock outside its annotations.
func freeText(decl *php.Decl) string {
	var text strings.Builder
	start := decl.Doc.Start
	for _, a := range decl.Annotations {
		if decl.Doc.Contains(a.Span.Start) && a.Span.Start >= start {
			text.WriteString(decl.File.Source[start:a.Span.Start])
			start = a.Span.End
		}
	}
	text.WriteString(decl.File.Source[start:decl.Doc.End])
	return strings.TrimLeft(text.String(), "/*, \t\r\n")
}
