package dialect

import "github.com/annolint/annolint/php"

// mindplay reads mindplay/annotations. A tag opens its line or follows another's parentheses.
func (t *text) mindplay(skip func(string) bool) (tags []Tag) {
	for at := 0; at < len(t.s); at++ {
		if isBlank(t.s[at]) {
			continue
		}
		nameEnd := t.skipWhile(at+1, `-\`)
		isTag := t.s[at] == '@' && nameEnd > at+1 && isOneOf(t.s[nameEnd], " (\n")
		if !isTag || skip(t.s[at+1:nameEnd]) {
			at = t.lineEnd(at)
			continue
		}
		tag, last := t.mindplayTag(at, nameEnd)
		tags = append(tags, tag)
		at = last
	}
	return tags
}

// mindplayTag reads "@range(1, 2)" or "@label Some text", and returns the last offset used.
func (t *text) mindplayTag(at, nameEnd int) (tag Tag, last int) {
	tag = t.newTag(at, nameEnd)
	if t.s[nameEnd] == '(' {
		last = t.mindplayArguments(tag, nameEnd)
		tag.Span = t.span(at, last+1)
		return tag, last
	}
	last = t.lineEnd(at)
	start, end := t.trim(nameEnd, last)
	if start < end {
		tag.FreeText = true
		tag.Span = t.span(at, end)
		t.add(tag, "", php.NewString(t.s[start:end]), start, end)
	}
	return tag, last
}

// mindplayArguments returns the offset of the closing parenthesis, or the end of the text without one.
func (t *text) mindplayArguments(tag Tag, open int) int {
	closer := t.closingParenthesis(open)
	if closer == len(t.s) {
		t.fail(tag, open, open+1, `this "(" is never closed`)
		return closer
	}
	// The library puts "array" before the parentheses and evaluates that as PHP.
	// Adding shift to an offset in that code gives the offset in the text.
	const keyword = "array"
	shift := open - len(keyword)
	array, err := php.ParseCode(keyword + t.s[open:closer+1])
	switch {
	case err != nil:
		t.fail(tag, max(shift+err.Span.Start, open), shift+err.Span.End, err.Message)
	case array.Kind != php.Array:
		t.fail(tag, open, closer+1, "expected the entries of a PHP array")
	default:
		t.mindplayItems(tag, array, shift)
	}
	return closer
}

// closingParenthesis finds the match of the one at open. As in the library, those in strings count too.
func (t *text) closingParenthesis(open int) int {
	depth := 0
	for at := open; at < len(t.s); at++ {
		switch t.s[at] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 {
			return at
		}
	}
	return len(t.s)
}

// mindplayItems makes an argument of each item: 'max' => 50 becomes max: 50.
func (t *text) mindplayItems(tag Tag, array *php.Value, shift int) {
	var position int64
	for _, item := range array.Items {
		name := ""
		// The key in "0 => 'a'" says no more than the item's place does.
		positional := item.Key == nil || item.Key.Kind == php.Int && item.Key.Int == position
		if positional {
			position++
		} else {
			name = item.Key.Text
			if item.Key.Kind != php.String || !php.IsIdentifier(name) {
				tag.Leave = "its key " + item.Key.String() + " cannot name an argument"
			}
		}
		item.Value.Walk(func(value *php.Value) {
			if value.Kind == php.Expression || value.Kind == php.Object {
				const message = "expected a constant value, or a comma before this"
				t.fail(tag, shift+value.Span.Start, shift+value.Span.End, message)
			}
		})
		if tag.Err != nil {
			continue
		}
		t.add(tag, name, item.Value, shift+item.Value.Span.Start, shift+item.Value.Span.End)
		added := &tag.Args[len(tag.Args)-1]
		added.OnNewLine = array.Multiline
		if name != "" {
			// The name is the key without its quotes.
			added.NameSpan = t.span(shift+item.Key.Span.Start+1, shift+item.Key.Span.End-1)
		}
	}
}
