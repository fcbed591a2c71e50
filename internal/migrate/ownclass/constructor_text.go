package ownclass

import (
	"fmt"
	"strings"

	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

func (p parameter) String() string {
	text := strings.TrimSpace(p.declared + " $" + p.Name)
	if p.initial != "" {
		text += " = " + p.initial
	}
	return text
}

// statements returns the lines of the body, with step as one level of indentation.
func (c *constructor) statements(retired bool, step string) (lines []string) {
	guarded := func(condition, statement string) []string {
		return []string{"if (" + condition + ") {", step + statement, "}"}
	}
	if c.initializer != "" {
		call := "$this->" + c.initializer + "($properties);"
		if retired {
			return []string{call}
		}
		// The manager still builds the class too, without arguments, and then initializes it.
		return guarded("[] !== $properties", call)
	}
	if c.callsParent {
		lines = append(lines, "parent::__construct();")
	}
	for _, p := range c.parameters {
		if p.Enum == "" {
			continue
		}
		allowed := qualifiedText(php.ParseValue(p.Enum))
		condition := fmt.Sprintf(`null !== $%s && !\in_array($%[1]s, %s)`, p.Name, allowed)
		message := php.Quote(fmt.Sprintf(`"%s" must be one of %s.`, p.Name, p.Enum))
		lines = append(lines, guarded(condition, `throw new \InvalidArgumentException(`+message+");")...)
	}
	for _, p := range c.parameters {
		assignment := fmt.Sprintf("$this->%s = $%[1]s;", p.Name)
		// A typed property without a default cannot take null, and stays unset instead.
		rejectsNull := p.initial == "null" && p.Type != "" && !strings.Contains(p.Type, "null")
		if c.optional || rejectsNull {
			lines = append(lines, guarded("null !== $"+p.Name, assignment)...)
		} else {
			lines = append(lines, assignment)
		}
	}
	return lines
}

func qualifiedText(list *php.Value) string {
	list.Walk(func(value *php.Value) {
		if value.Class != "" {
			value.Class = `\` + value.Class
		}
	})
	return list.String()
}

// signature returns the text between the parentheses, and that from there to the body's brace.
func (c *constructor) signature(margin, step string) (list, opener string) {
	var parameters []string
	for _, p := range c.parameters {
		parameters = append(parameters, p.String())
	}
	if c.initializer != "" {
		parameters = []string{"mixed ...$properties"}
	}
	list = strings.Join(parameters, ", ")
	// PSR-12 asks for one parameter a line past 120 columns.
	if len(margin)+len("public function __construct()")+len(list) <= 120 {
		return list, margin + "{"
	}
	return margin + step + strings.Join(parameters, ","+margin+step) + margin, " {"
}

// edits adds the constructor after the properties, or extends the one without parameters that is there.
func (c *constructor) edits(class *php.Decl, retired bool) []textedit.Edit {
	file := class.File
	step := printer.IndentStep(file)
	lineEnd := file.LineEnd(class.Body.Start)
	margin := lineEnd + file.Indentation(class.Span.Start) + step
	list, opener := c.signature(margin, step)
	var body string
	for _, line := range c.statements(retired, step) {
		body += margin + step + line
	}
	if existing := class.Method("__construct"); existing != nil {
		return extend(existing, list, body+margin)
	}
	at, followsMembers := placeForConstructor(class)
	text := margin + "public function __construct(" + list + ")" + opener + body + margin + "}"
	if followsMembers {
		text = lineEnd + text
	}
	closesOnSameLine := strings.TrimLeft(file.Source[at:], " \t")[0] == '}'
	precedesMethods := !followsMembers && strings.TrimSpace(file.Source[at:class.Body.End-1]) != ""
	if closesOnSameLine || precedesMethods {
		text += lineEnd
	}
	return []textedit.Edit{textedit.Insert(at, text)}
}

// extend gives a constructor without parameters some, and more statements at its end.
func extend(method *php.Decl, parameters, statements string) []textedit.Edit {
	source := method.File.Source
	open := method.NameSpan.End + strings.IndexByte(source[method.NameSpan.End:], '(') + 1
	brace := method.Body.End - 1
	trailing := php.Span{Start: len(strings.TrimRight(source[:brace], " \t\r\n")), End: brace}
	return []textedit.Edit{textedit.Insert(open, parameters), {Span: trailing, Text: statements}}
}

// placeForConstructor returns the offset after the last property or constant, or else after the class's brace.
func placeForConstructor(class *php.Decl) (at int, followsMembers bool) {
	at = class.Body.Start + 1
	for _, member := range class.Members {
		if member.Kind != php.Method {
			at = member.Span.End
			followsMembers = true
		}
	}
	// A comment on that line stays with it.
	lineEnd := class.File.LineAround(at).End
	if strings.HasPrefix(strings.TrimSpace(class.File.Source[at:lineEnd]), "//") {
		at = lineEnd
	}
	return at, followsMembers
}

// tags returns what keeps the class an annotation. With a constructor, Doctrine
// reads types from @Attributes only, and it needs them to wrap a lone value in a list.
func (c *constructor) tags(s *symbols.Signature) []string {
	tags := []string{"@NamedArgumentConstructor"}
	var entries []string
	for _, p := range c.parameters {
		isList := strings.ContainsAny(p.DocType, "<[") || p.DocType == "array"
		if isList || p.Required && p.DocType != "" {
			docType := strings.ReplaceAll(p.DocType, `"`, `""`)
			entry := fmt.Sprintf(`@Attribute("%s", type="%s", required=%t)`, p.Name, docType, p.Required)
			entries = append(entries, entry)
		}
	}
	if len(entries) > 0 && len(s.Declared) == 0 {
		tags = append(tags, "@Attributes({"+strings.Join(entries, ", ")+"})")
	}
	return tags
}
