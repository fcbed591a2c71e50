package calls

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

const (
	readerNamespace = `Doctrine\Common\Annotations`
	readerInterface = readerNamespace + `\Reader`
)

// maxDepth is how many assignments a receiver is followed through. A local copy of an injected property takes three.
const maxDepth = 4

// isLookalike reports whether the expression is surely not a Reader that misses attributes.
func (c *code) isLookalike(r run, depth int) bool {
	if depth == 0 || r.isEmpty() {
		return false
	}
	if c.isBracketed(r, "(") {
		return c.isLookalike(c.inside(r.from), depth-1)
	}
	if choices := c.split(r, "??"); len(choices) > 1 {
		return c.areLookalikes(choices, depth-1)
	}
	if c.word(r.from) == "new" && c.after(r.from+2) >= r.to {
		return c.isLookalikeClass(c.className(r.from + 1))
	}
	if function := c.callee(c.calledIn(r)); function != nil {
		return c.hasLookalikeType(function)
	}
	held, ok := c.slotOf(r)
	return ok && c.holdsLookalike(held, depth)
}

func (c *code) areLookalikes(values []run, depth int) bool {
	for _, value := range values {
		if !c.isLookalike(value, depth) {
			return false
		}
	}
	return len(values) > 0
}

// holdsLookalike goes by the declared type, and else by all that is assigned. So a property of the type
// Reader counts if it is only ever given a Reader that returns attributes too.
func (c *code) holdsLookalike(held slot, depth int) bool {
	if property := c.propertyOf(held); property != nil {
		if c.hasLookalikeType(property) {
			return true
		}
		// Other files may store something else there.
		if property.Modifiers&php.Private == 0 && !property.Type.Empty() {
			return false
		}
	}
	var values []run
	isTyped := false
	for _, use := range c.uses[held] {
		if decl := c.declared[use]; decl != nil && decl.Kind == php.Parameter {
			if !c.hasLookalikeType(decl) {
				return false
			}
			isTyped = true
			continue
		}
		value, ok := c.assigned(use)
		if ok && c.word(value.from) != "null" {
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return isTyped
	}
	return c.areLookalikes(values, depth-1)
}

// propertyOf returns the declaration of the property that the slot is, or nil.
func (c *code) propertyOf(held slot) *php.Decl {
	name, ok := held.property()
	if !ok {
		return nil
	}
	for _, class := range c.lineage(held.owner) {
		for _, member := range class.WithMembers() {
			if member.IsProperty() && member.Name == name {
				return member
			}
		}
	}
	return nil
}

var varTag = regexp.MustCompile(`@var\s+([\w\\|?]+)`)

// typesOf returns the qualified names in a declaration's type or, without one, in its @var tag.
func typesOf(decl *php.Decl) (names []string) {
	written := decl.File.Text(decl.Type)
	if tag := varTag.FindStringSubmatch(decl.File.Text(decl.Doc)); written == "" && tag != nil {
		written = tag[1]
	}
	isSeparator := func(r rune) bool { return strings.ContainsRune("|&?() \t\r\n", r) }
	for _, name := range strings.FieldsFunc(written, isSeparator) {
		if !strings.EqualFold(name, "null") && !strings.EqualFold(name, "false") {
			names = append(names, decl.Scope.Resolve(name, decl.Span.Start))
		}
	}
	return names
}

func (c *code) hasLookalikeType(decl *php.Decl) bool {
	names := typesOf(decl)
	mayBeReader := func(name string) bool { return !c.isLookalikeClass(name) }
	return len(names) > 0 && !slices.ContainsFunc(names, mayBeReader)
}

// isLookalikeClass is false for a class without a source, which may be a Reader.
func (c *code) isLookalikeClass(name string) bool {
	class := c.classNamed(name)
	if class == nil || php.InNamespace(name, readerNamespace) {
		return false
	}
	return !c.mayBeReader(class) || slices.ContainsFunc(c.lineage(class), IsBothReader)
}

// mayBeReader judges a supertype without a source by its name.
func (c *code) mayBeReader(class *php.Decl) bool {
	if class == nil {
		return false
	}
	parents, interfaces, _ := c.table.Ancestry(class)
	return slices.ContainsFunc(slices.Concat(parents, interfaces), func(name string) bool {
		isUnknownReader := strings.Contains(php.ShortName(name), "Reader") && c.classNamed(name) == nil
		return strings.EqualFold(name, readerInterface) || isUnknownReader
	})
}
