package migrate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/php"
)

// readerCalls lists the project's code that reads the old spelling itself, and so would miss the new one.
func readerCalls(j *job.Job) (findings []*analysis.Diagnostic) {
	if j.Keep {
		return nil
	}
	for _, file := range j.Files {
		if !j.Project.IsProjectFile(file.Path) || slices.ContainsFunc(file.Decls, readsBothSpellings) {
			continue
		}
		if j.To == php.Attribute {
			findings = append(findings, annotationReads(file)...)
		} else if j.OwnClasses {
			findings = append(findings, attributeReads(file)...)
		}
	}
	return findings
}

const orUnnoticed = ", or what it looks for goes unnoticed once converted"

func annotationReads(file *php.File) (findings []*analysis.Diagnostic) {
	if !strings.Contains(file.Source, "Annotation(") && !strings.Contains(file.Source, "Annotations(") {
		return nil
	}
	for _, at := range methodCalls(file, isReaderMethod) {
		findings = append(findings, &analysis.Diagnostic{
			Rule:    "reader-call",
			Message: fmt.Sprintf("this call of Doctrine's Reader::%s() does not see attributes", file.Text(at)),
			Help:    "give it the class that annolint reader prints" + orUnnoticed,
			File:    file,
			Span:    at,
		})
	}
	return findings
}

func attributeReads(file *php.File) (findings []*analysis.Diagnostic) {
	if !strings.Contains(file.Source, "Reflection") || !strings.Contains(file.Source, "getAttributes") {
		return nil
	}
	for _, at := range methodCalls(file, func(name string) bool { return name == "getattributes" }) {
		findings = append(findings, &analysis.Diagnostic{
			Rule:    "reader-call",
			Message: "this call of getAttributes() does not see annotations",
			Help:    "read with the class that annolint reader prints" + orUnnoticed,
			File:    file,
			Span:    at,
		})
	}
	return findings
}

// readsBothSpellings recognises the class that annolint reader prints, and others like it.
func readsBothSpellings(decl *php.Decl) bool {
	isReader := decl.Kind == php.Class && slices.Contains(decl.Interfaces, `Doctrine\Common\Annotations\Reader`)
	return isReader && strings.Contains(decl.File.Text(decl.Body), "getAttributes(")
}

func isReaderMethod(name string) bool {
	switch strings.TrimSuffix(name, "s") {
	case "getclassannotation", "getmethodannotation", "getpropertyannotation", "getfunctionannotation":
		return true
	}
	return false
}

// methodCalls returns the names after "->" that match in lower case and are called.
func methodCalls(file *php.File, matches func(name string) bool) (names []php.Span) {
	var arrow, name php.Token
	lexer := php.NewLexer(file.Source)
	for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
		if token.Kind == php.TokenComment || token.Kind == php.TokenDocComment {
			continue
		}
		isCall := token.Char == '(' && strings.HasSuffix(file.Text(arrow.Span), "->")
		if isCall && matches(strings.ToLower(file.Text(name.Span))) {
			names = append(names, name.Span)
		}
		arrow = name
		name = token
	}
	return names
}
