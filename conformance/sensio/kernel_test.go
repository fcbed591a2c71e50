package sensio

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
)

var controllers = flag.Int("controllers", 250, "how many controllers to generate")

// answer is what a visitor gets.
type answer struct {
	Status      int
	Body, Cache string
}

// answers holds those of each application, by request.
type answers map[string]map[string]answer

// group is one answer with the requests that get it, which keeps a recording short.
type group struct {
	answer
	// Users holds who gets it, by path.
	Users map[string]string
}

// grouped takes the application's name off each path, so that equal applications have equal groups.
func grouped(name string, byRequest map[string]answer) (groups []group) {
	for _, request := range slices.Sorted(maps.Keys(byRequest)) {
		place := slices.IndexFunc(groups, func(g group) bool { return g.answer == byRequest[request] })
		if place < 0 {
			place = len(groups)
			groups = append(groups, group{byRequest[request], map[string]string{}})
		}
		path, user, _ := strings.Cut(strings.TrimPrefix(request, "/"+name), " as ")
		groups[place].Users[path] += user + ";"
	}
	return groups
}

func ungrouped(groups []group) map[string]answer {
	byRequest := map[string]answer{}
	for _, g := range groups {
		for path, users := range g.Users {
			for user := range strings.SplitSeq(strings.TrimSuffix(users, ";"), ";") {
				byRequest[path+" as "+user] = g.answer
			}
		}
	}
	return byRequest
}

type kernelInput struct {
	Dir       string            `json:"dir"`
	Sources   map[string]string `json:"sources"`
	Settings  string            `json:"settings"`
	HasSensio bool              `json:"hasSensio"`
}

// deployment holds the sources of the applications that share each settings, and so can share a kernel.
type deployment map[settings]map[string]string

func (d deployment) add(s settings, name, source string) {
	if d[s] == nil {
		d[s] = map[string]string{}
	}
	d[s][name] = source
}

// serve runs on a release of Symfony. The bundle does not run on Symfony 7, and is left out there.
func (d deployment) serve(t *testing.T, runtime phptest.Runtime) answers {
	all := answers{}
	for s, sources := range d {
		input := kernelInput{Sources: sources, Settings: s.doctrineYAML()}
		if symfonyOf(runtime)[0] < 7 {
			input.HasSensio = true
			input.Settings += s.sensioYAML()
		}
		questions := map[string][]string{}
		for name, source := range sources {
			questions[name] = []string{input.Settings, source}
		}
		got := phptest.AskEach(t, runtime, "serve", questions, func() map[string][]group {
			input.Dir = t.TempDir()
			groups := map[string][]group{}
			for name, byRequest := range phptest.RunOn[answers](t, runtime, "testdata/serve.php", input) {
				groups[name] = grouped(name, byRequest)
			}
			return groups
		})
		for name, groups := range got {
			all[name] = ungrouped(groups)
		}
	}
	return all
}

func symfonyOf(runtime phptest.Runtime) semver.Version { return runtime.Releases[0].Version }

// symfony returns the releases that a constraint allows, of which one minor version is recorded.
func symfony(constraint, minor string) phptest.Library {
	runtime := func(t *testing.T, release phptest.Release) phptest.Runtime {
		return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{
			release,
			phptest.Newest(t, "sensio/framework-extra-bundle", "6.2.*"),
			phptest.Newest(t, "doctrine/doctrine-bundle", "2.13.*"),
			phptest.Newest(t, "doctrine/orm", "2.20.*"),
			phptest.Newest(t, "doctrine/dbal", "3.9.*"),
			phptest.Newest(t, "doctrine/event-manager", "2.0.*"),
			phptest.Newest(t, "twig/twig", "3.14.*"),
		}}
	}
	return phptest.Library{
		Name:       "symfony",
		Package:    "symfony/symfony",
		Constraint: constraint,
		Minors:     []string{minor},
		Runtime:    runtime,
		Scripts:    []string{"testdata/psr.php", "testdata/app/Model.php"},
	}
}

