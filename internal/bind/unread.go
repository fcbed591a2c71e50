package bind

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Unread is metadata that its library provably passes over.
type Unread struct {
	Instance *Instance
	// Key is set when only that argument is passed over.
	Key string
	// Repeats is the one of the same class that is read instead, if that is the reason.
	Repeats *Instance
	Reason  string
}

// FindUnread returns what the libraries ignore among the metadata of one declaration.
func FindUnread(instances []*Instance) (unread []Unread) {
	firsts, lasts := oneOfEachClass(instances)
	for _, in := range instances {
		if in.Signature == nil {
			continue
		}
		if reason := neighbourReason(in, firsts); reason != "" {
			unread = append(unread, Unread{Instance: in, Reason: reason})
			continue
		}
		if winner := repeatWinner(in, firsts, lasts); winner != in {
			reason := fmt.Sprintf("only the one on line %d is read", in.Decl.File.Line(winner.Span.Start))
			unread = append(unread, Unread{Instance: in, Repeats: winner, Reason: reason})
			continue
		}
		if in.Spelling == php.Attribute {
			unread = append(unread, unreadKeys(in)...)
		}
	}
	return unread
}

// oneOfEachClass returns the first and the last use of each class in each spelling, in the order of the source.
// Comparing with those alone keeps the work linear on a declaration with thousands of repeats.
func oneOfEachClass(instances []*Instance) (firsts, lasts []*Instance) {
	type use struct {
		class     string
		spelling  php.Spelling
		signature *symbols.Signature
	}
	useOf := func(in *Instance) use { return use{in.Class, in.Spelling, in.Signature} }
	last := map[use]*Instance{}
	for _, in := range instances {
		if last[useOf(in)] == nil {
			firsts = append(firsts, in)
		}
		last[useOf(in)] = in
	}
	if len(firsts) == len(instances) {
		return firsts, firsts
	}
	for _, in := range instances {
		if last[useOf(in)] == in {
			lasts = append(lasts, in)
		}
	}
	return firsts, lasts
}

// neighbourReason says why the library does not read the metadata among these neighbours, or returns "".
func neighbourReason(in *Instance, neighbours []*Instance) string {
	isPresent := func(class string) bool {
		return slices.ContainsFunc(neighbours, func(other *Instance) bool {
			return other.Spelling == in.Spelling && other.Is(class)
		})
	}
	reading := in.Signature.Rules.Reading(in.Spelling)
	if i := slices.IndexFunc(reading.HiddenBy, isPresent); i >= 0 {
		return "it is not read beside " + php.ShortName(reading.HiddenBy[i])
	}
	if len(reading.Beside) == 0 {
		return ""
	}
	namespace := php.NamespaceOf(in.Class)
	for _, other := range neighbours {
		// A companion in the other spelling, or one that is misspelt, is a different fault.
		mayBeMisspelt := other.Signature == nil && strings.EqualFold(php.NamespaceOf(other.Class), namespace)
		if mayBeMisspelt || slices.ContainsFunc(reading.Beside, other.Is) {
			return ""
		}
	}
	var names []string
	for _, class := range reading.Beside {
		names = append(names, php.ShortName(class))
	}
	return "it is read only beside " + strings.Join(names, " or ")
}

// repeatWinner returns the annotation that is read in the place of this one, which may be itself.
func repeatWinner(in *Instance, firsts, lasts []*Instance) *Instance {
	if in.Spelling == php.Attribute {
		return in
	}
	isSameClass := func(other *Instance) bool {
		return other.Spelling == php.Docblock && other.Signature != nil && other.Signature.Name == in.Signature.Name
	}
	switch in.Signature.ReadsWhich(in.Decl) {
	case "first":
		return firsts[slices.IndexFunc(firsts, isSameClass)]
	case "last":
		for _, other := range slices.Backward(lasts) {
			if isSameClass(other) {
				return other
			}
		}
	}
	return in
}

// unreadKeys finds children that stand inside an attribute, where the library looks for them only beside it.
func unreadKeys(in *Instance) (unread []Unread) {
	s := in.Signature
	for _, flatten := range s.Rules.Flatten {
		value := in.Value(flatten.Key)
		isEmpty := value == nil || value.Kind == php.Null || value.IsList() && len(value.Items) == 0
		isRead := flatten.NestedSince.Known() && s.Release.Reached(flatten.NestedSince)
		if isEmpty || isRead {
			continue
		}
		sibling := php.ShortName(flatten.Sibling())
		reason := fmt.Sprintf("the attribute's %q is not read; each needs its own %s attribute", flatten.Key, sibling)
		unread = append(unread, Unread{Instance: in, Key: flatten.Key, Reason: reason})
	}
	return unread
}
