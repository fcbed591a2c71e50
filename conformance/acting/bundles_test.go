package acting

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
)

// These trials boot a kernel with the real bundles, and send it the requests that the sample lists.

const sensioPackage = "sensio/framework-extra-bundle"

// onKernel returns a bundle's recorded minors, with Symfony and the further packages that it runs on.
func onKernel(name, pkg, constraint string, minors []string, needs map[string]string) phptest.Library {
	runtime := func(t *testing.T, release phptest.Release) phptest.Runtime {
		runtime := phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{release}}
		for _, needed := range slices.Sorted(maps.Keys(needs)) {
			runtime.Releases = append(runtime.Releases, phptest.Newest(t, needed, needs[needed]))
		}
		return runtime
	}
	return phptest.Library{
		Name:       name,
		Package:    pkg,
		Constraint: constraint,
		Minors:     minors,
		Runtime:    runtime,
		Scripts:    []string{"testdata/project.php"},
	}
}

func kernelTrial(t *testing.T, runtime phptest.Runtime, samples ...string) acting.Trial {
	paths := []string{"testdata/bundles/kernel.txtar"}
	for _, sample := range samples {
		paths = append(paths, "testdata/bundles/"+sample+".txtar")
	}
	return acting.Trial{
		Name:    samples[0],
		Runtime: runtime,
		Script:  "testdata/bundles/serve.php",
		Files:   phptest.Archives(t, paths...),
	}
}

// requireStatuses makes sure that the sample works as it says, so that equal answers are not equal failures.
// Each request's name ends with the status that it gets.
func requireStatuses(t *testing.T, answer acting.Answer) {
	t.Helper()
	if len(answer) == 0 {
		t.Error("no request was answered")
	}
	for request, got := range answer {
		_, status, _ := strings.Cut(request, " -> ")
		if !strings.HasPrefix(string(got), `"`+status+" ") {
			t.Errorf("%s: got %s", request, got)
		}
	}
}

func sensioNeeds(symfony string) map[string]string {
	return map[string]string{
		"symfony/symfony":          symfony,
		"doctrine/annotations":     "1.14.*",
		"doctrine/doctrine-bundle": "2.13.*",
		"doctrine/orm":             "2.20.*",
		"doctrine/dbal":            "3.9.*",
		"twig/twig":                "3.14.*",
	}
}

func TestSensiosListenersActOnBothSpellings(t *testing.T) {
	sensio := onKernel("sensio", sensioPackage, ">=6.1.2", []string{"6.1", "6.2"}, sensioNeeds("5.4.*"))
	sensio.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		var shown acting.Shown
		requireStatuses(t, shown.Try(t, kernelTrial(t, runtime, "sensio", "sensio_routes")))
		acting.Prove(t, "sensio", &shown)
	})
}

func TestSymfonysListenersTakeOverFromSensios(t *testing.T) {
	needs := sensioNeeds("6.4.*")
	needs["doctrine/event-manager"] = "2.0.*"
	needs["psr/cache"] = "3.0.*"
	needs["psr/clock"] = "1.0.*"
	sensio := onKernel("sensio-to-symfony", sensioPackage, ">=6.2.9", []string{"6.2"}, needs)
	sensio.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		trial := kernelTrial(t, runtime, "sensio", "sensio_routes")
		trial.Options = job.Options{Only: []string{"sensio-to-symfony", "symfony-routing"}}
		var shown acting.Shown
		requireStatuses(t, shown.Try(t, trial))
		acting.Prove(t, "sensio-to-symfony", &shown)
	})
}

func TestFOSRestActsOnBothSpellings(t *testing.T) {
	needs := map[string]string{
		"symfony/symfony":        "5.4.*",
		"doctrine/annotations":   "1.14.*",
		"twig/twig":              "3.14.*",
		"willdurand/negotiation": "3.1.*",
		sensioPackage:            "6.2.*",
	}
	// In 3.2.0 a RequestParam is not strict by default, in either spelling, so the sample gets other statuses.
	rest := onKernel("fos-rest", "friendsofsymfony/rest-bundle", ">=3.2.1", []string{"3.2", "3.6"}, needs)
	rest.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		var shown acting.Shown
		requireStatuses(t, shown.Try(t, kernelTrial(t, runtime, "fos_rest")))
		acting.Prove(t, "fos-rest", &shown)
	})
}

func TestAPIPlatformActsOnBothSpellings(t *testing.T) {
	needs := map[string]string{
		"symfony/symfony":        "5.4.*",
		"doctrine/annotations":   "1.14.*",
		"twig/twig":              "3.14.*",
		"willdurand/negotiation": "3.1.*",
	}
	// Early releases of 2.6 do not boot without TwigBundle.
	platform := onKernel("api-platform", "api-platform/core", "^2.6.8", []string{"2.6", "2.7"}, needs)
	platform.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		samples := []string{"api_platform"}
		if !runtime.Releases[0].Version.Before(semver.Version{2, 7}) {
			samples = append(samples, "api_platform_27")
		}
		var shown acting.Shown
		requireStatuses(t, shown.Try(t, kernelTrial(t, runtime, samples...)))
		acting.Prove(t, "api-platform", &shown)
	})
}
