package docblock

import (
	"maps"
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// ignoredNames holds the tags that doctrine/annotations 2.0 takes for documentation.
var ignoredNames = setOf(
	"abstract", "access", "after", "afterClass", "Annotation", "api", "Attribute", "Attributes", "author",
	"backupGlobals", "backupStaticAttributes", "before", "beforeClass",
	"category", "code", "codeCoverageIgnore", "codeCoverageIgnoreEnd", "codeCoverageIgnoreStart",
	"codingStandardsIgnoreEnd", "codingStandardsIgnoreStart", "copyright",
	"covers", "coversDefaultClass", "coversNothing",
	"dataProvider", "depends", "deprec", "deprecated", "doesNotPerformAssertions",
	"endcode", "enduml", "example", "exception", "expectedException", "expectedExceptionCode",
	"expectedExceptionMessage", "expectedExceptionMessageRegExp", "experimental", "extends",
	"filesource", "final", "fix", "fixme", "global", "group",
	"ignore", "immutable", "implements", "ingroup", "inheritDoc", "inheritdoc", "internal",
	"large", "license", "link", "magic", "medium", "method",
	"name", "NamedArgumentConstructor", "noinspection", "noRector", "override",
	"package", "package_version", "param", "phpcsSuppress", "preserveGlobalState", "private", "property", "pure",
	"readonly", "Required", "requires", "return", "runInSeparateProcess", "runTestsInSeparateProcesses",
	"see", "since", "small", "source", "startuml", "static", "staticVar", "staticvar", "subpackage",
	"suppress", "SuppressWarnings",
	"Target", "template", "test", "testdox", "testWith", "throw", "throws", "ticket", "toc", "TODO", "todo", "tutorial",
	"use", "usedby", "uses", "var", "version",
)

func setOf(names ...string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

// IsIgnored reports whether doctrine/annotations 2.0 passes over a tag. Case matters.
func IsIgnored(name string) bool { return ignoredNames[name] }

// IgnoredNames returns the tags that doctrine/annotations 2.0 passes over.
func IgnoredNames() []string { return slices.Sorted(maps.Keys(ignoredNames)) }

// OpensLine reports whether only the margin precedes an offset on its line of the declaration's docblock.
func OpensLine(decl *php.Decl, offset int) bool {
	start := max(decl.File.LineAround(offset).Start, decl.Doc.Start)
	return strings.TrimRight(decl.File.Source[start:offset], " \t/*") == ""
}
