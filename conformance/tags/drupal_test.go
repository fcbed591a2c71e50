package tags

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// pluginTypes is what reflection says about a release.
type pluginTypes struct {
	// Annotations holds the public properties of each class.
	Annotations map[string][]string
	// EntityKeys holds the properties of the definitions of entity types.
	EntityKeys []string
	Attributes map[string][]struct {
		Name, Type string
		Required   bool
	}
}

// drupal is one release, ready to run.
type drupal struct {
	phptest.Runtime
	release phptest.Release
	types   pluginTypes
}

// eachDrupal runs the test on each release, with recordings under the name.
func eachDrupal(t *testing.T, name string, minors []string, test func(t *testing.T, d drupal)) {
	core := phptest.Library{
		Name:       name,
		Package:    "drupal/core",
		Constraint: ">=10.2",
		Minors:     minors,
		Runtime:    drupalRuntime,
		Scripts:    []string{"testdata/drupal_setup.php"},
	}
	core.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		types := phptest.Ask(t, runtime, "types", "", func() pluginTypes {
			return phptest.RunOn[pluginTypes](t, runtime, "testdata/drupal_types.php", "")
		})
		test(t, drupal{Runtime: runtime, release: runtime.Releases[0], types: types})
	})
}

var recordedDrupals = []string{"10.3", "11.4"}

func drupalRuntime(t *testing.T, release phptest.Release) phptest.Runtime {
	program, symfony := "8.2.*", "6.4.*"
	if release.Version[0] >= 11 {
		program, symfony = ">=8.3", "7.1.*"
	}
	releases := []phptest.Release{
		release,
		phptest.Newest(t, "symfony/symfony", symfony),
		phptest.Newest(t, "doctrine/annotations", "1.14.*"),
	}
	return phptest.Runtime{PHP: phptest.PHP(t, program), Releases: releases}
}

// contrast holds the parts in which a plugin's definition differs before and after a migration.
type contrast struct {
	Before, After view
	HasTitle      bool
}

// contrasts returns one for each file. It leaves out what is equal, so that most are alike and a recording is short.
func (d drupal) contrasts(t *testing.T, old, converted map[string]string) map[string]contrast {
	names := slices.Sorted(maps.Keys(old))
	var cases []phptest.Case[[]string]
	for _, name := range names {
		cases = append(cases, phptest.Case[[]string]{Name: "is", Input: []string{old[name], converted[name]}})
	}
	found := phptest.AskAll(t, d.Runtime, cases, func() (found []contrast) {
		before := d.definitions(t, old)
		after := d.definitions(t, converted)
		for _, name := range names {
			found = append(found, contrastOf(before[name], after[name]))
		}
		return found
	})
	byName := map[string]contrast{}
	for i, name := range names {
		byName[name] = found[i]
	}
	return byName
}

func contrastOf(before, after view) contrast {
	if before["throws"] != "" {
		return contrast{} // what throws today has no meaning to keep
	}
	if after["throws"] != "" {
		return contrast{After: after}
	}
	c := contrast{Before: view{}, After: view{}, HasTitle: strings.HasPrefix(before["/title"], "t[")}
	for _, path := range differences(before, after) {
		c.Before[path] = before[path]
		c.After[path] = after[path]
	}
	return c
}

func (d drupal) definitions(t *testing.T, files map[string]string) map[string]view {
	t.Helper()
	input := struct {
		Files      map[string]string `json:"files"`
		Namespaces []string          `json:"namespaces"`
	}{Files: files}
	for class := range d.types.Annotations {
		input.Namespaces = append(input.Namespaces, php.NamespaceOf(class))
	}
	slices.Sort(input.Namespaces)
	input.Namespaces = slices.Compact(input.Namespaces)
	return phptest.RunOn[map[string]view](t, d.Runtime, "testdata/drupal.php", input)
}

// addPlugin adds an empty class with the docblock. Every other file has strict types.
func addPlugin(files map[string]string, docblock string) {
	name := fmt.Sprint("P", len(files))
	head := "<?php\n"
	if len(files)%2 == 0 {
		head += "declare(strict_types=1);\n"
	}
	const namespace = "namespace Drupal\\depot\\Plugin;\n\n"
	files["depot/src/Plugin/"+name+".php"] = head + namespace + docblock + "\nclass " + name + " {}\n"
}

// values holds one of each kind of value that a key may get.
var values = []string{
	`"text"`, `""`, `"3"`, `3`, `0`, `1.5`, `TRUE`, `FALSE`, `"false"`, `NULL`, `{}`, `{"a", "b"}`, `{"a" = {"b" = 1}}`,
	`{5 = "a", 3 = "b"}`,
	`@Translation("Text")`, `@Translation("Text @a", arguments = {"@a" = "b"}, context = "c")`,
	`@PluralTranslation(singular = "a", plural = "b")`, `{"a" = @Translation("Text", context = "")}`,
}

