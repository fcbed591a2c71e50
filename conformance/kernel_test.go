package conformance

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
)

// workingShop is what the shop does when all of its metadata is read.
var workingShop = behaviour{
	Routes: []string{
		`shop_app_shop_list /shop/list/{page} [[],[],{"page":1,"_controller":"App\\Controller\\ShopController::list"}]`,
		`shop_hello /shop/hello/{name} ` +
			`[["GET"],{"name":"[a-z]+"},{"_controller":"App\\Controller\\ShopController::hello"}]`,
	},
	Violations: []string{"name: Too short.", "plan: No such plan."},
	Serialized: `{"nickname":"Al","plan":"tin"}`,
	Injected:   true,
	Responses: map[string]string{
		"GET /shop/hello/ada":  "Hello ada, from the shop",
		"GET /shop/hello/42":   "404",
		"POST /shop/hello/ada": "405",
		"POST /refund":         "404",
	},
}

// migrateAndCompare migrates the application, and checks that each environment then does what it did before.
func migrateAndCompare(app application, before map[string]boot) (output string) {
	app.t.Helper()
	output = app.migrate()
	for name, after := range app.boot(slices.Sorted(maps.Keys(before))...) {
		if !reflect.DeepEqual(before[name], after) {
			app.t.Errorf("%s:\nbefore %+v\n after %+v", name, before[name], after)
		}
	}
	return output
}

var shopAnnotation = regexp.MustCompile(`@(Route|Assert|Groups|SerializedName|required)\b`)

// checkShopIsConverted keeps a test from passing only because nothing changed.
func checkShopIsConverted(app application) {
	app.t.Helper()
	for name, source := range readTree(app.t, filepath.Join(app.dir, "src")) {
		if left := shopAnnotation.FindString(source); left != "" {
			app.t.Errorf("%s still has %s", name, left)
		}
	}
}

func TestKernelBehavesTheSameAfterAMigration(t *testing.T) {
	t.Parallel()
	app := newApplication(t, ".")
	before := app.boot("prod")
	if got := before["prod"].Behaviour; !reflect.DeepEqual(got, workingShop) {
		t.Fatalf("before the migration:\n got %+v\nwant %+v", got, workingShop)
	}
	migrateAndCompare(app, before)
	checkShopIsConverted(app)
}

func TestKernelAgreesOnSettings(t *testing.T) {
	t.Parallel()
	usual := []string{"dev", "prod", "test"}
	for name, test := range map[string]struct {
		archives, environments []string
	}{
		"defaults": {[]string{"yaml_defaults"}, []string{"dev", "prod", "test", "staging"}},
		"YAML":     {[]string{"yaml"}, usual},
		"XML":      {[]string{"all_formats", "xml"}, usual},
		"PHP":      {[]string{"all_formats", "php"}, usual},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			app := newApplication(t, ".", test.archives...)
			seen := app.seenByAnnolint()
			if got := seen.Environments(); !slices.Equal(got, test.environments) {
				t.Fatalf("annolint finds the environments %v, want %v", got, test.environments)
			}
			before := app.boot(test.environments...)
			checkSetting(t, seen, before, "framework.annotations", "framework.annotations.enabled")
			checkSetting(t, seen, before, "framework.serializer.enable_annotations")
			checkSetting(t, seen, before, "framework.validation.enable_annotations")

			// Without Doctrine's reader, Symfony passes over docblocks and still reads attributes.
			// annolint takes that setting for one that was changed ahead of the code, so there the shop starts to work.
			maps.DeleteFunc(before, func(_ string, b boot) bool { return !b.Settings["framework.annotations"] })
			migrateAndCompare(app, before)
			checkShopIsConverted(app)
		})
	}
}

