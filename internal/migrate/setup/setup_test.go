package setup_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/setup"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

const (
	entity  = "<?php\nnamespace App;\n/** @\\Doctrine\\ORM\\Mapping\\Entity */\nclass Part {}\n"
	photo   = "<?php\nnamespace App;\n/** @\\Vich\\UploaderBundle\\Mapping\\Annotation\\Uploadable */\nclass Photo {}\n"
	mapping = "doctrine: { orm: { mappings: { App: { type: annotation, dir: src } } } }\n"
	ownFile = "config/packages/a.yaml"
)

func link(t *testing.T, root, name, target string) {
	path := filepath.Join(root, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(filepath.Join(root, target), path); err != nil {
		t.Skip(err)
	}
}

// run returns the new texts of the files outside src/, and how many steps are left that name a line.
func run(t *testing.T, root string) (texts map[string]string, steps int) {
	result := migrate.Run(open(t, root), job.Options{To: php.Attribute})
	if converted, _ := result.Totals(); converted == 0 {
		t.Fatal("nothing converts")
	}
	texts = map[string]string{}
	for _, change := range result.Changes {
		if name, _ := filepath.Rel(root, change.Path); !strings.HasPrefix(name, "src") {
			texts[filepath.ToSlash(name)] = change.After
		}
	}
	for _, said := range result.Settings {
		if name, _ := filepath.Rel(root, said.Path); texts[filepath.ToSlash(name)] == "" {
			t.Errorf("%s is said to change, and does not", name)
		}
	}
	for _, step := range result.Steps {
		if step.Path != "" {
			steps++
		}
	}
	return texts, steps
}

func TestOnlyTheProjectsOwnSettingsChange(t *testing.T) {
	for path, isOwn := range map[string]bool{
		"etc/a.yaml":           true,
		"module/own/a.yaml":    true,
		"excluded/a.yaml":      false,
		"etc/excluded.yaml":    false,
		"../shared/a.yaml":     false,
		"../app-old/a.yaml":    false,
		"vendor/a/b/a.yaml":    false,
		"module/module/a.yaml": false,
		"classes/a.yaml":       false,
	} {
		for _, isLinked := range []bool{false, true} {
			files := map[string]string{
				"annolint.toml":     "exclude = ['excluded', 'etc/excluded.yaml']\nclass-paths = ['classes']",
				"classes/README.md": "",
				"src/Part.php":      entity,
				path:                mapping,
			}
			if !isLinked {
				files[ownFile] = "imports: [{ resource: ../../" + path + " }]"
			}
			root := write(t, files)
			if isLinked {
				link(t, root, ownFile, path)
			}
			texts, steps := run(t, root)
			if isOwn != (len(texts) == 1) || isOwn != (steps == 0) {
				t.Errorf("%s, linked %t: the changes are %q, with %d steps", path, isLinked, texts, steps)
			}
		}
	}
}

func TestAnExcludedLinkIsNotFollowed(t *testing.T) {
	root := write(t, map[string]string{"annolint.toml": "exclude = ['config']", "src/Part.php": entity, "a.yaml": mapping})
	link(t, root, ownFile, "a.yaml")
	if texts, steps := run(t, root); len(texts) > 0 || steps != 1 {
		t.Errorf("the changes are %q, with %d steps", texts, steps)
	}
}

func TestADriverInAnExcludedFileStays(t *testing.T) {
	const code = "<?php\n\\Doctrine\\ORM\\ORMSetup::createAnnotationMetadataConfiguration([__DIR__.'/src']);\n"
	files := map[string]string{"annolint.toml": "exclude = ['b.php']", "src/Part.php": entity, "a.php": code, "b.php": code}
	texts, steps := run(t, write(t, files))
	if want := map[string]string{"a.php": strings.Replace(code, "Annotation", "Attribute", 1)}; !maps.Equal(texts, want) {
		t.Errorf("the changes are %q", texts)
	}
	if steps != 1 {
		t.Errorf("%d steps are left", steps)
	}
}

func TestFilesAreCreatedOnlyInTheProject(t *testing.T) {
	for packages, isCreated := range map[string]bool{"etc": true, "excluded": false, "../shared": false, "vendor/a": false} {
		root := write(t, map[string]string{
			"annolint.toml":      "exclude = ['excluded']",
			"src/Photo.php":      photo,
			"config/bundles.php": `<?php return [Vich\UploaderBundle\VichUploaderBundle::class => ['all' => true]];`,
			packages + "/a.yaml": "framework: ~",
		})
		link(t, root, "config/packages", packages)
		if texts, _ := run(t, root); isCreated != (texts["config/packages/vich_uploader.yaml"] != "") {
			t.Errorf("%s: the changes are %q", packages, texts)
		}
	}
}

func TestValuesAreEditedAtTheirBytes(t *testing.T) {
	const start = "# \u0099 😀\ndoctrine:\n  dbal: { url: \"a:\\/\\/b\" }\n  orm:\n    mappings:\n      App:\n        dir: src\n"
	for before, after := range map[string]string{
		"type: annotation # annotation":  "type: attribute # annotation",
		"'type' :\t'annotation'":         "'type' :\t'attribute'",
		`type: "\x61nnotation"`:          `type: "attribute"`,
		"type: !!str annotation":         "type: !!str attribute",
		"type:\n          annotation":    "type:\n          attribute",
		"type: >-\n          annotation": "type: >-\n          attribute",
		"<<: { type: annotation }":       "<<: { type: attribute }",
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			spell := func(text string) string {
				return "\uFEFF" + strings.ReplaceAll(start+"        "+text+"\n", "\n", lineEnd)
			}
			texts, steps := run(t, write(t, map[string]string{"src/Part.php": entity, ownFile: spell(before)}))
			if texts[ownFile] != spell(after) || steps > 0 {
				t.Errorf("%q becomes %q, with %d steps", spell(before), texts[ownFile], steps)
			}
		}
	}
}

