package acting

import (
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
)

// hyperfRuntime has the minor version, after the doctrine/annotations that 2.2 needs.
func hyperfRuntime(t *testing.T, minor string) phptest.Runtime {
	t.Helper()
	return phptest.Recorded(t, "hyperf-"+minor, func() phptest.Runtime {
		releases := newest(t, "doctrine/annotations 1.14", "hyperf/hyperf "+minor)
		if minor != "2.2" {
			// The functions of two whole releases cannot be loaded together.
			older := phptest.Newest(t, "hyperf/hyperf", "2.2.*")
			older.Package = "hyperf/contract"
			older.Dir = filepath.Join(older.Dir, "src", "contract")
			releases = append(releases, older)
		}
		return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: releases}
	}, "testdata/project.php", "testdata/upgrade.php")
}

// hyperfTrial locks each package of the profile at the runtime's version.
func hyperfTrial(t *testing.T, runtime phptest.Runtime, name string, samples ...string) acting.Trial {
	t.Helper()
	trial := acting.Trial{Name: name, Runtime: runtime, Script: "testdata/hyperf/act.php", Locked: map[string]string{}}
	for pkg := range profiles.Builtin("hyperf").Packages {
		trial.Locked[pkg] = runtime.Releases[1].Version.String()
	}
	for i, sample := range samples {
		samples[i] = "testdata/hyperf/" + sample + ".txtar"
	}
	trial.Files = phptest.Archives(t, samples...)
	return trial
}

func TestHyperfCollectsAndRoutesBothSpellingsAlike(t *testing.T) {
	var shown acting.Shown
	runtime := hyperfRuntime(t, "2.2")
	answer := shown.Try(t, hyperfTrial(t, runtime, "catalogued", "routes", "services"))
	expectIn(t, answer, "http", `"DELETE /crates/wipe":"App\\Cors > App\\Staff > App\\Audit > App\\Crates::wipe"`)

	answer = shown.Try(t, hyperfTrial(t, runtime, "further packages", "routes", "packages"))
	expectIn(t, answer, `App\Calls`, `RateLimit":{"create":1`, `"timeout":0.5`)

	answer = shown.Try(t, hyperfTrial(t, runtime, "forms", "routes", "forms"))
	expectIn(t, answer, "http", `"GET /forms/several":"App\\Staff > App\\Audit > App\\Forms::several"`,
		`"GET /forms/first":"App\\Staff > App\\Forms::onlyTheFirstCounts"`)
	expectIn(t, answer, "rpc", `App\\Staff > App\\Audit > App\\Crane::lift`)

	stays := hyperfTrial(t, runtime, "what stays", "routes", "stays")
	stays.Locked["symfony/validator"] = "5.4.40"
	stays.Left = []string{
		`does not read "middlewares"`, `may then read App\Guard differently`, "has no effect there today",
		`nothing is known about the class Hyperf\Tracer`, "must convert together", "Hyperf's RPC server",
	}
	answer = shown.Try(t, stays)
	expectIn(t, answer, "http", `"GET /stays/named":"App\\Stays::named"`, `"App\\Staff > App\\Stays::subclass"`)
	acting.Prove(t, "hyperf", &shown)
}

func TestHyperf3RoutesTheAttributesAsHyperf2DidTheAnnotations(t *testing.T) {
	runtime := hyperfRuntime(t, "3.1")
	var shown acting.Shown
	answer := shown.Try(t, hyperfTrial(t, runtime, "upgrade", "routes", "services"))
	expectIn(t, answer, "http", `"POST /crates/add":"App\\Cors > App\\Staff > App\\Audit > App\\Crates::add"`)
}
