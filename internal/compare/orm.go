package compare

import (
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// The ORM fills in what a mapping leaves out, from the property's type and from the naming strategy.
// Migrations by hand lean on that, and a changed type then changes the column.

const ormMapping = `Doctrine\ORM\Mapping\`

// readsTypesSince is the version of the ORM that looks at a property's type.
var readsTypesSince = semver.Version{2, 9}

var columnTypes = map[string]string{
	"array":             "json",
	"bool":              "boolean",
	"float":             "float",
	"int":               "integer",
	"DateInterval":      "dateinterval",
	"DateTime":          "datetime",
	"DateTimeImmutable": "datetime_immutable",
}

// ormName returns the short name of one of the ORM's classes, or "".
func (f *fact) ormName() string {
	name, isORM := strings.CutPrefix(f.Class, ormMapping)
	if !isORM || f.IsUnbound {
		return ""
	}
	return name
}

// impliedKeys returns the keys to compare even if neither side writes them.
func (f *fact) impliedKeys() []string {
	switch f.ormName() {
	case "Column":
		return []string{"type", "enumType"}
	case "ManyToOne", "OneToOne":
		return []string{"targetEntity"}
	case "Embedded":
		return []string{"class"}
	}
	if f.Signature.Is(openAPIParameter) {
		return []string{"in", "required"}
	}
	return nil
}

// implied returns what the library derives for a key from the declaration, or nil.
func (f *fact) implied(key string) *value {
	if f.Class == mapEntity && key == "class" {
		return quoted(classdef.ClassTypeOf(f.on))
	}
	switch f.ormName() + "." + key {
	case "Column.type":
		return f.columnType()
	case "Column.enumType":
		if _, isEnum := f.enumBacking(); isEnum {
			return quoted(f.propertyType())
		}
	case "Column.length":
		if valueAt("type", f, f).text == "'string'" {
			return literal("255")
		}
	case "Column.name":
		return f.part.naming().nameFor(f.on.Name, "")
	case "JoinColumn.name":
		if f.isOnToOne() {
			return f.part.naming().nameFor(f.on.Name, "_id")
		}
	case "Table.name":
		return f.part.naming().nameFor(php.ShortName(f.on.Name), "")
	case "ManyToOne.targetEntity", "OneToOne.targetEntity", "Embedded.class":
		return quoted(f.propertyType())
	}
	return nil
}

func quoted(text string) *value {
	if text == "" {
		return nil
	}
	return literal(php.Quote(text))
}

// propertyType returns the declared type without null, or "" if the ORM does not go by it.
func (f *fact) propertyType() string {
	declared := classdef.ClassTypeOf(f.on)
	if !f.on.IsProperty() || strings.Contains(declared, "|") || f.Signature.Release.Version.Before(readsTypesSince) {
		return ""
	}
	if declared == "self" {
		return f.on.Class().Name
	}
	return declared
}

var backedEnum = regexp.MustCompile(`^\s*:\s*(\w+)`)

func (f *fact) enumBacking() (backing string, isEnum bool) {
	if f.propertyType() == "" {
		return "", false
	}
	enum := f.part.table.Decl(f.propertyType())
	if enum == nil || enum.Kind != php.Enum {
		return "", false
	}
	match := backedEnum.FindStringSubmatch(enum.File.Source[enum.NameSpan.End:])
	if match == nil {
		return "", false
	}
	return strings.ToLower(match[1]), true
}

func (f *fact) columnType() *value {
	declared := f.propertyType()
	if backing, isEnum := f.enumBacking(); isEnum {
		declared = backing
	}
	if columnType, isKnown := columnTypes[declared]; isKnown {
		return quoted(columnType)
	}
	return quoted("string")
}

func (f *fact) isOnToOne() bool {
	return slices.ContainsFunc(f.on.Annotations, func(a *php.Annotation) bool {
		return a.Class == ormMapping+"ManyToOne" || a.Class == ormMapping+"OneToOne"
	})
}

// saysOnlyDefaults reports whether the mapping is the same without the fact.
func (f *fact) saysOnlyDefaults() bool {
	if f.ormName() != "Table" && (f.ormName() != "JoinColumn" || !f.isOnToOne()) {
		return false
	}
	for key := range f.Fields {
		if len(differ(key, f.given(key), f.assumed(key), false)) > 0 {
			return false
		}
	}
	return true
}

// naming is the ORM's strategy for the names that a mapping leaves out.
type naming uint8

const (
	unknownNaming naming = iota
	namesAsWritten
	namesWithUnderscores
)

func (p *part) findNaming() naming {
	apps := p.readers.Apps()
	if len(apps) != 1 {
		return unknownNaming
	}
	values, fault := apps[0].Values("doctrine.orm.naming_strategy", "doctrine.orm.entity_managers.*.naming_strategy")
	switch {
	case fault != nil || len(values) != 1:
		return unknownNaming
	case values[0] == nil || values[0].Text == "doctrine.orm.naming_strategy.default":
		return namesAsWritten
	case strings.HasPrefix(values[0].Text, "doctrine.orm.naming_strategy.underscore"):
		return namesWithUnderscores
	}
	return unknownNaming
}

var (
	wordBreak       = regexp.MustCompile(`([a-z0-9])([A-Z])`)
	breakAfterDigit = regexp.MustCompile(`[0-9][A-Z]`)
)

func (n naming) nameFor(name, suffix string) *value {
	underscored := strings.ToLower(wordBreak.ReplaceAllString(name, "${1}_$2"))
	switch {
	case n == namesAsWritten || underscored == name:
		return quoted(name + suffix)
	case n == namesWithUnderscores && !breakAfterDigit.MatchString(name):
		return quoted(underscored + suffix)
	}
	return &value{text: "left to the naming strategy", doubt: "that strategy is not known"}
}