func TestASettingMovesWithTheMetadataInItsFile(t *testing.T) {
	const code = "<?php // é\n/** @\\Doctrine\\ORM\\Mapping\\Entity */ class A {} " +
		"\\Doctrine\\ORM\\ORMSetup::createAnnotationMetadataConfiguration([__DIR__]);\n"
	const rest = "\\Doctrine\\ORM\\ORMSetup::createAnnotationMetadataConfiguration([__DIR__]);\n"
	texts, _ := run(t, write(t, map[string]string{"a.php": code + rest}))
	if got := texts["a.php"]; strings.Count(got, "::createAttributeMetadataConfiguration(") != 2 || strings.Contains(got, "@") {
		t.Errorf("got %q", got)
	}
}

func TestAChangeThatSpoilsItsFileIsLeftOut(t *testing.T) {
	root := write(t, map[string]string{"src/Part.php": entity, ownFile: "a: x\nb: x\nc: [x]\nd: x\ne: x\n"})
	j, _ := job.Load(open(t, root), job.Options{To: php.Attribute})
	tree, _ := settings.LoadIn(j.Project.Sources, filepath.Join(root, ownFile))
	editor := setup.NewEditor(j, nil)
	var changes []setup.Change
	replace := func(node *settings.Node, value string) {
		change, _ := editor.Replace(node, value)
		changes = append(changes, change)
	}
	replace(tree.Get("a"), "one")
	replace(tree.Get("b"), "'does not parse")
	replace(tree.Get("c").Items()[0], "parses, as two")
	replace(tree.Get("a"), "one")
	replace(tree.Get("a"), "overlaps")
	replace(tree.Get("d"), "cut # short")
	replace(tree.Get("e"), "two")
	files, isMade := editor.Make(changes)
	if want := []bool{true, false, false, true, false, false, true}; !slices.Equal(isMade, want) {
		t.Errorf("made %v, want %v", isMade, want)
	}
	if len(files) != 1 || files[0].After != "a: one\nb: x\nc: [x]\nd: x\ne: two\n" {
		t.Errorf("got %+v", files)
	}
}

func TestPHPMustParseAfterAChange(t *testing.T) {
	root := write(t, map[string]string{"a.php": "<?php return ['a' => 'x'];"})
	j, _ := job.Load(open(t, root), job.Options{To: php.Attribute})
	tree, _ := settings.LoadIn(j.Project.Sources, filepath.Join(root, "a.php"))
	editor := setup.NewEditor(j, nil)
	change, ok := editor.Replace(tree.Get("a"), "it's")
	if files, isMade := editor.Make([]setup.Change{change}); !ok || len(files) > 0 || isMade[0] {
		t.Errorf("got %+v", files)
	}
}
