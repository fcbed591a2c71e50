package conformance

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

// isPlausible rules out values that Symfony takes from an annotation, and rejects when it validates.
func isPlausible(parameter *schema.Parameter, value string) bool {
	switch {
	case parameter == nil:
		return true
	case parameter.Type == "bool|null":
		return value == "true" || value == "null"
	case slices.Contains([]string{"expression", "callback", "mimeTypes", "propertyPath"}, parameter.Name),
		strings.HasSuffix(parameter.Name, "PropertyPath"):
		return value == `"text"`
	case parameter.Name == "formats":
		return false // only Symfony's names for colour formats
	case parameter.Name == "maxSize":
		return value == "3"
	case parameter.Name == "groups":
		return value == `"text"` || value[0] == '{' || value == "null"
	}
	return parameter.Name != "exactly" || value[0] != '{'
}

const constraintNamespace = `Symfony\Component\Validator\Constraints`

// requiredOptions holds what a constraint needs before any other option can be tried.
var requiredOptions = map[string]string{
	"All":          `constraints={@A\Blank}`,
	"AtLeastOneOf": `constraints={@A\Blank}`,
	"Callback":     `callback="check"`,
	"CardScheme":   `schemes="VISA"`,
	"Collection":   `fields={"a"=@A\Blank}`,
	"Count":        "max=9",
	"Expression":   `expression="1"`,
	"Length":       "max=9",
	"Range":        "max=9",
	"Regex":        `pattern="/a/"`,
	"Sequentially": `constraints={@A\Blank}`,
	"Type":         `type="int"`,
}

// usesOf returns the constraint with a value of each type in each option.
func usesOf(name string, s *schema.Signature) (uses []string) {
	required := requiredOptions[name]
	isComparison := s.Property("propertyPath") != nil && s.Parameter("value") != nil
	if isComparison {
		required = "value=1"
	}
	values := []string{"3", `"text"`, "true", "null", "1.5", "{}", `{"a", "b"}`, `{"k"="v"}`, `{@A\NotNull}`}
	for _, value := range values {
		if isPlausible(s.Parameter(s.UnnamedKey()), value) {
			uses = append(uses, fmt.Sprintf("%s(%s)", name, value))
			uses = append(uses, fmt.Sprintf(`%s(%s, groups="g", payload=1)`, name, value))
		}
		for _, property := range s.Properties {
			if !isPlausible(s.Parameter(property.Name), value) || strings.Contains(required, property.Name+"=") {
				continue
			}
			options := strings.TrimPrefix(required+", "+property.Name+"="+value, ", ")
			uses = append(uses, fmt.Sprintf("%s(%s)", name, options))
		}
	}
	return uses
}

// classesWith puts each use on a property of its own. keep gets the property's name, such as "C0::$p7".
func classesWith(uses []string, keep func(property string) bool) map[string]string {
	const usesInClass = 200
	members := map[string]string{}
	for i, use := range uses {
		class := fmt.Sprint("C", i/usesInClass)
		if keep(fmt.Sprintf("%s::$p%d", class, i)) {
			members[class] += fmt.Sprintf("    /** @A\\%s */\n    public $p%d;\n", use, i)
		}
	}
	const header = "<?php\ndeclare(strict_types=1);\nuse " + constraintNamespace + " as A;\n"
	files := map[string]string{}
	for class, body := range members {
		files[class+".php"] = header + "class " + class + "\n{\n" + body + "}\n"
	}
	return files
}

// Every option of every constraint gets values of every type. What Symfony accepts must convert to an equal object.
func TestEveryConstraintOption(t *testing.T) {
	const onProperty = 8
	table := phptest.Project(nil).Symbols()
	var uses []string
	for _, name := range table.Siblings(constraintNamespace + `\X`) {
		s := table.Signature(constraintNamespace + `\` + name)
		if s.Annotation && s.Attribute && s.AttributeTargets.Allows(onProperty) {
			uses = append(uses, usesOf(name, s)...)
		}
	}
	all := classesWith(uses, func(string) bool { return true })
	before := seenByLibraries(t, all, php.Docblock)
	accepted := classesWith(uses, func(property string) bool { return !throws(before[property]) })
	result := migrate.Run(phptest.Project(accepted), job.Options{To: php.Attribute})
	converted, left := result.Totals()
	if converted < 2000 || left > converted/100 {
		t.Errorf("%d converted and %d left, such as: %s", converted, left, result.Diagnostics[0].Message)
	}
	maps.DeleteFunc(before, func(_, seen string) bool { return throws(seen) })
	compare(t, before, seenByLibraries(t, phptest.Changed(accepted, result.Changes), php.Attribute))
}
