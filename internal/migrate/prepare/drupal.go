package prepare

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/drupal"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

// A module's own plugin type gets an attribute class, and its manager is told of it. The annotation class stays,
// and so does the manager's support for it, since other modules may have plugins of that type.

const (
	pluginAnnotation = `Drupal\Component\Annotation\Plugin`
	pluginAttribute  = `Drupal\Component\Plugin\Attribute\Plugin`
)

// managersTakeAttributes is the version of core in which a manager takes both classes.
var managersTakeAttributes = semver.Version{10, 2}

func pluginTypes(j *job.Job) (steps []Step) {
	uses := map[string][]*php.Annotation{}
	for _, file := range j.Files {
		for _, class := range file.Classes {
			for _, a := range class.Annotations {
				if a.Spelling == php.Docblock && j.Covers(file) {
					uses[a.Class] = append(uses[a.Class], a)
				}
			}
		}
	}
	for _, file := range j.Files {
		for _, class := range file.Classes {
			if class.Extends == pluginAnnotation && j.Covers(file) && len(uses[class.Name]) > 0 {
				steps = append(steps, pluginType(j, class, uses[class.Name])...)
			}
		}
	}
	return steps
}

// pluginType returns one step, or none if the class does more than hold values, or its manager is not plain.
func pluginType(j *job.Job, class *php.Decl, uses []*php.Annotation) []Step {
	versions := j.ViewOf(class.File).Symbols().Versions
	core, _ := versions.Likely(j.Symbols().Profiles.Named("drupal"), "drupal/core")
	dir, isInPlace := strings.CutSuffix(filepath.Dir(class.File.Path), "Annotation")
	if !isInPlace || !holdsOnlyValues(class) || core.Before(managersTakeAttributes) {
		return nil
	}
	attribute := php.NamespaceOf(php.NamespaceOf(class.Name)) + `\Attribute\` + php.ShortName(class.Name)
	path := filepath.Join(dir, "Attribute", filepath.Base(class.File.Path))
	managers := drupal.ManagersOf(class, j.Project.File)
	if _, err := os.Lstat(path); err == nil || len(managers) == 0 {
		return nil
	}
	step := Step{Created: map[string]string{path: attributeClass(class, attribute, uses)}}
	for _, manager := range managers {
		if manager.Attribute != "" || !manager.CallsParent || !j.Covers(manager.File) {
			return nil
		}
		edit := textedit.Insert(manager.Argument.Start, `\`+attribute+"::class, ")
		step.Files = append(step.Files, File{File: manager.File, Edits: []textedit.Edit{edit}})
	}
	for _, a := range uses {
		step.Serves = append(step.Serves, a.Decl.File.Path)
	}
	return []Step{step}
}

func holdsOnlyValues(class *php.Decl) bool {
	return len(class.Traits) == 0 && !slices.ContainsFunc(class.Members, func(member *php.Decl) bool {
		value := member.DefaultValue()
		isPlain := value == nil || !strings.Contains(value.String(), "::") && value.Kind != php.Expression
		return member.Kind != php.Property || member.Modifiers&(php.Private|php.Protected|php.Static) != 0 || !isPlain
	})
}

// attributeClass has a parameter for each property of the annotation, and for each further key that a plugin gives.
// They take any type, as the annotation did.
func attributeClass(class *php.Decl, name string, uses []*php.Annotation) string {
	keys := []string{"id", "deriver"}
	parameters := []string{"public readonly string $id"}
	add := func(key, value string) {
		if php.IsIdentifier(key) && !slices.Contains(keys, key) && key != "class" && key != "provider" {
			keys = append(keys, key)
			parameters = append(parameters, "public readonly mixed $"+key+" = "+value)
		}
	}
	for _, property := range class.Members {
		value := "NULL"
		if !property.Default.Empty() {
			value = class.File.Text(property.Default)
		}
		add(property.Name, value)
	}
	for _, a := range uses {
		for _, arg := range a.Args {
			add(arg.Name, "NULL")
		}
	}
	parameters = append(parameters, "public readonly ?string $deriver = NULL")
	const format = `<?php

declare(strict_types=1);

namespace %s;

use %s;

/**
 * Defines a %[3]s attribute for plugin discovery.
 *
 * @see \%[4]s
 */
#[\Attribute(\Attribute::TARGET_CLASS)]
class %[3]s extends %[5]s {

  public function __construct(
    %[6]s,
  ) {}

}
`
	imported, parent := pluginAttribute, "Plugin"
	if strings.EqualFold(php.ShortName(name), parent) {
		imported, parent = pluginAttribute+" as BasePlugin", "BasePlugin"
	}
	list := strings.Join(parameters, ",\n    ")
	return fmt.Sprintf(format, php.NamespaceOf(name), imported, php.ShortName(name), class.Name, parent, list)
}
