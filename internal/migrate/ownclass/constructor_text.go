package ownclass

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

func (p parameter) String() string {
	text := strings.TrimSpace(p.declared + " $" + p.name)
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
	throw := func(format string, args ...any) string {
		return `throw new \InvalidArgumentException(` + php.Quote(fmt.Sprintf(format, args...)) + ");"
	}
	for _, p := range c.parameters {
		if p.required && p.initial != "" {
			lines = append(lines, guarded("null === $"+p.name, throw(`"%s" must be given.`, p.name))...)
		}
		if p.allowed != nil {
			lines = append(lines, guarded(p.isNotAllowed(), throw(`"%s" must be one of %s.`, p.name, p.allowed))...)
		}
	}
	for _, p := range c.parameters {
		assignment := fmt.Sprintf("$this->%s = $%[1]s;", p.name)
		if p.skipsNull {
			lines = append(lines, guarded("null !== $"+p.name, assignment)...)
		} else {
			lines = append(lines, assignment)
		}
	}
	return lines
}

// isNotAllowed returns the condition for a given value that @Enum does not list.
func (p parameter) isNotAllowed() string {
	conditions := []string{"null !== $" + p.name}
	if p.exemptsInitial {
		conditions = append(conditions, fmt.Sprintf("(%s) !== $%s", p.initial, p.name))
	}
	allowed := qualifiedText(php.ParseValue(p.allowed.String()))
	conditions = append(conditions, fmt.Sprintf(`!\in_array($%s, %s)`, p.name, allowed))
	return strings.Join(conditions, " && ")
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

// memberEdits adds the constructor after the properties, or extends the one without parameters that is there.
// A class that leaves Doctrine's base class gets the property $value there too.
func memberEdits(c *class, retired bool) []textedit.Edit {
	class := c.decl
	file := class.File
	step := printer.IndentStep(file)
	lineEnd := file.LineEnd(class.Body.Start)
	margin := lineEnd + file.Indentation(class.Span.Start) + step
	var members []string
	if c.root == class && declarationOf(c.signature, "value") == nil {
		members = append(members, margin+"public $value;")
	}
	if c.constructor != nil {
		list, opener := c.constructor.signature(margin, step)
		var body string
		for _, line := range c.constructor.statements(retired, step) {
			body += margin + step + line
		}
		if existing := class.Method("__construct"); existing != nil {
			return extend(existing, list, body+margin)
		}
		members = append(members, margin+"public function __construct("+list+")"+opener+body+margin+"}")
	}
	if len(members) == 0 {
		return nil
	}
	at, followsMembers := placeForConstructor(class)
	text := strings.Join(members, lineEnd)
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
	var tags, entries []string
	if !s.NamedArguments {
		tags = append(tags, "@NamedArgumentConstructor")
	}
	for _, p := range c.parameters {
		isNeeded := bind.IsListType(p.checked.DocType) || p.checked.Required
		if isNeeded && !slices.Contains(s.Declared, p.checked) {
			// In "@var string[]*/", Doctrine takes the end of the comment for a part of the type.
			docType := strings.ReplaceAll(strings.TrimSuffix(p.checked.DocType, "*/"), `"`, `""`)
			entry := fmt.Sprintf(`@Attribute("%s", type="%s", required=%t)`, p.name, docType, p.checked.Required)
			entries = append(entries, entry)
		}
	}
	if len(entries) > 0 {
		tags = append(tags, "@Attributes({"+strings.Join(entries, ", ")+"})")
	}
	return tags
}
