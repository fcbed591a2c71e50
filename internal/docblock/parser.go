package docblock

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/annolint/annolint/php"
)

type parser struct {
	lexer     lexer
	prev, tok token
	resolver  Resolver
	decl      *php.Decl
	// open holds the brackets that are not closed yet.
	open []token
	err  *php.SyntaxError
}

// Parse returns the annotations that Doctrine's parser meets in the docblock at
// the span. Where Doctrine would throw, the annotation has Err set or an empty
// Class, and parsing goes on so that the rest can be reported too.
func Parse(source string, doc php.Span, decl *php.Decl, resolver Resolver) []*php.Annotation {
	input := doctrineInput(source, doc)
	if input.Empty() || !utf8.ValidString(source[input.Start:input.End]) {
		return nil
	}
	p := newParser(source, input, decl, resolver)
	var found []*php.Annotation
	for p.tok.kind != end {
		glued := p.prev.kind != end && p.adjacent()
		if p.tok.kind != '@' || glued || !p.nameFollows() {
			p.next()
		} else if a := p.topLevel(); a != nil {
			found = append(found, a)
		}
	}
	return found
}

func newParser(source string, input php.Span, decl *php.Decl, resolver Resolver) *parser {
	p := &parser{lexer: lexer{source[:input.End], input.Start}, decl: decl, resolver: resolver}
	p.next()
	return p
}

// doctrineInput returns the part of a docblock that Doctrine hands to its lexer.
func doctrineInput(source string, doc php.Span) php.Span {
	text := strings.TrimRight(source[doc.Start:doc.End], "* /")
	for i := 1; i < len(text); i++ {
		found := strings.IndexByte(text[i:], '@')
		if found < 0 {
			break
		}
		if i += found; text[i-1] == ' ' || text[i-1] == '*' || text[i-1] == '\t' {
			return php.Span{Start: doc.Start + i, End: doc.Start + len(text)}
		}
	}
	return php.Span{}
}

func (p *parser) next() { p.prev, p.tok = p.tok, p.lexer.next() }

func (p *parser) peek() token {
	ahead := p.lexer
	return ahead.next()
}

func (p *parser) text(t token) string { return p.lexer.src[t.Start:t.End] }

func (p *parser) adjacent() bool { return p.tok.Start == p.prev.Start+p.prev.length }

func (p *parser) nameFollows() bool {
	name := p.peek()
	return (name.kind == identifier || name.kind == '\\') && name.Start == p.tok.End
}

func (p *parser) accept(k kind) bool {
	found := p.tok.kind == k && p.err == nil
	if found {
		p.next()
	}
	return found
}

// fail records the first error. Every loop stops once there is one.
func (p *parser) fail(want string) {
	if p.err != nil {
		return
	}
	at, message := p.tok.Span, fmt.Sprintf("expected %s, found %.30q", want, p.text(p.tok))
	if unclosed, ok := p.unclosedBracket(); ok {
		at, message = unclosed.Span, fmt.Sprintf("this %q is never closed", p.text(unclosed))
	}
	switch p.text(p.tok) {
	case "'":
		at, message = p.tok.Span, "annotations take strings in double quotes, not single ones"
	case "[":
		at, message = p.tok.Span, "annotations take arrays in { }, not in [ ]"
	}
	if p.prev.kind == quoted && p.prev.End-p.prev.Start == 1 {
		at, message = p.prev.Span, "this string is never closed"
	}
	p.err = &php.SyntaxError{Span: at, Message: message}
}

// unclosedBracket finds a bracket that the rest of the docblock does not close.
func (p *parser) unclosedBracket() (token, bool) {
	open, inner := p.open, 0
	for ahead, t := p.lexer, p.tok; len(open) > 0; t = ahead.next() {
		innermost := open[len(open)-1]
		switch closes := t.kind == ')' || t.kind == '}'; {
		case t.kind == '(' || t.kind == '{':
			inner++
		case closes && inner > 0:
			inner--
		case t.kind == end, t.kind == ')' && innermost.kind == '{':
			return innermost, true
		case t.kind == '}' && innermost.kind == '(':
			return innermost, len(open) > 1
		case closes:
			open = open[:len(open)-1]
		}
	}
	return token{}, false
}

func (p *parser) topLevel() *php.Annotation {
	start := p.tok.Span
	a := p.annotation()
	if p.err != nil {
		if a == nil {
			a = &php.Annotation{Span: start, NameSpan: start, Decl: p.decl}
		}
		a.Err, a.Args = p.err, nil
		p.skipToNextLineAnnotation()
		p.err, p.open = nil, nil
	}
	return a
}

// skipToNextLineAnnotation passes over the rest of a broken annotation.
func (p *parser) skipToNextLineAnnotation() {
	_, unclosed := p.unclosedBracket()
	for depth := len(p.open); p.tok.kind != end; p.next() {
		switch p.tok.kind {
		case '(', '{':
			depth++
		case ')', '}':
			depth--
		case '@':
			if depth <= 0 || unclosed && p.onNewLine() {
				return
			}
		}
	}
}

