// Package calls finds the code that asks Doctrine's Reader for annotations, and works out what it looks for.
// Such code finds nothing once those annotations are attributes. The package reads files and runs none.
package calls

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Call is one call of Doctrine's Reader, such as getPropertyAnnotation().
type Call struct {
	File *php.File
	// Span is the method's name.
	Span php.Span
	// Package is empty in the project's own code.
	Package string
	// Classes holds the qualified classes or interfaces that the call looks for, sorted. It is empty
	// when they cannot be worked out, and when the same code reads them as attributes too.
	Classes []string
	// Namespaces holds the prefixes by which the results are filtered, sorted, without outer backslashes.
	Namespaces []string
}

// InFile returns a file's calls in source order. The file must be whole: an outline has no code.
func InFile(table *symbols.Table, file *php.File) []Call {
	if !namesReaderMethod(file.Source) {
		return nil
	}
	var found []Call
	c := newCode(table, file, map[*php.File]*code{})
	for at := range c.tokens {
		if !c.isReaderCall(at) {
			continue
		}
		call := Call{File: file, Span: c.tokens[at].Span}
		// Without the file's imports, a name cannot be resolved.
		if file.Err == nil {
			missed := c.withoutFallbacks(at, c.soughtBy(at))
			call.Classes = sortedSet(missed.classes)
			call.Namespaces = sortedSet(missed.namespaces)
		}
		found = append(found, call)
	}
	return found
}

// AttributeCalls returns the names in the calls of reflection's getAttributes().
func AttributeCalls(file *php.File) (names []php.Span) {
	// Many other classes have a method of that name.
	if !strings.Contains(file.Source, "Reflection") || !strings.Contains(file.Source, "getAttributes") {
		return nil
	}
	c := newCode(nil, file, map[*php.File]*code{})
	for _, at := range c.attributeCalls {
		names = append(names, c.tokens[at].Span)
	}
	return names
}

// OfReflection returns the calls of getAttributes() that look for known classes, and so would miss their annotations.
// A file that also calls the Reader is taken to read both spellings.
func OfReflection(table *symbols.Table, file *php.File) (found []Call) {
	if file.Err != nil || !strings.Contains(file.Source, "getAttributes") || namesReaderMethod(file.Source) {
		return nil
	}
	c := newCode(table, file, map[*php.File]*code{})
	for _, at := range c.attributeCalls {
		if asked, _ := c.askedOfReflection(at); !asked.isEmpty() {
			found = append(found, Call{
				File:       file,
				Span:       c.tokens[at].Span,
				Classes:    sortedSet(asked.classes),
				Namespaces: sortedSet(asked.namespaces),
			})
		}
	}
	return found
}

// IsBothReader recognises a Reader that also returns attributes, such as the one that annolint reader prints.
func IsBothReader(class *php.Decl) bool {
	if class == nil || class.Kind != php.Class || !slices.Contains(class.Interfaces, readerInterface) {
		return false
	}
	return strings.Contains(class.File.Text(class.Body), "getAttributes(")
}

func (c *code) isReaderCall(at int) bool {
	if !c.isMethodCall(at) || !isReaderMethod(c.word(at)) {
		return false
	}
	receiver := c.operandBefore(at - 1)
	return c.textOf(receiver) != "$this" && c.fitsReader(at) && !c.isLookalike(receiver, maxDepth)
}

// fitsReader tells the Reader's methods from namesakes by the number of arguments.
func (c *code) fitsReader(at int) bool {
	count := len(c.arguments(at + 1))
	if isPlural(c.word(at)) {
		return count == 1
	}
	isSpread := c.text(at+2) == "..."
	return count == 2 || isSpread
}

// isReaderMethod takes a name in lower case.
func isReaderMethod(name string) bool {
	switch strings.TrimSuffix(name, "s") {
	case "getclassannotation", "getmethodannotation", "getpropertyannotation", "getfunctionannotation":
		return true
	}
	return false
}

func isPlural(method string) bool { return strings.HasSuffix(method, "s") }

// namesReaderMethod is the cheap test that spares nearly every file from being parsed.
func namesReaderMethod(source string) bool {
	for _, initial := range []byte{'g', 'G'} {
		for rest := source; ; rest = rest[1:] {
			at := strings.IndexByte(rest, initial)
			if at < 0 {
				break
			}
			rest = rest[at:]
			if hasPrefixFold(rest, "get") && startsWithSubject(rest[len("get"):]) {
				return true
			}
		}
	}
	return false
}

func startsWithSubject(text string) bool {
	for _, subject := range []string{"class", "method", "property", "function"} {
		if hasPrefixFold(text, subject) {
			return hasPrefixFold(text[len(subject):], "annotation")
		}
	}
	return false
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func sortedSet(names []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(names)))
}
