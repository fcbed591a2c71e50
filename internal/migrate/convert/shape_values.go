package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// valuesShape refuses a value that "allow" does not match, and drops one that "omit" names.
var valuesShape = shape{toAttribute: filterValues}

func filterValues(r *reader, n *node) {
	rules := n.rules()
	isLimitedHere := len(rules.AllowOn) == 0 || slices.ContainsFunc(rules.AllowOn, n.origin.Decl.HasKind)
	// take replaces the list of fields, so this loop sees them all.
	for _, f := range n.fields {
		pattern, isLimited := rules.Allow[f.key]
		if isLimited && isLimitedHere && !profiles.Pattern(pattern).MatchString(plainText(f.value)) {
			r.fail(n.refuseAt(f.value.Span, ": the attribute would not mean the same with this %q", f.key).
				Advise(rules.Advice))
		}
		// An array that was made of a nested annotation has its entries only in the term.
		isAsWritten := len(f.value.items) == len(f.value.Items)
		omitted := rules.Omit[f.key]
		if omitted != "" && isAsWritten && php.ParseValue(omitted).String() == f.value.String() {
			n.take(f.key)
		}
	}
}

func plainText(t *term) string {
	if t.Kind == php.String {
		return t.Text
	}
	return t.String()
}
