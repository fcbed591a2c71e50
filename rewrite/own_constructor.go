package rewrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// constructor stands in for Doctrine's setting of public properties, which PHP does not do for an attribute.
type constructor struct {
	parameters []parameter
	// optional makes null mean "not given", so that a value from a subclass or from older code in the constructor survives.
	optional    bool
	callsParent bool
	// initializes hands all arguments to initAnnotation(), as mindplay's manager does.
	initializes bool
}

type parameter struct {
	schema.Property
	// declared and initial are PHP text, and may be empty.
	declared, initial string
	required          bool
}

// planConstructor returns the constructor, or why there can be none.
func (m *migration) planConstructor(class *ownClass) (*constructor, string) {
	decl, s := class.decl, class.signature
	heirs := m.descendants(decl)
	for _, heir := range heirs {
		h := m.before.Signature(heir.Name)
		if h != nil && h.Annotation && !h.Abstract && h.Style() == schema.ByProperty && !slices.ContainsFunc(m.own, func(other *ownClass) bool { return other.decl == heir }) {
			return nil, "its subclass " + heir.Name + " stays as it is"
		}
	}
	if own := decl.Method("__construct"); own != nil && slices.Contains(codeWords(decl.File, own.Body), "return") {
		return nil, "its constructor can return before the values are set"
	}
	c := &constructor{callsParent: s.Constructor != nil && s.Constructor != s.Class}
	if c.callsParent && s.Constructor.Decl != nil && s.Constructor.Decl.Kind == php.Trait {
		return nil, "its constructor comes from a trait"
	}
	inherits := slices.ContainsFunc(s.Properties, func(p schema.Property) bool { return p.Public && ownProperty(decl, p.Name) == nil })
	c.optional = len(heirs) > 0 || s.Constructor != nil || inherits
	mayRequire := !c.optional && slices.ContainsFunc(s.Properties, func(p schema.Property) bool { return p.Required }) && !m.isInstantiated(decl)
	for _, property := range s.Properties {
		if property.Public {
			c.parameters = append(c.parameters, c.parameterFor(property, ownProperty(decl, property.Name), mayRequire))
		}
	}
	slices.SortStableFunc(c.parameters, func(a, b parameter) int { return rank(b.required) - rank(a.required) })
	for _, u := range class.uses {
		for _, f := range m.before.Bind(u.annotation).Fields {
			if property := s.Property(f.Key); c.optional && f.Value.Kind == php.Null && property != nil && (property.HasValue || s.Constructor != nil) {
				file := u.top.Decl.File
				return nil, fmt.Sprintf("its use at %s:%d sets null, which a constructor would take for no value", m.Display(file.Path), file.Line(f.Value.Span.Start))
			}
		}
	}
	return c, ""
}

func rank(first bool) int { return map[bool]int{true: 1}[first] }

func ownProperty(class *php.Decl, name string) *php.Decl {
	if i := slices.IndexFunc(class.Members, func(member *php.Decl) bool { return member.Kind == php.Property && member.Name == name }); i >= 0 {
		return class.Members[i]
	}
	return nil
}

func (m *migration) descendants(class *php.Decl) (all []*php.Decl) {
	for queue := m.before.Heirs(class.Name); len(queue) > 0; queue = queue[1:] {
		if !slices.Contains(all, queue[0]) {
			all = append(all, queue[0])
			queue = append(queue, m.before.Heirs(queue[0].Name)...)
		}
	}
	return all
}

// isInstantiated reports whether code calls "new" on the class, which a required parameter would break.
func (m *migration) isInstantiated(class *php.Decl) bool {
	for _, state := range m.files {
		file, _ := m.before.File(state.file.Path)
		if file == nil || !strings.Contains(file.Source, php.ShortName(class.Name)) {
			continue
		}
		for _, scope := range file.Scopes {
			words := codeWords(file, scope.Span)
			for i := 1; i < len(words); i++ {
				named := strings.EqualFold(scope.Resolve(words[i], scope.Span.End), class.Name) || file == class.File && php.IsRelativeClass(words[i])
				if words[i-1] == "new" && named {
					return true
				}
			}
		}
	}
	return false
}

// codeWords returns the names and keywords in a part of a file, in lower case.
func codeWords(file *php.File, span php.Span) (words []string) {
	for lexer := php.NewLexer(file.Source[:span.End]); ; {
		if token := lexer.Next(); token.Kind == php.TokenEOF {
			return words
		} else if token.Kind == php.TokenName && token.Start >= span.Start {
			words = append(words, strings.ToLower(file.Text(token.Span)))
		}
	}
}

