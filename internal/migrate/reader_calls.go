package migrate

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/php"
)

const orUnnoticed = ", or what it looks for goes unnoticed once converted"

// readerCalls lists the project's code that reads the old spelling itself, and so would miss the new one.
func readerCalls(j *job.Job) (findings []*analysis.Diagnostic) {
	if j.Keep {
		return nil
	}
	for _, file := range j.Files {
		if !j.Project.IsProjectFile(file.Path) || slices.ContainsFunc(file.Classes, calls.IsBothReader) {
			continue
		}
		if j.To == php.Attribute {
			findings = append(findings, annotationReads(j, file)...)
		} else if j.OwnClasses {
			findings = append(findings, attributeReads(file)...)
		}
	}
	return findings
}

func annotationReads(j *job.Job, file *php.File) (findings []*analysis.Diagnostic) {
	for _, call := range j.Readers.CallsIn(file) {
		findings = append(findings, &analysis.Diagnostic{
			Rule:    ReaderCall,
			Message: fmt.Sprintf("this call of Doctrine's Reader::%s() does not see attributes", file.Text(call.Span)),
			Help:    "give it the class that annolint reader prints" + orUnnoticed,
			File:    file,
			Span:    call.Span,
		})
	}
	return findings
}

func attributeReads(file *php.File) (findings []*analysis.Diagnostic) {
	for _, at := range calls.AttributeCalls(file) {
		findings = append(findings, &analysis.Diagnostic{
			Rule:    ReaderCall,
			Message: "this call of getAttributes() does not see annotations",
			Help:    "read with the class that annolint reader prints" + orUnnoticed,
			File:    file,
			Span:    at,
		})
	}
	return findings
}
