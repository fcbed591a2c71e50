package php_test

import (
	"slices"
	"testing"

	"github.com/annolint/annolint/php"
)

func operands(v *php.Value) []string {
	var texts []string
	for _, item := range v.Items {
		texts = append(texts, item.Value.String())
	}
	return texts
}

func TestConcatenationKeepsTheOrderOfItsOperands(t *testing.T) {
	cases := []struct{ source, left, right, whole string }{
		{`'a' . 'b'`, `'a'`, `'b'`, `('a' . 'b')`},
		{`A::PREFIX . '/b'`, `A::PREFIX`, `'/b'`, `(A::PREFIX . '/b')`},
		{`'a' . 'b' . 'c'`, `('a' . 'b')`, `'c'`, `(('a' . 'b') . 'c')`},
		{`'a' . ('b' . 'c')`, `'a'`, `('b' . 'c')`, `('a' . ('b' . 'c'))`},
		{`'a' . 1 + 2`, `'a'`, `(1 + 2)`, `('a' . (1 + 2))`},
	}
	for _, c := range cases {
		value := php.ParseValue(c.source)
		if value == nil || value.Kind != php.Operation || value.Text != "." {
			t.Errorf("%s is no concatenation: %v", c.source, value)
			continue
		}
		want := []string{c.left, c.right}
		if got := operands(value); !slices.Equal(got, want) {
			t.Errorf("%s has the operands %q, want %q", c.source, got, want)
		}
		if got := value.String(); got != c.whole {
			t.Errorf("%s is printed as %s, want %s", c.source, got, c.whole)
		}
	}
}