var contexts = []string{
	`"string"`, `"entity:node", label = @Translation("Node")`, `"string", required = FALSE, multiple = TRUE`,
	`"any", default_value = "a", description = @Translation("Text")`, `"string", label = "plain"`, `value = "entity"`,
	`"string", constraints = {"Length" = {"max" = 3}}`, `"entity:node", constraints = {"Bundle" = {"page"}}`,
	`"string", required = "false"`, `"string", required = NULL`, `"string", other = 1`,
	`"string", constraints = {"NotNull"}`,
	`"string", class = "Drupal\Core\Plugin\Context\EntityContextDefinition"`,
}

// CKEditor's plugins nest these two, which are no plugin types themselves.
const (
	editorAspects = `@CKEditor5AspectsOfCKEditor5Plugin(plugins = {"a"})`
	drupalAspects = `@DrupalAspectsOfCKEditor5Plugin(label = "a", elements = FALSE)`
)

// template is the least that an annotation of a plugin type needs to convert.
type template struct {
	// format has a place for the arguments, and needed holds their values by key.
	format string
	needed map[string]string
}

func (d drupal) templateOf(class string) template {
	short := php.ShortName(class)
	needed := map[string]string{"id": `"a"`}
	format := "@" + short + "(%s)"
	switch short {
	case "ViewsRow", "ViewsStyle":
		needed["display_types"] = `{"normal"}`
	case "CKEditor5Plugin":
		needed["ckeditor5"] = editorAspects
		needed["drupal"] = drupalAspects
	case "CKEditor5AspectsOfCKEditor5Plugin":
		clear(needed)
		format = `@CKEditor5Plugin(id = "a", drupal = ` + drupalAspects + ", ckeditor5 = " + format + ")"
	case "DrupalAspectsOfCKEditor5Plugin":
		clear(needed)
		format = `@CKEditor5Plugin(id = "a", ckeditor5 = ` + editorAspects + ", drupal = " + format + ")"
	}
	for _, parameter := range d.types.Attributes[d.attributeOf(class)] {
		if parameter.Required {
			needed[parameter.Name] = valueFor(parameter.Type)
		}
	}
	return template{format, needed}
}

// docblock returns the annotation with further values. An empty one takes its key away.
func (m template) docblock(values map[string]string) string {
	given := maps.Clone(m.needed)
	maps.Copy(given, values)
	var args []string
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if given[name] != "" {
			args = append(args, name+" = "+given[name])
		}
	}
	return m.with(strings.Join(args, ", "))
}

func (m template) with(arguments string) string {
	return fmt.Sprintf("/**\n * "+m.format+"\n */", arguments)
}

// generated gives each key of each plugin type every so many values, starting at another one each time.
func (d drupal) generated(every int) map[string]string {
	files := map[string]string{}
	for _, class := range slices.Sorted(maps.Keys(d.types.Annotations)) {
		keys := append([]string{"other", "provider", "deriver"}, d.types.Annotations[class]...)
		if strings.HasSuffix(class, "EntityType") {
			keys = append(keys, d.types.EntityKeys...)
		}
		least := d.templateOf(class)
		add := func(key, value string) { addPlugin(files, least.docblock(map[string]string{key: value})) }
		addSome := func(key, format string, values []string) {
			for i := len(files) % every; i < len(values); i += every {
				add(key, fmt.Sprintf(format, values[i]))
			}
		}
		addPlugin(files, least.with(`"a"`))
		for _, key := range slices.Sorted(maps.Keys(least.needed)) {
			add(key, "")
		}
		for _, parameter := range d.types.Attributes[d.attributeOf(class)] {
			keys = append(keys, parameter.Name)
			add(parameter.Name, valueFor(parameter.Type))
		}
		slices.Sort(keys)
		for _, key := range slices.Compact(keys) {
			addSome(key, "%s", values)
		}
		addSome("context_definitions", `{"a" = @ContextDefinition(%s)}`, contexts)
	}
	return files
}

// attributeOf finds the attribute by its name alone, so that the test does not lean on the profile.
func (d drupal) attributeOf(annotation string) string {
	short := php.ShortName(annotation)
	for _, name := range []string{short, strings.TrimSuffix(short, "Plugin")} {
		for class := range d.types.Attributes {
			if php.ShortName(class) == name {
				return class
			}
		}
	}
	return ""
}

func valueFor(declared string) string {
	switch {
	case strings.Contains(declared, "TranslatableMarkup"):
		return `@Translation("Text")`
	case strings.Contains(declared, "array"):
		return `{"a"}`
	case strings.Contains(declared, "int"):
		return "1"
	case strings.Contains(declared, "bool"):
		return "TRUE"
	}
	return `"a"`
}

