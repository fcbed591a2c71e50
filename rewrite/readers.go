package rewrite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

// readerWord is in each name of Doctrine's reader and drivers, whichever its first letter's case.
const readerWord = "nnotation"

const readerInterface = `Doctrine\Common\Annotations\Reader`

// readerCalls lists the project's code that reads the old spelling itself, and so would miss the new one.
func (m *migration) readerCalls() (calls []*lint.Diagnostic) {
	if m.Keep {
		return nil
	}
	for _, state := range m.files {
		file := state.file
		if !m.before.IsProjectFile(file.Path) || slices.ContainsFunc(file.Decls, readsBothSpellings) {
			continue
		}
		if m.To == php.Attribute && (strings.Contains(file.Source, "Annotation(") || strings.Contains(file.Source, "Annotations(")) {
			for _, at := range methodCalls(file, isReaderMethod) {
				calls = append(calls, &lint.Diagnostic{Rule: "reader-call", File: file, Span: at,
					Message: fmt.Sprintf("this call of Doctrine's Reader::%s() does not see attributes", file.Text(at)),
					Help:    "give it the class that annolint reader prints, or what it looks for goes unnoticed once converted"})
			}
		} else if m.To == php.Docblock && m.OwnClasses && strings.Contains(file.Source, "Reflection") && strings.Contains(file.Source, "getAttributes") {
			for _, at := range methodCalls(file, func(name string) bool { return name == "getattributes" }) {
				calls = append(calls, &lint.Diagnostic{Rule: "reader-call", File: file, Span: at,
					Message: "this call of getAttributes() does not see annotations",
					Help:    "read with the class that annolint reader prints, or what it looks for goes unnoticed once converted"})
			}
		}
	}
	return calls
}

// readsBothSpellings recognises the class that annolint reader prints, and others like it.
func readsBothSpellings(decl *php.Decl) bool {
	return decl.Kind == php.Class && slices.Contains(decl.Interfaces, readerInterface) && strings.Contains(decl.File.Text(decl.Body), "getAttributes(")
}

func isReaderMethod(name string) bool {
	return slices.Contains([]string{"getclassannotation", "getmethodannotation", "getpropertyannotation", "getfunctionannotation"}, strings.TrimSuffix(name, "s"))
}

// methodCalls returns the names after "->" that match in lower case and are called.
func methodCalls(file *php.File, matches func(name string) bool) (names []php.Span) {
	var arrow, name php.Token
	for lexer := php.NewLexer(file.Source); ; {
		switch token := lexer.Next(); {
		case token.Kind == php.TokenEOF:
			return names
		case token.Kind != php.TokenComment && token.Kind != php.TokenDocComment:
			if token.Char == '(' && strings.HasSuffix(file.Text(arrow.Span), "->") && matches(strings.ToLower(file.Text(name.Span))) {
				names = append(names, name.Span)
			}
			arrow, name = name, token
		}
	}
}
