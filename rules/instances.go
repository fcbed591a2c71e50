package rules

import (
	"slices"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// first returns the first instance of any of the classes, or nil.
func first(instances []*schema.Instance, classes ...string) *schema.Instance {
	for _, in := range instances {
		if slices.ContainsFunc(classes, in.Is) {
			return in
		}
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
