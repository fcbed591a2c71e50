package tags

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// pluginManager is what one of core's services looks for.
type pluginManager struct{ Directory, Annotation string }

// guardKeys holds the plugin types that decide who may do what, or what is valid, with the values that say so.
var guardKeys = map[string]map[string]string{
	"Constraint":             {"type": `{"entity:kiln"}`},
	"ViewsAccess":            {},
	"ViewsArgumentValidator": {},
	"Condition":              {},
	"Action":                 {"type": `"kiln"`, "confirm_form_route_name": `"depot.confirm"`},
	"RestResource":           {"uri_paths": `{"canonical" = "/kilns/{id}"}`},
	"Filter":                 {"type": "1", "status": "TRUE"},
	"EntityType":             entityGuards,
	"ContentEntityType":      entityGuards,
	"ConfigEntityType":       entityGuards,
}

var entityGuards = map[string]string{
	"admin_permission":       `"administer kilns"`,
	"collection_permission":  `"list kilns"`,
	"permission_granularity": `"bundle"`,
	"handlers":               `{"access" = "Drupal\user\UserAccessControlHandler"}`,
	"constraints":            `{"KilnIsCold" = {"below" = 40}}`,
	"internal":               "TRUE",
}

// typesOf returns the annotations that a manager reads.
func (m pluginManager) typesOf() []string {
	namespace := php.NamespaceOf(m.Annotation)
	switch php.ShortName(m.Annotation) {
	case "EntityType":
		return []string{m.Annotation, namespace + `\ContentEntityType`, namespace + `\ConfigEntityType`}
	case "RenderElement":
		return []string{m.Annotation, namespace + `\FormElement`}
	}
	return []string{m.Annotation}
}

// plugin is a class for one manager to find.
type plugin struct{ service, annotation, file, class string }

// pluginsFor returns a plugin of each type, with the sources that have their annotations and those that have none.
func (d drupal) pluginsFor(managers map[string]pluginManager) (plugins []plugin, annotated, bare map[string]string) {
	annotated, bare = map[string]string{}, map[string]string{}
	for _, service := range slices.Sorted(maps.Keys(managers)) {
		directory := managers[service].Directory
		namespace := `Drupal\depot\` + strings.ReplaceAll(directory, "/", `\`)
		for _, annotation := range managers[service].typesOf() {
			name := fmt.Sprint("P", len(plugins))
			p := plugin{service, annotation, "depot/src/" + directory + "/" + name + ".php", namespace + `\` + name}
			plugins = append(plugins, p)
			values := map[string]string{"id": `"depot_` + strings.ToLower(name) + `"`}
			maps.Copy(values, guardKeys[php.ShortName(annotation)])
			docblock := d.templateOf(annotation).docblock(values)
			// A PluginID takes its id without a key.
			if slices.Contains(d.types.Annotations[annotation], "value") {
				docblock = d.templateOf(annotation).with(values["id"])
			}
			const format = "<?php\n\nnamespace %s;\n\n%s\nclass %s {}\n"
			annotated[p.file] = fmt.Sprintf(format, namespace, docblock, name)
			bare[p.file] = fmt.Sprintf(format, namespace, "", name)
		}
	}
	return plugins, annotated, bare
}

// found returns what each manager makes of each plugin, by service and class.
func (d drupal) found(t *testing.T, name string, files map[string]string) map[string]view {
	return phptest.Ask(t, d.Runtime, name, files, func() map[string]view {
		return phptest.RunOn[map[string]view](t, d.Runtime, "testdata/drupal_managers.php", phptest.Written(t, files))
	})
}

// The profile takes a manager to read attributes from the version that has the attribute class.
func TestDrupalsManagersFindBothSpellings(t *testing.T) {
	var shown acting.Shown
	unseen := maps.Clone(guardKeys)
	eachDrupal(t, "drupal-managers", []string{"10.2", "10.3", "11.4"}, func(t *testing.T, d drupal) {
		managers := phptest.Ask(t, d.Runtime, "managers", "", func() map[string]pluginManager {
			return phptest.RunOn[map[string]pluginManager](t, d.Runtime, "testdata/drupal_managers.php", "")
		})
		plugins, annotated, bare := d.pluginsFor(managers)
		converted := migrated(t, d.release, annotated, php.Attribute, "drupal").files
		before := d.found(t, "annotated", annotated)
		after := d.found(t, "converted", converted)
		back := d.found(t, "back", migrated(t, d.release, converted, php.Docblock, "drupal").files)
		without := d.found(t, "bare", bare)

		var left []string
		for _, p := range plugins {
			want := before[p.service][p.class]
			switch {
			case converted[p.file] == annotated[p.file]:
				left = append(left, php.ShortName(p.annotation))
				continue
			case want == "":
				t.Errorf("%s does not find this: %s\n%s", p.service, before[p.service], annotated[p.file])
			case back[p.service][p.class] != want:
				t.Errorf("%s has %s on the way back, and had %s", p.service, back[p.service], want)
			}
			delete(unseen, php.ShortName(p.annotation))
			shown.Observe(t, p.annotation, want, after[p.service][p.class], without[p.service][p.class])
		}
		t.Logf("%d plugins, of which these stay: %s", len(plugins), left)
	})
	if len(unseen) > 0 {
		t.Errorf("these convert in no release: %s", slices.Sorted(maps.Keys(unseen)))
	}
	acting.Prove(t, "drupal", &shown)
}
