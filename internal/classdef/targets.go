package classdef

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// Targets is a set of places for metadata. The bits are those of PHP's Attribute class.
type Targets uint16

// The targets. The empty set stands for all of them.
const (
	OnClass Targets = 1 << iota
	OnFunction
	OnMethod
	OnProperty
	OnClassConstant
	OnParameter
	OnConstant
	InAnnotation
)

// TargetNames holds the name of each target, in the order of the bits.
var TargetNames = [...]string{
	"CLASS", "FUNCTION", "METHOD", "PROPERTY", "CLASS_CONSTANT", "PARAMETER", "CONSTANT", "ANNOTATION",
}

// ParseTarget reads a name such as "CLASS" or "ALL". An unknown name gives all targets.
func ParseTarget(name string) (targets Targets, known bool) {
	if bit := slices.Index(TargetNames[:], name); bit >= 0 {
		return 1 << bit, true
	}
	return 1<<len(TargetNames) - 1, name == "ALL"
}

// Names returns the targets as PHP and Doctrine name them, such as "CLASS".
func (t Targets) Names() (names []string) {
	for bit, name := range TargetNames {
		if t&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

func (t Targets) String() string {
	var places []string
	for _, name := range t.Names() {
		place := "on a " + strings.ReplaceAll(strings.ToLower(name), "_", " ")
		if name == "ANNOTATION" {
			place = "inside another annotation"
		}
		places = append(places, place)
	}
	return strings.Join(places, " or ")
}

// Allows reports whether any of the places is in the set.
func (t Targets) Allows(places Targets) bool { return t == 0 || t&places != 0 }

// TargetOf returns what a declaration counts as. A promoted parameter is a property too.
func TargetOf(decl *php.Decl) Targets {
	switch decl.Kind {
	case php.Method, php.Hook:
		return OnMethod
	case php.Property:
		return OnProperty
	case php.ClassConstant, php.EnumCase:
		return OnClassConstant
	case php.Function, php.Closure:
		return OnFunction
	case php.GlobalConstant:
		return OnConstant
	case php.Parameter:
		if decl.IsProperty() {
			return OnParameter | OnProperty
		}
		return OnParameter
	}
	return OnClass
}
