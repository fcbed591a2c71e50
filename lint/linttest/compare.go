package linttest

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
)

func (o *Outcome) failf(format string, args ...any) {
	o.Failures = append(o.Failures, fmt.Sprintf(format, args...))
}

func findingsIn(file *php.File, all []*lint.Diagnostic) (found []*lint.Diagnostic) {
	for _, d := range all {
		if d.File == file {
			found = append(found, d)
		}
	}
	return found
}

// compareFindings pairs each "want:" with one finding, and fails for what is left on either side.
func (o *Outcome) compareFindings(name, source string, found []*lint.Diagnostic) {
	for i, text := range strings.Split(source, "\n") {
		line := i + 1
		for _, wanted := range wantsIn(text) {
			o.Expected++
			place := slices.IndexFunc(found, func(d *lint.Diagnostic) bool { return satisfies(d, line, wanted) })
			if place < 0 {
				o.failf("%s:%d: missing: %s", name, line, wanted)
				continue
			}
			found = slices.Delete(found, place, place+1)
		}
	}
	for _, d := range found {
		o.failf("%s:%d: unexpected: %s %s", name, d.File.Line(d.Span.Start), d.Rule, d.Message)
	}
}

// wantsIn returns the text after each "want:" of a line, without the comment marks that follow it.
func wantsIn(line string) (wants []string) {
	for _, wanted := range strings.Split(line, "want:")[1:] {
		wanted = strings.TrimSpace(wanted)
		wanted = strings.TrimSuffix(wanted, "*/")
		wanted = strings.TrimSuffix(wanted, "//")
		wants = append(wants, strings.TrimSpace(wanted))
	}
	return wants
}

// satisfies searches the severity and the help too, so that a fixture can say "want: duplicate error:".
func satisfies(d *lint.Diagnostic, line int, wanted string) bool {
	rule, fragment, _ := strings.Cut(wanted, " ")
	if d.Rule != rule || d.File.Line(d.Span.Start) != line {
		return false
	}
	return strings.Contains(d.Severity.String()+": "+d.Message+"; "+d.Help, fragment)
}

// textAfter returns a file's text after the changes.
func textAfter(changes []textedit.Change, path, before string) string {
	for _, change := range changes {
		if change.Path == path {
			return change.After
		}
	}
	return before
}

func (o *Outcome) compareFixes(name, path, got string) {
	want, err := os.ReadFile(path + ".fixed")
	if err != nil {
		return // a fixture need not state its fixes
	}
	if string(want) != got {
		o.failf("%s: the fixes do not give %[1]s.fixed:\n%s", name, diff.Unified(name, string(want), got))
	}
}
