package docblock

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/annolint/annolint/php"
)

// entries reads a bracketed, comma-separated list that may end in a comma.
func (p *parser) entries(closer kind, entry func()) {
	p.open = append(p.open, p.tok)
	if len(p.open) > php.MaxNesting {
		message := fmt.Sprintf("nested more than %d levels deep", php.MaxNesting)
		p.err = &php.SyntaxError{Span: p.tok.Span, Message: message}
		return
	}
	p.next()
	for p.tok.kind != closer {
		entry()
		if !p.accept(',') {
			break
		}
	}
	if !p.accept(closer) {
		p.fail(fmt.Sprintf(`"," or "%c"`, closer))
		return
	}
	p.open = p.open[:len(p.open)-1]
}

func (p *parser) arguments(a *php.Annotation) {
	if p.tok.kind != '(' {
		return
	}
	p.entries(')', func() {
		arg := php.Argument{OnNewLine: p.onNewLine()}
		if p.peek().kind == '=' {
			arg.Name = p.text(p.tok)
			arg.NameSpan = p.tok.Span
			if !p.accept(identifier) {
				p.fail("an argument name without quotes")
			}
			p.accept('=')
		}
		arg.Value = p.value()
		a.Args = append(a.Args, arg)
	})
}

// value never returns nil. After an error the value is null, and the caller drops it.
func (p *parser) value() *php.Value {
	value := &php.Value{}
	start := p.tok.Start
	text := p.text(p.tok)
	switch {
	case p.err != nil:
	case p.tok.kind == '{':
		value.Kind = php.Array
		p.entries('}', func() { p.item(value) })
	case p.tok.kind == '@':
		value.Kind = php.Object
		value.Object = p.annotation()
		// An ignored tag in a value's place counts as false.
		if value.Object == nil {
			value.Kind = php.Bool
		}
	case p.tok.kind == identifier:
		value = p.constant()
	case p.accept(quoted):
		value.Kind = php.String
		value.Text = unquote(text)
	case p.accept(integer):
		value.Kind = php.Int
		value.Int, _ = strconv.ParseInt(text, 10, 64) // saturates, as PHP's cast does
	case p.accept(float):
		value.Kind = php.Float
		value.Text = strings.TrimPrefix(text, "+")
		value.Float, _ = strconv.ParseFloat(text, 64)
	default:
		p.fail("a value")
	}
	value.Span = php.Span{Start: start, End: p.prev.End}
	return value
}

// item reads one entry of an array: 1, "a"=1 or "a": 1.
func (p *parser) item(array *php.Value) {
	array.Multiline = array.Multiline || p.onNewLine()
	var key *php.Value
	separator := p.peek().kind
	if separator == '=' || separator == ':' {
		key = p.key()
		if !p.accept(separator) {
			p.fail(`"=" or ":"`)
		}
	}
	value := p.value()
	array.Items = append(array.Items, php.Item{Key: key, Value: value})
}

// key returns nil for null, which Doctrine takes for no key at all.
func (p *parser) key() *php.Value {
	written := p.tok
	if written.kind != identifier && written.kind != quoted && written.kind != integer {
		p.fail("a string, integer or constant as key")
		return nil
	}
	key := p.value()
	// The key is the token's text, which PHP turns into a number only in its plain form: 7, but not 007.
	if written.kind == integer && strconv.FormatInt(key.Int, 10) != p.text(written) {
		return &php.Value{Kind: php.String, Text: p.text(written), Span: key.Span}
	}
	if key.Kind == php.Null {
		return nil
	}
	return key
}

// constant reads a value that is a name, such as null, PHP_EOL, A::B or A::class.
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
		value.Kind = php.ClassName
		value.Text = ""
	}
	value.Class = p.resolver.ConstantClass(class, value.Text)
	return value
}
