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

func eachDrupal(t *testing.T, test func(t *testing.T, d drupal)) {
	for _, release := range phptest.Releases(t, "drupal/core", ">=10.2") {
		t.Run(filepath.Base(release.Dir), func(t *testing.T) {
			constraint := "8.2.*"
			if release.Version[0] >= 11 {
				constraint = ">=8.3"
			}
			runtime := phptest.Runtime{PHP: phptest.PHP(t, constraint), Releases: []phptest.Release{release}}
			types := phptest.RunOn[pluginTypes](t, runtime, "testdata/drupal_types.php", "")
			test(t, drupal{Runtime: runtime, release: release, types: types})
		})
	}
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

func (d drupal) generated() map[string]string {
	files := map[string]string{}
	for _, class := range slices.Sorted(maps.Keys(d.types.Annotations)) {
		short := php.ShortName(class)
		keys := append([]string{"other", "provider", "deriver"}, d.types.Annotations[class]...)
		needed := map[string]string{"id": `"a"`}
		format := "@" + short + "(%s)"
		switch {
		case strings.HasSuffix(short, "EntityType"):
			keys = append(keys, d.types.EntityKeys...)
		case short == "ViewsRow" || short == "ViewsStyle":
			needed["display_types"] = `{"normal"}`
		case short == "CKEditor5Plugin":
			needed["ckeditor5"] = editorAspects
			needed["drupal"] = drupalAspects
		case short == "CKEditor5AspectsOfCKEditor5Plugin":
			clear(needed)
			format = `@CKEditor5Plugin(id = "a", drupal = ` + drupalAspects + ", ckeditor5 = " + format + ")"
		case short == "DrupalAspectsOfCKEditor5Plugin":
			clear(needed)
			format = `@CKEditor5Plugin(id = "a", ckeditor5 = ` + editorAspects + ", drupal = " + format + ")"
		}
		for _, parameter := range d.types.Attributes[d.attributeOf(class)] {
			keys = append(keys, parameter.Name)
			if parameter.Required {
				needed[parameter.Name] = valueFor(parameter.Type)
			}
		}
		add := func(key, value string) {
			given := maps.Clone(needed)
			given[key] = value
			var args []string
			for _, name := range slices.Sorted(maps.Keys(given)) {
				if given[name] != "" {
					args = append(args, name+" = "+given[name])
				}
			}
			addPlugin(files, fmt.Sprintf("/**\n * "+format+"\n */", strings.Join(args, ", ")))
		}
		addPlugin(files, fmt.Sprintf("/**\n * "+format+"\n */", `"a"`))
		for _, key := range slices.Sorted(maps.Keys(needed)) {
			add(key, "")
		}
		slices.Sort(keys)
		for _, key := range slices.Compact(keys) {
			for _, value := range values {
				add(key, value)
			}
		}
		for _, context := range contexts {
			add("context_definitions", `{"a" = @ContextDefinition(`+context+`)}`)
		}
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
		before := d.definitions(t, files)
		after := d.definitions(t, out.files)
		// A difference in the defaults would be said for each plugin of its type.
		said := map[string]bool{}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			short := pluginType.FindStringSubmatch(files[name])[1]
			// The way back undoes what the way there has announced.
			announced[name] = append(announced[name], out.rules[name]...)
			for _, path := range changedPaths(short, before[name], after[name], announced[name]) {
				fault := fmt.Sprintf("to %ss, %s %s was %s and is %s", to, short, path, before[name][path], after[name][path])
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
func changedPaths(short string, before, after view, rules []string) (paths []string) {
	switch {
	case before["throws"] != "":
		return nil
	case after["throws"] != "":
		return []string{"throws"}
	}
	for _, path := range differences(before, after) {
		was := strings.TrimPrefix(before[path], "null")
		is := strings.TrimPrefix(after[path], "null")
		isLabel := strings.HasSuffix(path, "/label") || strings.HasSuffix(path, "/description")
		mayDiffer := isLabel && strings.Contains(was+is, `t["`) || short == "SectionStorage" && path == "/provider"
		mayDiffer = mayDiffer || path == "/display_types" && !strings.HasPrefix(before["/title"], "t[")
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
	eachDrupal(t, func(t *testing.T, d drupal) { d.thereAndBack(t, d.generated()) })
}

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
	eachDrupal(t, func(t *testing.T, d drupal) { d.thereAndBack(t, maps.Clone(files)) })
}
