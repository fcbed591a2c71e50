package driver

import (
	"fmt"
	"slices"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/suppress"
)

// UnusedSuppression is run by the driver itself, after all other rules.
var UnusedSuppression = &analysis.Rule{
	ID:      "unused-suppression",
	Summary: "a suppression comment matches no finding",
	Doc: `A suppression that outlives its finding would hide the next real one.

    // annolint:ignore duplicate kept for the old importer
    /** @ORM\Column */

Remove the comment, or the rule id that no longer applies. ` +
		`A suppression is not reported when its rule did not run, or when that rule compares files.`,
}

// unsuppressed returns a file's findings without those that a comment hides, and with one for each idle comment.
func unsuppressed(file *checkedFile, selection *Selection) []*analysis.Diagnostic {
	comments := suppress.Find(file.File)
	if len(comments) == 0 {
		return file.Diagnostics
	}
	kept, used := suppress.Filter(file.Diagnostics, comments)
	if !file.levels.runs(UnusedSuppression) {
		return kept
	}
	var ofBlankets, ofOthers []*analysis.Diagnostic
	for _, comment := range comments {
		message := whyIdle(comment, file.levels, selection)
		if used[comment] || message == "" {
			continue
		}
		finding := &analysis.Diagnostic{Rule: UnusedSuppression.ID, Message: message, File: file.File, Span: comment.At}
		if comment.IsBlanket() {
			ofBlankets = append(ofBlankets, finding)
		} else {
			ofOthers = append(ofOthers, finding)
		}
	}
	// These findings can be suppressed too, but not those of a blanket, which would hide its own.
	ofOthers, _ = suppress.Filter(ofOthers, comments)
	return slices.Concat(kept, ofBlankets, ofOthers)
}

// whyIdle returns the message for a suppression that hid nothing, or "" if this run cannot tell that it is idle.
func whyIdle(comment *suppress.Comment, ran levels, selection *Selection) string {
	if comment.Rule == "" && !comment.WholeFile {
		return "this suppression names no rule"
	}
	if comment.IsBlanket() {
		if selection.narrowed || len(selection.ignored) > 0 {
			return ""
		}
		return "this suppression matches no finding"
	}
	if comment.Rule == suppress.Migrate {
		return ""
	}
	rule, err := Find(selection.rules, comment.Rule)
	if err != nil {
		return fmt.Sprintf("this suppression names an %v", err)
	}
	if rule == UnusedSuppression || !ran.runs(rule) || rule.Compare != nil {
		return ""
	}
	return "this suppression matches no finding of " + comment.Rule
}