// checkSetting compares annolint's value with the kernel's in each environment. Values lists each place once,
// in the order of the environments, so the archives let a different place win in each of them.
func checkSetting(t *testing.T, seen *symfony.App, boots map[string]boot, keys ...string) {
	t.Helper()
	values, fault := seen.Values(keys...)
	if fault != nil {
		t.Fatalf("%s:%d: %s", fault.Path, fault.Line, fault.Message)
	}
	environments := seen.Environments()
	if len(values) != len(environments) {
		t.Fatalf("%s has %d values for the environments %v", keys[0], len(values), environments)
	}
	for i, name := range environments {
		got, isKnown := isSwitchedOn(values[i])
		want := boots[name].Settings[keys[0]]
		if !isKnown || got != want {
			t.Errorf("%s in %s: annolint reads %+v, and the kernel has %v", keys[0], name, values[i], want)
		}
	}
}

// isSwitchedOn knows that each of these settings is on by default, and that Symfony takes null for true.
func isSwitchedOn(value *settings.Node) (isOn, isKnown bool) {
	if value == nil || value.Kind == settings.Null {
		return true, true
	}
	return settings.Truth(value)
}

func TestKernelAgreesOnTheProjectDirectory(t *testing.T) {
	t.Parallel()
	check := func(app application, want string) {
		app.t.Helper()
		before := app.boot("prod")
		if got := before["prod"].ProjectDir; got != want {
			app.t.Fatalf("the kernel has %s, want %s", got, want)
		}
		if got := app.seenByAnnolint().Dir; got != want {
			app.t.Errorf("annolint has %s, and the kernel has %s", got, want)
		}
		migrateAndCompare(app, before)
		checkShopIsConverted(app)
	}
	t.Run("getProjectDir is overridden", func(t *testing.T) {
		app := newApplication(t, "apps/shop", "project_dir")
		check(app, app.dir)
	})
	t.Run("only the kernel is below the root", func(t *testing.T) {
		app := newApplication(t, "apps/shop")
		// Symfony looks upwards for composer.json, and expects the settings beside it.
		if err := os.Rename(filepath.Join(app.dir, "config"), filepath.Join(app.root, "config")); err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"../../config/routes.yaml", "../../config/services.yaml"} {
			app.write(name, strings.ReplaceAll(app.read(name), "../src/", "../apps/shop/src/"))
		}
		check(app, app.root)
	})
}

func TestKernelStillRefusesWhatAListenerGuards(t *testing.T) {
	t.Parallel()
	const controller = "src/Controller/RefundController.php"
	const request = "POST /refund"
	for _, test := range []struct{ archive, annotation, attribute string }{
		{"listener_own", `/** @StaffOnly */`, `#[StaffOnly]`},
		{
			"listener_route",
			`/** @Route("/refund", options={"staff"=true}) */`,
			`#[Route('/refund', options: ['staff' => true])]`,
		},
	} {
		t.Run(test.archive, func(t *testing.T) {
			t.Parallel()
			app := newApplication(t, ".", test.archive)
			guarded := app.read(controller)
			before := app.boot("prod")
			if got := before["prod"].Behaviour.Responses[request]; got != "403" {
				t.Fatalf("before the migration, the response is %q, want 403", got)
			}

			output := migrateAndCompare(app, before)
			if got := app.read(controller); got != guarded {
				t.Errorf("the access check was changed:\n%s", got)
			}
			if !strings.Contains(output, "AccessListener.php") {
				t.Errorf("no finding names the listener:\n%s", output)
			}
			if shopAnnotation.MatchString(app.read("src/Model/Customer.php")) {
				t.Error("annotations that the listener does not ask for were left")
			}

			// This is the conversion that annolint refused. It must open the door, or the test shows nothing.
			app.write(controller, strings.Replace(guarded, test.annotation, test.attribute, 1))
			after := app.boot("prod")
			if got := after["prod"].Behaviour.Responses[request]; got != "Refunded" {
				t.Errorf("with an attribute, the response is %q, want the refund", got)
			}
		})
	}
}