// annotation returns nil for a tag that Doctrine ignores.
func (p *parser) annotation() *php.Annotation {
	start := p.tok.Start
	p.next()
	name, nameSpan := p.identifier()
	if p.err != nil || p.tok.kind == '-' && p.adjacent() {
		return nil
	}
	meaning := p.resolver.Annotation(name)
	if meaning.Ignored {
		return nil
	}
	a := &php.Annotation{Name: name, NameSpan: nameSpan, Class: meaning.Class, Borrowed: meaning.Borrowed, Decl: p.decl, Nested: len(p.open) > 0}
	if a.Class != "" || a.Nested {
		p.arguments(a)
	} else if p.tok.kind == '(' && p.adjacent() {
		// Prose may follow an unknown tag, so its arguments count only if they parse.
		before := *p
		if p.arguments(a); p.err != nil {
			*p, a.Args = before, nil
		}
	}
	a.Span = php.Span{Start: start, End: p.prev.End}
	return a
}

func (p *parser) identifier() (string, php.Span) {
	span := p.tok.Span
	if !p.accept(identifier) {
		p.fail("a name")
		return "", span
	}
	name := p.text(p.prev)
	for p.adjacent() && p.accept('\\') {
		if !p.accept(identifier) {
			p.fail("a name")
		}
		name += `\` + p.text(p.prev)
	}
	return name, php.Span{Start: span.Start, End: p.prev.End}
}

func (p *parser) onNewLine() bool {
	return strings.ContainsAny(p.lexer.src[p.prev.End:p.tok.Start], "\r\n")
}

// entries reads a bracketed, comma-separated list that may end in a comma.
func (p *parser) entries(closer kind, entry func()) {
	if p.open = append(p.open, p.tok); len(p.open) > php.MaxNesting {
		p.err = &php.SyntaxError{Span: p.tok.Span, Message: fmt.Sprintf("nested more than %d levels deep", php.MaxNesting)}
		return
	}
	p.next()
	for more := true; more && p.tok.kind != closer; more = p.accept(',') {
		entry()
	}
	if p.accept(closer) {
		p.open = p.open[:len(p.open)-1]
	} else {
		p.fail(fmt.Sprintf(`"," or "%c"`, closer))
	}
}

func (p *parser) arguments(a *php.Annotation) {
	if p.tok.kind != '(' {
		return
	}
	p.entries(')', func() {
		arg := php.Argument{OnNewLine: p.onNewLine()}
		if p.peek().kind == '=' {
			arg.Name, arg.NameSpan = p.text(p.tok), p.tok.Span
			if !p.accept(identifier) {
				p.fail("an argument name without quotes")
			}
			p.accept('=')
		}
		arg.Value = p.value()
		a.Args = append(a.Args, arg)
	})
}

func (p *parser) value() *php.Value {
	value, start := &php.Value{}, p.tok.Start
	switch text := p.text(p.tok); {
	case p.err != nil:
	case p.tok.kind == '{':
		value.Kind = php.Array
		p.entries('}', func() { p.item(value) })
	case p.tok.kind == '@':
		// An ignored tag in a value's place counts as false.
		if value.Object = p.annotation(); value.Object != nil {
			value.Kind = php.Object
		} else {
			value.Kind = php.Bool
		}
	case p.tok.kind == identifier:
		value = p.constant()
	case p.accept(quoted):
		value.Kind, value.Text = php.String, unquote(text)
	case p.accept(integer):
		value.Kind = php.Int
		value.Int, _ = strconv.ParseInt(text, 10, 64) // saturates, as PHP's cast does
	case p.accept(float):
		value.Kind, value.Text = php.Float, strings.TrimPrefix(text, "+")
		value.Float, _ = strconv.ParseFloat(text, 64)
	default:
		p.fail("a value")
	}
	value.Span = php.Span{Start: start, End: p.prev.End}
	return value
}

func (p *parser) item(array *php.Value) {
	array.Multiline = array.Multiline || p.onNewLine()
	var key *php.Value
	if separator := p.peek().kind; separator == '=' || separator == ':' {
		switch text := p.text(p.tok); p.tok.kind {
		case identifier, quoted:
			key = p.value()
		case integer:
			// The key is the token's text, which PHP turns into a number only in its plain form.
			if key = p.value(); strconv.FormatInt(key.Int, 10) != text {
				key = &php.Value{Kind: php.String, Text: text, Span: key.Span}
			}
		default:
			p.fail("a string, integer or constant as key")
		}
		if !p.accept(separator) {
			p.fail(`"=" or ":"`)
		}
	}
	if key != nil && key.Kind == php.Null {
		key = nil
	}
	array.Items = append(array.Items, php.Item{Key: key, Value: p.value()})
}

func (p *parser) constant() *php.Value {
	name, _ := p.identifier()
	class, member, isMember := strings.Cut(name, "::")
	if !isMember {
		name = strings.TrimPrefix(name, `\`)
		switch lower := strings.ToLower(name); lower {
		case "null":
			return &php.Value{Kind: php.Null}
		case "true", "false":
			return php.NewBool(lower == "true")
		}
		return &php.Value{Kind: php.Constant, Text: name}
	}
	value := &php.Value{Kind: php.Constant, Written: class, Text: member}
	if strings.EqualFold(member, "class") {
		value.Kind, value.Text = php.ClassName, ""
	}
	value.Class = p.resolver.ConstantClass(class, value.Text)
	return value
}
