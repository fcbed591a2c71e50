package testcase

import (
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// MethodsOf returns a class's methods, with those of its traits and parents that it does not override.
func MethodsOf(table *symbols.Table, class *php.Decl) (methods []*php.Decl) {
	isTaken := map[string]bool{}
	for _, base := range inOrderOfLookup(table, class, nil) {
		for _, member := range base.Members {
			name := strings.ToLower(member.Name)
			// A trait's abstract method overrides nothing.
			isDemand := base.Kind == php.Trait && base != class && member.Body.Empty()
			if member.Kind == php.Method && !isTaken[name] && !isDemand {
				isTaken[name] = true
				methods = append(methods, member)
			}
		}
	}
	return methods
}

// MethodOf returns the one of MethodsOf with that name, or nil.
func MethodOf(table *symbols.Table, class *php.Decl, name string) *php.Decl {
	for _, method := range MethodsOf(table, class) {
		if strings.EqualFold(method.Name, name) {
			return method
		}
	}
	return nil
}

// inOrderOfLookup appends a class, then all of its traits, and only then its parent.
func inOrderOfLookup(table *symbols.Table, class *php.Decl, found []*php.Decl) []*php.Decl {
	if class == nil || slices.Contains(found, class) {
		return found
	}
	found = append(found, class)
	for _, name := range append(slices.Clone(class.Traits), class.Extends) {
		found = inOrderOfLookup(table, table.Decl(name), found)
	}
	return found
}

// IsTest reports whether PHPUnit runs the method as a test.
func IsTest(table *symbols.Table, method *php.Decl) bool {
	if method.Modifiers&(php.Private|php.Protected) != 0 {
		return false
	}
	if strings.HasPrefix(method.Name, "test") {
		return true
	}
	metadata := slices.Concat(method.Attributes, plaintag.On(table, table.Profiles.Named(Profile), method))
	return slices.ContainsFunc(metadata, func(a *php.Annotation) bool { return a.Class == namespace+"Test" })
}

// WhyDataWarns says why PHPUnit 12 warns about a provider or a row of data, and what to do. Else both are "".
func WhyDataWarns(table *symbols.Table, a *php.Annotation) (why, advice string) {
	if use, _ := resolve(table, a); use.Method != nil && IsTest(table, use.Method) {
		why = fmt.Sprintf("PHPUnit takes the provider %s() for a test too, and from 12 warns about that", use.Name)
		return why, `give the provider a name that does not start with "test", and no @test`
	}
	if a.Class != namespace+"TestWith" || len(a.Args) == 0 {
		return "", ""
	}
	parameters := a.Decl.Members
	isVariadic := func(parameter *php.Decl) bool { return parameter.Modifiers&php.Variadic != 0 }
	if len(a.Args[0].Value.Items) <= len(parameters) || slices.ContainsFunc(parameters, isVariadic) {
		return "", ""
	}
	return "PHPUnit 12 warns about a row with more values than the test has parameters",
		"remove the values that the test does not take, or add parameters for them"
}
