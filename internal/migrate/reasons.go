package migrate

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/annolint/annolint/internal/analysis"
)

// Reason is the findings that say the same thing at different places. It has at least one.
type Reason []*analysis.Diagnostic

var (
	subject = regexp.MustCompile(`^(dropped @.*, which|@[\w\\]+|#\[[\w\\]+\])`)
	// details differ between findings that ask for the same thing.
	details = regexp.MustCompile(`\bline \d+|Reader::\w+|^the source of \S+`)
	place   = regexp.MustCompile(`\S+:\d+`)
)

// ByReason sorts findings into causes, then what those hold back, then warnings. Of each, the largest come first.
func ByReason(diagnostics []*analysis.Diagnostic) (reasons []Reason) {
	type key struct{ rule, message, help string }
	places := map[key]int{}
	for _, d := range diagnostics {
		k := key{d.Rule, details.ReplaceAllString(subject.ReplaceAllString(d.Message, ""), ""), d.Help}
		if d.Rule == HeldBack {
			k.message = place.ReplaceAllString(k.message, "")
		}
		if _, isKnown := places[k]; !isKnown {
			places[k] = len(reasons)
			reasons = append(reasons, nil)
		}
		reasons[places[k]] = append(reasons[places[k]], d)
	}
	slices.SortStableFunc(reasons, func(a, b Reason) int { return cmp.Or(a.rank()-b.rank(), len(b)-len(a)) })
	return reasons
}

func (r Reason) rank() int {
	switch {
	case r[0].Severity != analysis.Error:
		return 2
	case r[0].Rule == HeldBack:
		return 1
	}
	return 0
}

// IsCause reports whether the reason leaves something by itself, and is neither a consequence nor a warning.
func (r Reason) IsCause() bool { return r.rank() == 0 }
