package rules

import "github.com/annolint/annolint/lint"

var phpSyntax = &lint.Rule{
	ID:       "php-syntax",
	Summary:  "the file's declarations cannot be read",
	Severity: lint.Error,
	Doc: `The file is broken, is saved as UTF-16, or is past a limit on size or nesting. Nothing else in it is checked; the other files go on.

This is no replacement for "php -l": statements are passed over by their brackets, so most faults inside a function go unnoticed.`,
	Run: func(pass *lint.Pass) {
		if err := pass.File.Err; err != nil {
			pass.Report(err.Span, "%s", err.Message)
		}
	},
}
