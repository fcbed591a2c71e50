package rules

import (
	"regexp"
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/testcase"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

var dataProvider = &lint.Rule{
	ID:       "data-provider",
	Summary:  "a data provider is missing, or is not public and static",
	Severity: lint.Error,
	Tags:     []string{"dataProvider"},
	Doc: `PHPUnit 10 deprecates a provider that is not public and static, and PHPUnit 11 rejects it.

    #[DataProvider('sizes')]
    public function testSize(int $size): void {}

    public function sizes(): array { return [[1], [2]]; }

The finding is a warning on version 10. On version 9 it is reported only if you select the rule, and ` +
		`"lint --fix" repairs it all the same. The fix is offered where the body needs no instance, and no parent ` +
		`or subclass has a method of that name. The rule knows the providers that a file's own tests name.`,
	Run: func(pass *lint.Pass) {
		table := analysis.SymbolsOf(pass)
		uses := testcase.UsesIn(table, pass.File)
		if len(uses) == 0 {
			return
		}
		version, _ := table.Versions.Likely(table.Profiles.Named("phpunit"), "phpunit/phpunit")
		if table.Versions.Main(table.Profiles.Named("phpunit")).Assumed {
			version = pass.Index.Composer.Requirement("phpunit/phpunit").Lowest()
		}
		reported := map[*php.Decl]bool{}
		for _, use := range uses {
			switch {
			case use.Method == nil:
				finding := pass.Report(use.NameSpan, "the data provider %s() does not exist", use.Name)
				finding.Help = "correct its name"
				finding.OnlyFixes = version.Before(semver.Version{10})
			case use.IsWrong() && !reported[use.Method]:
				reported[use.Method] = true
				reportProvider(pass, use, version)
			}
		}
	},
}

func reportProvider(pass *lint.Pass, use testcase.Use, version semver.Version) {
	method := use.Method
	isHere := method.File.Path == pass.File.Path
	at := use.NameSpan
	if isHere {
		at = method.NameSpan
	}
	finding := pass.Report(at, "the data provider %s must be public and static from PHPUnit 11", method)
	if version.Before(semver.Version{11}) {
		finding.Severity = lint.Warning
	}
	finding.OnlyFixes = version.Before(semver.Version{10})
	isStatic := method.Modifiers&php.Static != 0
	switch {
	case !isHere:
		finding.Help = "change it where it is declared"
	case isStatic || testcase.CanBeStatic(analysis.SymbolsOf(pass), method):
		finding.Fix = publicAndStatic(method)
	default:
		finding.Help = "make it, and the methods that override it, work without $this; build mocks in the test"
	}
}

var visibilityOrStatic = regexp.MustCompile(`(?i)\b(public|protected|private|static)\s+`)

func publicAndStatic(method *php.Decl) *lint.Fix {
	head := php.Span{Start: method.Head, End: method.NameSpan.Start}
	rest := visibilityOrStatic.ReplaceAllString(method.File.Text(head), "")
	keyword := strings.LastIndex(strings.ToLower(rest), "function")
	return lint.Replace(head, rest[:keyword]+"public static "+rest[keyword:])
}
