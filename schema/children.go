package schema

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// Slot is where a parent keeps unnamed children of one class.
type Slot struct {
	Key    string
	IsList bool
}

// SlotFor returns where the class keeps a child. The nearest of the child's ancestors that is in a table decides,
// but none beyond the first of the parent's own library: that is what the library takes the child for.
func (s *Signature) SlotFor(child *Signature) (Slot, bool) {
	table := s.Fact(s.Rules.ChildrenFrom)
	for _, class := range child.Lineage {
		if key, isList := strings.CutSuffix(s.Rules.Children[class.Name], "[]"); key != "" {
			return Slot{key, isList}, true
		}
		if table == nil {
			continue
		}
		for _, item := range table.Items {
			if item.Key != nil && strings.EqualFold(item.Key.Class, class.Name) && len(item.Value.Elements()) > 0 {
				return Slot{item.Value.Elements()[0].Text, item.Value.Kind == php.Array}, true
			}
		}
		if len(table.Items) > 0 && table.Items[0].Key != nil && php.NamespaceOf(class.Name) == php.NamespaceOf(table.Items[0].Key.Class) {
			break
		}
	}
	return Slot{}, false
}

// TakesChildren reports whether the unnamed values are annotations that the library sorts by class.
func (s *Signature) TakesChildren() bool {
	return s.Rules.ChildrenFrom != "" || len(s.Rules.Children) > 0
}

// IsChildKey reports whether the class keeps children under the key.
func (s *Signature) IsChildKey(key string) bool {
	for _, slot := range s.Rules.Children {
		if strings.TrimSuffix(slot, "[]") == key {
			return true
		}
	}
	table := s.Fact(s.Rules.ChildrenFrom)
	return table != nil && slices.ContainsFunc(table.Items, func(item php.Item) bool {
		return len(item.Value.Elements()) > 0 && item.Value.Elements()[0].Text == key
	})
}
