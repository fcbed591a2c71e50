package symbols

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// Slot is where a parent keeps unnamed children of one class.
type Slot struct {
	Key    string
	IsList bool
	// IsNamed is true for a list that the library turns into a map, by a key of each child.
	IsNamed bool
}

// TakesChildren reports whether the unnamed values are annotations that the library sorts by class.
func (s *Signature) TakesChildren() bool {
	return s.Rules.ChildrenFrom != "" || len(s.Rules.Children) > 0
}

// SlotFor returns where the class keeps a child. The nearest of the child's ancestors that is in a table decides,
// but none beyond the first of the parent's own library: that is what the library takes the child for.
func (s *Signature) SlotFor(child *Signature) (Slot, bool) {
	table := s.childTable()
	for _, class := range child.Lineage {
		if key, isList := strings.CutSuffix(s.Rules.Children[class.Name], "[]"); key != "" {
			return Slot{Key: key, IsList: isList}, true
		}
		for _, item := range table {
			if item.Key == nil || !strings.EqualFold(item.Key.Class, class.Name) {
				continue
			}
			if slot, ok := slotOf(item); ok {
				return slot, true
			}
		}
		if len(table) > 0 && table[0].Key != nil && php.NamespaceOf(class.Name) == php.NamespaceOf(table[0].Key.Class) {
			break
		}
	}
	return Slot{}, false
}

// IsChildKey reports whether the class keeps children under the key.
func (s *Signature) IsChildKey(key string) bool {
	for _, slot := range s.Rules.Children {
		if strings.TrimSuffix(slot, "[]") == key {
			return true
		}
	}
	return slices.ContainsFunc(s.childTable(), func(item php.Item) bool {
		slot, ok := slotOf(item)
		return ok && slot.Key == key
	})
}

// SlotNamed returns the entry of the class's own table for a key.
func (s *Signature) SlotNamed(key string) (Slot, bool) {
	for _, item := range s.childTable() {
		if slot, ok := slotOf(item); ok && slot.Key == key {
			return slot, true
		}
	}
	return Slot{}, false
}

// childTable returns the entries of the static property in which the class lists its children.
func (s *Signature) childTable() []php.Item {
	if table := s.Fact(s.Rules.ChildrenFrom); table != nil {
		return table.Items
	}
	return nil
}

// slotOf reads Child::class => 'key' for one child, or Child::class => ['key', ...] for a list.
func slotOf(item php.Item) (Slot, bool) {
	if item.Value.Kind != php.Array {
		return Slot{Key: item.Value.Text}, true
	}
	if len(item.Value.Items) == 0 {
		return Slot{}, false
	}
	return Slot{Key: item.Value.Items[0].Value.Text, IsList: true, IsNamed: len(item.Value.Items) > 1}, true
}
