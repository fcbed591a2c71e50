package schema

import (
	"maps"
	"slices"
)

var doctrineIgnores = func() map[string]bool {
	names := []string{"abstract", "access", "after", "afterClass", "Annotation", "api", "Attribute", "Attributes", "author",
		"backupGlobals", "backupStaticAttributes", "before", "beforeClass",
		"category", "code", "codeCoverageIgnore", "codeCoverageIgnoreEnd", "codeCoverageIgnoreStart",
		"codingStandardsIgnoreEnd", "codingStandardsIgnoreStart", "copyright", "covers", "coversDefaultClass", "coversNothing",
		"dataProvider", "depends", "deprec", "deprecated", "doesNotPerformAssertions",
		"endcode", "enduml", "example", "exception", "expectedException", "expectedExceptionCode",
		"expectedExceptionMessage", "expectedExceptionMessageRegExp", "experimental", "extends",
		"filesource", "final", "fix", "fixme", "global", "group",
		"ignore", "immutable", "implements", "ingroup", "inheritDoc", "inheritdoc", "internal",
		"large", "license", "link", "magic", "medium", "method", "name", "NamedArgumentConstructor", "noinspection", "noRector",
		"override", "package", "package_version", "param", "phpcsSuppress", "preserveGlobalState", "private", "property", "pure",
		"readonly", "Required", "requires", "return", "runInSeparateProcess", "runTestsInSeparateProcesses",
		"see", "since", "small", "source", "startuml", "static", "staticVar", "staticvar", "subpackage", "suppress", "SuppressWarnings",
		"Target", "template", "test", "testdox", "testWith", "throw", "throws", "ticket", "toc", "TODO", "todo", "tutorial",
		"use", "usedby", "uses", "var", "version"}
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}()

// IgnoredByDoctrine reports whether doctrine/annotations 2.0 passes over a tag. Case matters.
func IgnoredByDoctrine(name string) bool { return doctrineIgnores[name] }

// DoctrineIgnoredNames returns the tags that doctrine/annotations 2.0 passes over.
func DoctrineIgnoredNames() []string { return slices.Sorted(maps.Keys(doctrineIgnores)) }
