package schema

import (
	"fmt"
	"slices"
	"strings"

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
		} else if winner := repeatWinner(in, firsts, lasts); winner != in {
			unread = append(unread, Unread{Instance: in, Repeats: winner,
				Reason: fmt.Sprintf("only the one on line %d is read", in.Decl.File.Line(winner.Span.Start))})
		} else if in.Spelling == php.Attribute {
			unread = append(unread, unreadKeys(in)...)
		}
	}
	return unread
}

// oneOfEachClass returns the first and the last use of each class in each spelling, in the order of the source.
func oneOfEachClass(instances []*Instance) (firsts, lasts []*Instance) {
	type use struct {
		class     string
		spelling  php.Spelling
		signature *Signature
	}
	last := map[use]*Instance{}
	for _, in := range instances {
		key := use{in.Class, in.Spelling, in.Signature}
		if last[key] == nil {
			firsts = append(firsts, in)
		}
		last[key] = in
	}
	if len(firsts) == len(instances) {
		return firsts, firsts
	}
	return firsts, slices.DeleteFunc(slices.Clone(instances), func(in *Instance) bool { return last[use{in.Class, in.Spelling, in.Signature}] != in })
}

// Reading returns beside what the library reads the class in that spelling.
func (r *ClassRules) Reading(spelling php.Spelling) Reading {
	if spelling == php.Attribute {
		return r.AsAttribute
	}
	return r.Annotation
}

func neighbourReason(in *Instance, neighbours []*Instance) string {
	present := func(class string) bool {
		return slices.ContainsFunc(neighbours, func(other *Instance) bool { return other.Spelling == in.Spelling && other.Is(class) })
	}
	reading := in.Signature.Rules.Reading(in.Spelling)
	if i := slices.IndexFunc(reading.HiddenBy, present); i >= 0 {
		return "it is not read beside " + php.ShortName(reading.HiddenBy[i])
	} else if len(reading.Beside) == 0 {
		return ""
	}
	// A neighbour in the other spelling, or of an unknown class, is a different fault.
	doubtful := slices.ContainsFunc(neighbours, func(other *Instance) bool {
		return other.Signature == nil && strings.EqualFold(php.NamespaceOf(other.Class), php.NamespaceOf(in.Class)) ||
			other.Spelling != in.Spelling && slices.ContainsFunc(reading.Beside, other.Is)
	})
	if doubtful || slices.ContainsFunc(reading.Beside, present) {
		return ""
	}
	var names []string
	for _, class := range reading.Beside {
		names = append(names, php.ShortName(class))
	}
	return "it is read only beside " + strings.Join(names, " or ")
}

// ReadsWhich says which of several annotations of this class is read: "first", "last", "one" if unknown, or "all".
func (s *Signature) ReadsWhich(decl *php.Decl) string {
	which := s.Rules.ReadOnMember
	if decl.IsClassLike() {
		which = s.Rules.ReadOnClass
	}
	if which == "" {
		return "all"
	}
	return which
}

// repeatWinner returns the annotation that is read in the place of this one, which may be itself.
func repeatWinner(in *Instance, firsts, lasts []*Instance) (winner *Instance) {
	which := in.Signature.ReadsWhich(in.Decl)
	if in.Spelling == php.Attribute || which != "first" && which != "last" {
		return in
	}
	neighbours := firsts
	if which == "last" {
		neighbours = lasts
	}
	for _, other := range neighbours {
		if other.Spelling == php.Docblock && other.Signature != nil && other.Signature.Name == in.Signature.Name && (winner == nil || which == "last") {
			winner = other
		}
	}
	return winner
}

func unreadKeys(in *Instance) (unread []Unread) {
	s := in.Signature
	for _, flatten := range s.Rules.Flatten {
		value := in.Value(flatten.Key)
		if value == nil || value.Kind == php.Null || value.IsList() && len(value.Items) == 0 || flatten.NestedSince.Known() && s.Release.Reached(flatten.NestedSince) {
			continue
		}
		unread = append(unread, Unread{Instance: in, Key: flatten.Key,
			Reason: fmt.Sprintf("the attribute's %q is not read; each needs its own %s attribute", flatten.Key, php.ShortName(flatten.Sibling()))})
	}
	return unread
}