func TestAnswersStayTheSame(t *testing.T) {
	symfony(">=6.2.2 <7", "6.4").EachRelease(t, func(t *testing.T, from phptest.Runtime) {
		compareOn(t, from, from, func(outcome) bool { return true })
		if symfonyOf(from).Minor() != (semver.Version{6, 4}) {
			return
		}
		// What has left the bundle altogether must also answer the same once Symfony is upgraded and the bundle removed.
		symfony("7.0.* || 7.1.*", "7.1").EachRelease(t, func(t *testing.T, to phptest.Runtime) {
			compareOn(t, from, to, outcome.needsNoBundle)
		})
	})
}

func (out outcome) needsNoBundle() bool {
	_, left := out.Totals()
	return left == 0 && !out.settings.autoConvert
}

// An application that was upgraded first gets the code that TestAnswersStayTheSame runs on Symfony 7.
func TestTheMoveIsTheSameOnceTheBundleIsGone(t *testing.T) {
	withBundle := newMigrator(t, config.Version{6, 4, 12})
	upgraded := newMigrator(t, config.Version{7, 1, 5})
	upgraded.lockWithoutBundle(t)
	compared := 0
	for _, a := range append(written(t), generated(*controllers)...) {
		want := withBundle.migrate(a)
		if !want.needsNoBundle() {
			continue
		}
		compared++
		got := upgraded.migrate(a)
		if got.source != want.source || len(got.Steps) > 0 {
			t.Errorf("got %s%v\nwant %s", got.report(a), got.Steps, want.report(a))
		}
	}
	if compared == 0 {
		t.Error("no application has left the bundle")
	}
}

func compareOn(t *testing.T, from, to phptest.Runtime, counts func(outcome) bool) {
	m := newMigrator(t, symfonyOf(from))
	before, after := deployment{}, deployment{}
	outcomes := map[string]outcome{}
	moved, left := 0, 0
	applications := append(written(t), generated(*controllers)...)
	for _, a := range applications {
		out := m.migrate(a)
		converted, stayed := out.Totals()
		left += stayed
		if converted == 0 || !counts(out) {
			continue
		}
		moved += converted
		outcomes[a.name] = out
		before.add(a.settings, a.name, a.source())
		after.add(out.settings, a.name, out.source)
	}
	old := before.serve(t, from)
	current := after.serve(t, to)
	statuses := map[int]int{}
	for _, a := range applications {
		for _, request := range slices.Sorted(maps.Keys(old[a.name])) {
			want, got := old[a.name][request], current[a.name][request]
			statuses[want.Status]++
			if !isSame(want, got) {
				const format = "%s, %+v\nwas %+v\nis  %+v\n%s\n%s"
				t.Errorf(format, request, a.settings, want, got, a.code, outcomes[a.name].report(a))
				break
			}
		}
	}
	t.Logf("%d of %d controllers changed, with %d annotations moved and %d left; requests by status: %v",
		len(outcomes), len(applications), moved, left, statuses)
	if len(old) != len(outcomes) || statuses[200] == 0 || statuses[403] == 0 || statuses[404] == 0 {
		t.Error("too few requests were answered for the comparison to mean anything")
	}
}

// isSame allows the two differences that docs/migrating.md names.
func isSame(want, got answer) bool {
	// A request that crashed may now be turned away, or be answered with "not modified".
	if want.Status == 500 {
		return got.Status != 200
	}
	// Symfony's Cache does not apply to a request that a check or a lookup has ended.
	isUncached := got.Cache == `{"cache-control":["no-cache, private"]}`
	if isUncached && (want.Status == 404 || want.Status == 410) {
		want.Cache = got.Cache
	}
	return want.Status == got.Status && want.Cache == got.Cache && want.Body == got.Body
}