// parameterFor types a parameter as the property is typed, or as Doctrine checked it. decl is nil for an inherited property.
func (c *constructor) parameterFor(property schema.Property, decl *php.Decl, mayRequire bool) parameter {
	p := parameter{Property: property, initial: "null", required: mayRequire && property.Required}
	if decl != nil && !decl.Type.Empty() {
		p.declared = decl.File.Text(decl.Type)
	} else if strings.HasSuffix(property.DocType, "[]") || strings.HasPrefix(property.DocType, "array") && !strings.Contains(property.DocType, "|") {
		p.declared = "array"
	} else {
		p.declared = map[string]string{"int": "int", "integer": "int", "bool": "bool", "boolean": "bool", "float": "float", "string": "string"}[property.DocType]
	}
	if !c.optional && property.HasValue {
		p.initial = decl.File.Text(decl.Default)
		if kind := decl.DefaultValue().Kind; decl.Type.Empty() && p.declared != map[php.ValueKind]string{php.Int: "int", php.Bool: "bool", php.Float: "float", php.String: "string", php.Array: "array"}[kind] {
			p.declared = "" // Doctrine never checked the default against @var
		}
	}
	switch lower := strings.ToLower(p.declared); {
	case p.required:
		p.initial = ""
	case p.initial != "null" || lower == "" || lower == "mixed" || lower[0] == '?' || slices.Contains(strings.Split(lower, "|"), "null"):
	case strings.Contains(lower, "|"):
		p.declared += "|null"
	default:
		p.declared = "?" + p.declared
	}
	return p
}

func (p parameter) String() string {
	text := strings.TrimSpace(p.declared + " $" + p.Name)
	if p.initial != "" {
		text += " = " + p.initial
	}
	return text
}

// statements returns the body's lines, indented from the body's level with tabs.
func (c *constructor) statements(retired bool) (lines []string) {
	if c.initializes && retired {
		return []string{"$this->initAnnotation($properties);"}
	} else if c.initializes {
		// The manager still builds the class too, without arguments, and then initializes it.
		return []string{"if ([] !== $properties) {", "\t$this->initAnnotation($properties);", "}"}
	}
	if c.callsParent {
		lines = append(lines, "parent::__construct();")
	}
	for _, p := range c.parameters {
		if p.Enum != "" {
			lines = append(lines, fmt.Sprintf("if (null !== $%s && !\\in_array($%[1]s, %s)) {", p.Name, qualifiedText(php.ParseValue(p.Enum))),
				"\tthrow new \\InvalidArgumentException("+php.Quote(fmt.Sprintf(`"%s" must be one of %s.`, p.Name, p.Enum))+");", "}")
		}
	}
	for _, p := range c.parameters {
		assignment := fmt.Sprintf("$this->%s = $%[1]s;", p.Name)
		// A typed property without a default cannot take null, and stays unset instead.
		if c.optional || p.initial == "null" && p.Type != "" && !strings.Contains(p.Type, "null") {
			lines = append(lines, "if (null !== $"+p.Name+") {", "\t"+assignment, "}")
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

// edits adds the constructor after the properties, or extends the one without parameters that is there.
func (c *constructor) edits(class *php.Decl, retired bool) []lint.Edit {
	file, step := class.File, indentStep(class.File)
	lineEnd := file.LineEnd(class.Body.Start)
	margin := lineEnd + file.Indentation(class.Span.Start) + step
	var names []string
	for _, p := range c.parameters {
		names = append(names, p.String())
	}
	if c.initializes {
		names = []string{"mixed ...$properties"}
	}
	list, opener := strings.Join(names, ", "), margin+"{"
	// PSR-12 asks for one parameter a line past 120 columns.
	if len(margin)+len("public function __construct()")+len(list) > 120 {
		list, opener = margin+step+strings.Join(names, ","+margin+step)+margin, " {"
	}
	var body string
	for _, line := range c.statements(retired) {
		body += margin + step + strings.Replace(line, "\t", step, strings.Count(line[:1], "\t"))
	}
	if own := class.Method("__construct"); own != nil {
		open := own.NameSpan.End + strings.IndexByte(file.Source[own.NameSpan.End:], '(') + 1
		last := len(strings.TrimRight(file.Source[:own.Body.End-1], " \t\r\n"))
		return []lint.Edit{lint.Insert(open, list), {Span: php.Span{Start: last, End: own.Body.End - 1}, Text: body + margin}}
	}
	at, gap := class.Body.Start+1, ""
	for _, member := range class.Members {
		if member.Kind != php.Method {
			at, gap = member.Span.End, lineEnd
		}
	}
	if rest := strings.TrimSpace(file.Source[at:file.LineAround(at).End]); strings.HasPrefix(rest, "//") {
		at = file.LineAround(at).End
	}
	text := gap + margin + "public function __construct(" + list + ")" + opener + body + margin + "}"
	if next := strings.TrimLeft(file.Source[at:], " \t"); next[0] == '}' || gap == "" && strings.TrimSpace(file.Source[at:class.Body.End-1]) != "" {
		text += lineEnd
	}
	return []lint.Edit{lint.Insert(at, text)}
}

// tags returns what keeps the class an annotation. With a constructor, Doctrine
// reads types from @Attributes only, and it needs them to wrap a lone value in a list.
func (c *constructor) tags(s *schema.Signature) []string {
	tags := []string{"@NamedArgumentConstructor"}
	var entries []string
	for _, p := range c.parameters {
		if isList := strings.ContainsAny(p.DocType, "<[") || p.DocType == "array"; isList || p.Required && p.DocType != "" {
			entries = append(entries, fmt.Sprintf(`@Attribute("%s", type="%s", required=%t)`, p.Name, strings.ReplaceAll(p.DocType, `"`, `""`), p.Required))
		}
	}
	if len(entries) > 0 && len(s.Declared) == 0 {
		tags = append(tags, "@Attributes({"+strings.Join(entries, ", ")+"})")
	}
	return tags
}
