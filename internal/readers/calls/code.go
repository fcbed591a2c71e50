package calls

import (
	"sort"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// code is a file's tokens without the comments. The parser passes over statements, so this package
// reads them here. A position is an index into tokens; one out of range reads as no token.
type code struct {
	table  *symbols.Table
	file   *php.File
	tokens []php.Token
	// partners holds the position of each bracket's other half, and -1 for all else.
	partners []int
	// owners holds the named function or else the class around each token. A closure is part of its function.
	owners []*php.Decl
	// declared holds the parameters and properties, by the position of their names.
	declared map[int]*php.Decl
	uses     map[slot][]int
	// attributeCalls holds the calls of any method named getAttributes.
	attributeCalls []int
	// checks is filled by allChecks.
	checks []check
	// compared remembers what each check compares with, because many calls may reach it.
	compared map[check]targets
	// opened is shared by the files that one search has looked into.
	opened map[*php.File]*code
}

// run is the tokens at the positions [from, to).
type run struct{ from, to int }

func (r run) isEmpty() bool { return r.from >= r.to }

func (r run) contains(at int) bool { return r.from <= at && at < r.to }

func newCode(table *symbols.Table, file *php.File, opened map[*php.File]*code) *code {
	c := &code{table: table, file: file, compared: map[check]targets{}, opened: opened}
	opened[file] = c
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind != php.TokenComment && token.Kind != php.TokenDocComment {
			c.tokens = append(c.tokens, token)
		}
	}
	c.matchBrackets()
	c.placeDeclarations()
	c.indexUses()
	return c
}

// codeOf returns the code of the file that holds a declaration.
func (c *code) codeOf(decl *php.Decl) *code {
	if other := c.opened[decl.File]; other != nil {
		return other
	}
	return newCode(c.table, decl.File, c.opened)
}

func (c *code) matchBrackets() {
	c.partners = make([]int, len(c.tokens))
	var open []int
	for at := range c.tokens {
		c.partners[at] = -1
		switch c.text(at) {
		case "(", "[", "{", "#[":
			open = append(open, at)
		case ")", "]", "}":
			if len(open) == 0 {
				continue
			}
			opener := open[len(open)-1]
			open = open[:len(open)-1]
			c.partners[at] = opener
			c.partners[opener] = at
		}
	}
}

func (c *code) placeDeclarations() {
	c.owners = make([]*php.Decl, len(c.tokens))
	c.declared = map[int]*php.Decl{}
	for _, decl := range c.file.Decls {
		if decl.Kind == php.Parameter || decl.Kind == php.Property {
			c.declared[c.position(decl.NameSpan.Start)] = decl
		}
		if !decl.IsClassLike() && !isFunction(decl) {
			continue
		}
		whole := c.runOf(decl.Span)
		for at := whole.from; at < whole.to; at++ {
			c.owners[at] = decl
		}
	}
}

func isFunction(decl *php.Decl) bool {
	return decl != nil && (decl.Kind == php.Method || decl.Kind == php.Function || decl.Kind == php.Hook)
}

// position returns the first token that ends after the offset.
func (c *code) position(offset int) int {
	return sort.Search(len(c.tokens), func(at int) bool { return c.tokens[at].End > offset })
}

func (c *code) runOf(span php.Span) run { return run{c.position(span.Start), c.position(span.End)} }

func (c *code) has(at int) bool { return 0 <= at && at < len(c.tokens) }

func (c *code) kind(at int) php.TokenKind {
	if !c.has(at) {
		return php.TokenEOF
	}
	return c.tokens[at].Kind
}

func (c *code) text(at int) string {
	if !c.has(at) {
		return ""
	}
	return c.file.Text(c.tokens[at].Span)
}

// word returns a keyword or a function's name in lower case without a leading backslash, and other tokens as they are.
func (c *code) word(at int) string {
	if c.kind(at) != php.TokenName {
		return c.text(at)
	}
	return strings.ToLower(strings.TrimPrefix(c.text(at), `\`))
}

// textOf returns the tokens without what lies between them, so that two expressions can be compared.
func (c *code) textOf(r run) string {
	var text strings.Builder
	for at := r.from; at < r.to; at++ {
		text.WriteString(c.text(at))
	}
	return text.String()
}

func (c *code) partner(at int) int {
	if !c.has(at) {
		return -1
	}
	return c.partners[at]
}

// after returns the position after a token, or after the brackets that it opens.
func (c *code) after(at int) int { return max(at, c.partner(at)) + 1 }

// inside returns what the bracket at that position encloses.
func (c *code) inside(open int) run { return run{open + 1, max(open+1, c.partner(open))} }

func (c *code) owner(at int) *php.Decl {
	if !c.has(at) {
		return nil
	}
	return c.owners[at]
}

func (c *code) class(at int) *php.Decl {
	if owner := c.owner(at); owner != nil {
		return owner.Class()
	}
	return nil
}

func (c *code) scope(at int) *php.Scope {
	found := &php.Scope{}
	for _, scope := range c.file.Scopes {
		if c.has(at) && scope.Span.Start <= c.tokens[at].Start {
			found = scope
		}
	}
	return found
}

// className returns the class that the name at that position stands for, or "".
func (c *code) className(at int) string {
	if c.kind(at) != php.TokenName {
		return ""
	}
	name := c.scope(at).Resolve(c.text(at), c.tokens[at].Start)
	class := c.class(at)
	switch {
	case !php.IsRelativeClass(name):
		return name
	case class == nil:
		return ""
	case name == "parent":
		return class.Extends
	}
	return class.Name
}

// classNamed looks in this file first, because no autoloader may know its classes.
func (c *code) classNamed(name string) *php.Decl {
	for _, class := range c.file.Classes {
		if name != "" && strings.EqualFold(class.Name, name) {
			return class
		}
	}
	return c.table.Decl(name)
}
