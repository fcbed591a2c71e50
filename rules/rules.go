// Package rules holds the built-in lint rules, one file each with its
// documentation. Rules only report; they touch no file.
package rules

import (
	"slices"

	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/lint"
)

// All returns the built-in rules in the order of the manual.
func All() []*lint.Rule { return slices.Clone(builtIn) }

var builtIn = onMetadata(
	phpSyntax,
	annotationSyntax,
	prereleaseSyntax,
	missingImport,
	unknownClass,
	notMetadata,
	duplicate,
	wrongTarget,
	unknownArgument,
	missingArgument,
	argumentType,
	enumValue,
	unknownConstant,
	dormant,
	unread,
	outdated,
	mixedSpelling,
	ormAssociation,
	ormIdentifier,
	routeName,
	routePlaceholder,
	dataProvider,
	driver.UnusedSuppression,
	requiredImport,
	spelling,
	notInherited,
)

// onMetadata marks the rules as MetadataOnly, so that files without any are only skimmed.
func onMetadata(rules ...*lint.Rule) []*lint.Rule {
	for _, rule := range rules {
		rule.MetadataOnly = true
	}
	return rules
}
