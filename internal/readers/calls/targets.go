package calls

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// targets is what some code looks for.
type targets struct{ classes, namespaces []string }

func (t *targets) isEmpty() bool { return len(t.classes) == 0 && len(t.namespaces) == 0 }

// add passes over a string without a backslash, which is more likely a word than a class.
func (t *targets) add(v value) {
	switch {
	case v.isOpen:
		t.addNamespace(php.NamespaceOf(v.text))
	case strings.HasSuffix(v.text, `\`):
		t.addNamespace(v.text)
	case php.IsClassName(v.text) && (v.isClass || strings.Contains(v.text, `\`)):
		t.classes = append(t.classes, strings.TrimPrefix(v.text, `\`))
	}
}

func (t *targets) addNamespace(prefix string) {
	if name := strings.Trim(prefix, `\`); php.IsClassName(name) {
		t.namespaces = append(t.namespaces, name)
	}
}

func (t *targets) merge(other targets) {
	t.classes = append(t.classes, other.classes...)
	t.namespaces = append(t.namespaces, other.namespaces...)
}

// soughtBy returns what a call of the Reader looks for, from the best evidence that there is.
func (c *code) soughtBy(call int) targets {
	if IsBothReader(c.class(call)) {
		return targets{}
	}
	found, isComplete := c.named(c.classArgument(call))
	if isComplete {
		return found
	}
	found.merge(c.comparedWith(call))
	if !found.isEmpty() || c.isDelegation(call) {
		return found
	}
	function := c.owner(call)
	found = c.guessedIn(func(at int) bool { return c.owner(at) == function })
	if !found.isEmpty() {
		return found
	}
	return c.guessedIn(func(int) bool { return true })
}

// classArgument is empty for a call that returns all annotations.
func (c *code) classArgument(call int) run { return c.argument(call+1, 1, "annotationName") }

// named returns what an argument that takes a class may be, and whether that is all.
func (c *code) named(argument run) (found targets, isComplete bool) {
	isComplete = true
	for _, v := range elements(c.valuesOf(argument)) {
		// Here a plain word can be a class, if it is written like one.
		v.isClass = v.isClass || v.text != "" && 'A' <= v.text[0] && v.text[0] <= 'Z'
		found.add(v)
		isComplete = isComplete && !v.isOpen
	}
	return found, isComplete && !found.isEmpty()
}

// isDelegation reports whether a Reader hands one of its own methods on to another Reader.
func (c *code) isDelegation(call int) bool {
	method := c.owner(call)
	return isFunction(method) && isReaderMethod(strings.ToLower(method.Name)) && c.mayBeReader(method.Class())
}

// comparedWith returns what the results of a call are compared with.
func (c *code) comparedWith(call int) (found targets) {
	for _, results := range c.flowsFrom(call) {
		for _, k := range results.allChecks() {
			if results.reaches(k.subject) {
				found.merge(results.targetsOf(k))
			}
		}
	}
	found.classes = slices.DeleteFunc(found.classes, c.isBuiltIn)
	return found
}

// guessedIn returns the classes that part of the file compares anything with, or has in an array.
func (c *code) guessedIn(covers func(at int) bool) (found targets) {
	for _, k := range c.allChecks() {
		if covers(k.against.from) {
			found.merge(c.targetsOf(k))
		}
	}
	for at := range c.tokens {
		isLiteral := c.kind(at) == php.TokenString || c.text(at+1) == "::" && c.word(at+2) == "class"
		if !isLiteral || !covers(at) || !c.isItem(at) {
			continue
		}
		for _, v := range c.valuesOf(c.operandAt(at)) {
			found.add(v)
		}
	}
	found.classes = slices.DeleteFunc(found.classes, c.isNoMetadata)
	return found
}

// isItem reports whether the token starts a key or a value of an array, other than in an attribute.
func (c *code) isItem(at int) bool {
	if !slices.Contains([]string{"[", "(", ",", "=>"}, c.text(at-1)) {
		return false
	}
	open := c.opener(at)
	isArray := c.text(open) == "[" || c.word(open-1) == "array"
	return isArray && c.text(c.opener(c.opener(open))) != "#["
}

// isBuiltIn takes a class for one of PHP's if it has neither a namespace nor a source.
func (c *code) isBuiltIn(name string) bool {
	return !strings.Contains(name, `\`) && c.classNamed(name) == nil
}

// isNoMetadata reports whether a class's source shows that it is neither an annotation nor a base for some.
func (c *code) isNoMetadata(name string) bool {
	class := c.classNamed(name)
	if class == nil {
		return c.isBuiltIn(name)
	}
	isBase := class.Kind == php.Interface || class.Modifiers&php.Abstract != 0
	isAnnotation := strings.Contains(class.File.Text(class.Doc), "@Annotation") || len(class.Attributes) > 0
	return !isBase && !isAnnotation && !strings.Contains(name, "Annotation")
}
