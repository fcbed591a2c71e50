// Package testcase holds what PHPUnit does beyond what its profile can say: which methods are tests, which data
// providers work, and which versions and coverage targets it warns about. It changes nothing.
package testcase

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/eval"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// Profile and Package are PHPUnit's names.
const (
	Profile = "phpunit"
	Package = "phpunit/phpunit"
)

const (
	namespace = `PHPUnit\Framework\Attributes\`
	testCase  = `PHPUnit\Framework\TestCase`
)

// Use is a tag or attribute that names a provider.
type Use struct {
	*php.Annotation
	Name string
	// Method is the provider. It is nil if the class certainly has none of that name.
	Method *php.Decl
}

// IsWrong reports whether the provider is missing, or not public and static.
func (u Use) IsWrong() bool {
	return u.Method == nil || u.Method.Modifiers&php.Static == 0 || u.Method.Modifiers&(php.Private|php.Protected) != 0
}

// UsesIn returns the uses in a file whose provider is found, or is certainly missing.
func UsesIn(table *symbols.Table, file *php.File) (uses []Use) {
	if !strings.Contains(file.Source, "ataProvider") {
		return nil
	}
	profile := table.Profiles.Named(Profile)
	for _, decl := range file.Decls {
		// Codeception calls a provider of any kind.
		if decl.Kind != php.Method || table.BuildsOn(decl.Class(), `Codeception\Test\Unit`) {
			continue
		}
		for _, a := range slices.Concat(decl.Attributes, plaintag.On(table, profile, decl)) {
			if use, isKnown := resolve(table, a); isKnown {
				uses = append(uses, use)
			}
		}
	}
	return uses
}

func resolve(table *symbols.Table, a *php.Annotation) (use Use, isKnown bool) {
	if a.Class != namespace+"DataProvider" && a.Class != namespace+"DataProviderExternal" {
		return use, false
	}
	class := a.Decl.Class()
	isExternal := a.Class != namespace+"DataProvider"
	if isExternal {
		class = table.Decl(textOf(table, a, "className"))
	}
	use = Use{Annotation: a, Name: textOf(table, a, "methodName")}
	if class == nil || use.Name == "" {
		return use, false
	}
	lineage := table.Lineage(class)
	for _, base := range lineage {
		if use.Method = base.Method(use.Name); use.Method != nil {
			return use, true
		}
	}
	// A subclass, or the class that uses a trait, may bring the provider. So may an alias of a trait's method.
	isOpen := !isExternal && (class.Kind != php.Class || class.Modifiers&php.Abstract != 0)
	unknown := table.UnknownBase(lineage)
	hasAlias := strings.Contains(class.File.Source, " "+use.Name+";")
	return use, !isOpen && !hasAlias && (unknown == "" || unknown == testCase)
}

// textOf returns an argument that is a string or a class's name, or else "".
func textOf(table *symbols.Table, a *php.Annotation, key string) string {
	written := bind.Annotation(table, a).Value(key)
	if written == nil {
		return ""
	}
	if value := eval.Value(table, written, a.Decl); value != nil && value.Kind == php.String {
		return value.Text
	}
	return ""
}

// CanBeStatic reports whether a provider works the same without an instance, and PHP allows that beside the
// methods that it overrides, or that override it.
func CanBeStatic(table *symbols.Table, method *php.Decl) bool {
	class := method.Class()
	if method.Body.Empty() || class.Kind == php.Interface {
		return false
	}
	relatives := append(table.Lineage(class)[1:], table.Files.Heirs(class.Name)...)
	for _, relative := range slices.Clone(relatives) {
		_, interfaces, _ := table.Ancestry(relative)
		relatives = appendDecls(table, relatives, interfaces)
		relatives = append(relatives, table.Lineage(wholeOf(table, relative))...)
	}
	_, interfaces, _ := table.Ancestry(class)
	for _, relative := range appendDecls(table, relatives, interfaces) {
		if relative.Name != class.Name && wholeOf(table, relative).Method(method.Name) != nil {
			return false
		}
	}
	return !needsInstance(table, method)
}

func wholeOf(table *symbols.Table, class *php.Decl) *php.Decl {
	if whole := table.Decl(class.Name); class.File.Outline && whole != nil {
		return whole
	}
	return class
}

func appendDecls(table *symbols.Table, decls []*php.Decl, names []string) []*php.Decl {
	for _, name := range names {
		if decl := table.Decl(name); decl != nil {
			decls = append(decls, decl)
		}
	}
	return decls
}

// needsInstance finds $this, and a call such as self::other() that passes it on.
func needsInstance(table *symbols.Table, method *php.Decl) bool {
	body := method.File.Text(method.Body)
	if strings.Contains(body, "$this") || strings.Contains(body, "$$") {
		return true
	}
	for _, call := range ownCall.FindAllStringSubmatch(body, -1) {
		if !isStatic(table, method.Class(), call[1]) {
			return true
		}
	}
	return false
}

func isStatic(table *symbols.Table, class *php.Decl, name string) bool {
	for _, base := range table.Lineage(class) {
		if method := base.Method(name); method != nil {
			return method.Modifiers&php.Static != 0
		}
	}
	return strings.HasPrefix(name, "assert")
}

var ownCall = regexp.MustCompile(`(?i)\b(?:self|static|parent)\s*::\s*(\w+)\s*\(`)