// thereAndBack compares the definitions of the plugins that convert.
func (d drupal) thereAndBack(t *testing.T, files map[string]string) {
	t.Helper()
	announced := map[string][]string{}
	for _, to := range []php.Spelling{php.Attribute, php.Docblock} {
		out := migrated(t, d.release, files, to, "drupal")
		t.Logf("to %ss: %d plugins, %d left", to, len(files), len(out.left))
		maps.DeleteFunc(out.files, func(name, text string) bool { return text == files[name] })
		maps.DeleteFunc(files, func(name, _ string) bool { return out.files[name] == "" })
		if len(files) == 0 {
			t.Fatal("nothing was converted")
		}
		contrasts := d.contrasts(t, files, out.files)
		// A difference in the defaults would be said for each plugin of its type.
		said := map[string]bool{}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			short := pluginType.FindStringSubmatch(files[name])[1]
			// The way back undoes what the way there has announced.
			announced[name] = append(announced[name], out.rules[name]...)
			c := contrasts[name]
			for _, path := range changedPaths(short, c, announced[name]) {
				fault := fmt.Sprintf("to %ss, %s %s was %s and is %s", to, short, path, c.Before[path], c.After[path])
				if !said[fault] {
					t.Errorf("%s\n%s", fault, files[name])
				}
				said[fault] = true
			}
		}
		files = out.files
	}
}

var pluginType = regexp.MustCompile(`(?m)^(?: \* @|#\[)([A-Z]\w+)\(`)

// changedPaths returns where two definitions differ in a way that matters, and that no finding announces.
func changedPaths(short string, c contrast, rules []string) (paths []string) {
	if c.After["throws"] != "" {
		return []string{"throws"}
	}
	for _, path := range differences(c.Before, c.After) {
		was := strings.TrimPrefix(c.Before[path], "null")
		is := strings.TrimPrefix(c.After[path], "null")
		isLabel := strings.HasSuffix(path, "/label") || strings.HasSuffix(path, "/description")
		mayDiffer := (isLabel && strings.Contains(was+is, `t["`)) || (short == "SectionStorage" && path == "/provider")
		mayDiffer = mayDiffer || (path == "/display_types" && !c.HasTitle)
		isAnnounced := mayDiffer && slices.Contains(rules, refusal.Differs)
		switch {
		case was == is || isAnnounced || isSameDefault(short, path, was, is) || isSameDefault(short, path, is, was):
		case slices.Contains(rules, refusal.Coerced) && isCoerced(was, is):
		default:
			paths = append(paths, path)
		}
	}
	return paths
}

// isCoerced reports whether the second value is the first with another type: the same digits, or the same truth.
func isCoerced(was, is string) bool {
	if is == "true" || is == "false" {
		isFalsy := slices.Contains([]string{`""`, `"0"`, "0"}, was)
		return isFalsy == (is == "false")
	}
	return strings.Trim(was, `"`) == strings.Trim(is, `"`)
}

// emptyDefaults holds the keys for which one spelling has this value by default, and the other null or nothing.
// Drupal's core treats the two alike.
var emptyDefaults = map[string]string{
	`""`: "admin admin_label category confirm_form_route_name description help label label_collection label_plural " +
		"label_singular permission short_title title type",
	"[]":    "additional base column_groups config_dependencies constraints extensions forms serialized_property_names",
	"false": "entity_reference_display no_ui returns_response uses_hook_block uses_menu_links uses_route",
	"0":     "weight",
}

func isSameDefault(short, path, a, b string) bool {
	key := strings.TrimPrefix(path, "/")
	switch {
	case b == "" && slices.Contains(strings.Fields(emptyDefaults[a]), key):
		return true
	case short == "MigrateSource" && key == "providers/0":
		return b == "" // the discovery adds these to an annotation
	case key == "register_theme":
		return b == "" // it counts only beside "theme", which these attributes do not take
	case short == "FieldType" && (strings.HasSuffix(key, "definition_class") || strings.HasPrefix(key, "unwrap_")):
		return b == "" // the deriver of data types sets these
	case short == "EntityType" && key == "group_label":
		return a == `""` && strings.HasPrefix(b, `t["Other"`) // getGroupLabel() falls back to that
	}
	return strings.HasSuffix(key, "_class") && a == strings.Replace(b, `"`, `"\\`, 1)
}

func TestDrupalGetsTheSameDefinitionForEachKey(t *testing.T) {
	// All values would make a recording of some megabytes.
	every := 7
	if os.Getenv(phptest.SourcesVariable) != "" && os.Getenv(phptest.RecordVariable) == "" {
		every = 1
	}
	eachDrupal(t, "drupal", recordedDrupals, func(t *testing.T, d drupal) { d.thereAndBack(t, d.generated(every)) })
}

// The input of this test is Drupal's own code, so it has no recording.
func TestDrupalGetsTheSameDefinitionsOfItsOwnPlugins(t *testing.T) {
	// The oldest release has the most annotations.
	root := phptest.Releases(t, "drupal/core", "*")[0].Dir
	classDoc := regexp.MustCompile(`(?ms)^(/\*\*\n(?: \*[^\n]*\n)*? \*/)\n(?:final )?class `)
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".php" {
			return err
		}
		source, err := os.ReadFile(filepath.Join(root, path))
		found := classDoc.FindSubmatch(source)
		if found != nil && pluginType.Match(found[1]) {
			addPlugin(files, string(found[1]))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	eachDrupal(t, "", nil, func(t *testing.T, d drupal) { d.thereAndBack(t, maps.Clone(files)) })
}
