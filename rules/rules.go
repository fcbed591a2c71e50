// Package rules holds the built-in lint rules, one file each with its
// documentation. Rules only report; they touch no file.
package rules

import (
	"slices"

	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// All returns the built-in rules in the order of the manual.
func All() []*lint.Rule { return slices.Clone(builtIn) }

var builtIn = onMetadata(phpSyntax, annotationSyntax, prereleaseSyntax, missingImport, unknownClass, notMetadata, duplicate, wrongTarget,
	unknownArgument, missingArgument, argumentType, enumValue, unknownConstant, dormant, mixedSpelling,
	ormAssociation, ormIdentifier, routeName, routePlaceholder, lint.UnusedSuppression, requiredImport, spelling, notInherited)

func onMetadata(rules ...*lint.Rule) []*lint.Rule {
	for _, rule := range rules {
		rule.MetadataOnly = true
	}
	return rules
}

// problems returns a Run function that reports what binding found for the rule.
func problems(id string) func(*lint.Pass) {
	return func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			reportProblems(pass, in, id)
		}
	}
}

func reportProblems(pass *lint.Pass, in *schema.Instance, id string) {
	for _, problem := range in.Problems {
		if problem.Rule != id {
			continue
		}
		finding := pass.Report(problem.Span, "%s", problem.Message)
		if finding.Severity = lint.Warning; problem.Throws {
			finding.Severity = lint.Error
		}
		written := pass.File.Text(problem.Span)
		switch {
		case in.Plain:
			finding.Help = suggest.Question(problem.Suggestion) // a fix would be in Doctrine's syntax
		case problem.NeedsList && in.Spelling == php.Attribute:
			finding.Help, finding.Fix = "put the value in [ ]", lint.Replace(problem.Span, "["+written+"]")
		case problem.NeedsList:
			finding.Help, finding.Fix = "put the value in { }", lint.Replace(problem.Span, "{"+written+"}")
		case problem.Suggestion != "" && id == "argument-type":
			finding.Help, finding.Fix = "write "+problem.Suggestion, lint.Replace(problem.Span, problem.Suggestion)
			finding.Fix.Unsafe = !problem.Throws
		case problem.Suggestion != "":
			finding.Help, finding.Fix = suggest.Question(problem.Suggestion), lint.Replace(problem.Span, problem.Suggestion)
			finding.Fix.Unsafe = true // a guess, however likely
		}
	}
}

// first returns the first instance of any of the classes, or nil.
func first(instances []*schema.Instance, classes ...string) *schema.Instance {
	if i := slices.IndexFunc(instances, func(in *schema.Instance) bool { return slices.ContainsFunc(classes, in.Is) }); i >= 0 {
		return instances[i]
	}
	return nil
}

// stringValue returns the text bound to a key. known is false for a value that cannot be worked out.
func stringValue(pass *lint.Pass, in *schema.Instance, key string) (text string, known bool) {
	value := in.Value(key)
	if value == nil {
		return "", true
	}
	actual := pass.Index.Evaluate(value, in.Decl)
	if actual == nil || actual.Kind != php.String && actual.Kind != php.Null {
		return "", false
	}
	return actual.Text, true
}
