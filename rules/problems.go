package rules

import (
	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// problems returns a Run function that reports the problems of one kind that binding found.
func problems(kind bind.Kind) func(*lint.Pass) {
	return func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			reportProblems(pass, in, kind)
		}
	}
}

func reportProblems(pass *lint.Pass, in *schema.Instance, kind bind.Kind) {
	for _, problem := range in.Problems {
		if problem.Kind != kind || isProse(pass, in) || isDoubtful(pass, in, problem) {
			continue
		}
		finding := pass.Report(problem.Span, "%s", problem.Message)
		finding.Severity = lint.Warning
		if problem.Throws {
			finding.Severity = lint.Error
		}
		written := pass.File.Text(problem.Span)
		switch {
		case problem.Successor != "":
			offerSuccessor(pass, finding, in, problem.Successor)
		case problem.Options != nil:
			finding.Help = helpWithOptions(in.Signature, problem.Options)
			finding.Fix = namedArguments(analysis.SymbolsOf(pass), in.Signature, in, problem.Options)
		case in.Plain:
			finding.Help = suggest.Question(problem.Suggestion) // a fix would be in Doctrine's syntax
		case problem.NeedsList && in.Spelling == php.Attribute:
			finding.Help = "put the value in [ ]"
			finding.Fix = lint.Replace(problem.Span, "["+written+"]")
		case problem.NeedsList:
			finding.Help = "put the value in { }"
			finding.Fix = lint.Replace(problem.Span, "{"+written+"}")
		case problem.Suggestion != "" && kind == bind.ArgumentType:
			finding.Help = "write " + problem.Suggestion
			finding.Fix = lint.Replace(problem.Span, problem.Suggestion)
			finding.Fix.Unsafe = !problem.Throws
		case problem.Suggestion != "":
			finding.Help = suggest.Question(problem.Suggestion)
			finding.Fix = lint.Replace(problem.Span, problem.Suggestion)
			finding.Fix.Unsafe = true // a guess, however likely
		}
	}
}
