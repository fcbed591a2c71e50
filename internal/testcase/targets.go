package testcase

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Target is the code that a test covers or uses: a class or trait, one of its methods, or a function.
type Target struct {
	// IsCovered is false for code that the test only uses.
	IsCovered               bool
	Class, Method, Function string
}

// TargetOf reads a coverage attribute, or a tag that stands for one.
func TargetOf(table *symbols.Table, a *php.Annotation) (target Target, isTarget bool) {
	name, isOurs := strings.CutPrefix(a.Class, namespace)
	kind, isCovered := strings.CutPrefix(name, "Covers")
	if !isOurs || (!isCovered && !strings.HasPrefix(name, "Uses")) {
		return target, false
	}
	text := func(key string) string { return strings.TrimPrefix(textOf(table, a, key), `\`) }
	target.IsCovered = isCovered
	switch strings.TrimPrefix(kind, "Uses") {
	case "Class":
		target.Class = text("className")
	case "Trait":
		target.Class = text("traitName")
	case "Method":
		target.Class = text("className")
		target.Method = text("methodName")
	case "Function":
		target.Function = text("functionName")
	}
	return target, target.Class+target.Function != ""
}

// String returns the target as a tag has it.
func (t Target) String() string {
	switch {
	case t.Function != "":
		return "::" + t.Function
	case t.Method != "":
		return `\` + t.Class + "::" + t.Method
	}
	return `\` + t.Class
}

// Code is equal for two targets that name the same code. PHPUnit 12 warns about a class that has both.
func (t Target) Code() string { return strings.ToLower(t.String()) }

// Includes reports whether the other target adds nothing to this one. What is covered may also be used.
func (t Target) Includes(other Target) bool {
	return t.Code() == other.Code() && (t.IsCovered || !other.IsCovered)
}

// Declared returns a method's target with the class or trait that declares it. PHPUnit 12 looks nowhere else.
func (t Target) Declared(table *symbols.Table) Target {
	class := table.Decl(t.Class)
	if class == nil || t.Method == "" {
		return t
	}
	if method := MethodOf(table, class, t.Method); method != nil && method.Class() != class {
		t.Class = method.Class().Name
	}
	return t
}

// WhyInvalid says why PHPUnit 12 warns about the target when a test in that file is measured, or returns "".
func (t Target) WhyInvalid(table *symbols.Table, test *php.File) string {
	if t.Class == "" {
		return ""
	}
	class := table.Decl(t.Declared(table).Class)
	switch {
	case class == nil:
		return whyNoClass(table, t.Class)
	case class.Kind == php.Interface:
		return fmt.Sprintf("%s is an interface", class.Name)
	case t.Method != "" && class.Method(t.Method) == nil && isFullyKnown(table, class):
		return fmt.Sprintf("%s has no method %s()", class.Name, t.Method)
	}
	if place := whereUnmeasured(table, class.File.Path, test); place != "" {
		return fmt.Sprintf("%s is %s", class.Name, place)
	}
	return ""
}

// whyNoClass returns "" where the code that is tested may only be elsewhere.
func whyNoClass(table *symbols.Table, name string) string {
	hasCodeBeside := func(class string) bool {
		isNoTest := func(short string) bool { return !strings.Contains(short, "Test") }
		return slices.ContainsFunc(table.Siblings(class), isNoTest)
	}
	switch {
	case hasCodeBeside(name + `\Any`):
		return fmt.Sprintf("%s is a namespace", name)
	case table.Missing(name) && hasCodeBeside(name):
		return fmt.Sprintf("there is no class %s", name)
	}
	return ""
}

func isFullyKnown(table *symbols.Table, class *php.Decl) bool {
	return table.UnknownBase(table.Lineage(class)) == ""
}
