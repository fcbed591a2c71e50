package sensio

import (
	"flag"
	"maps"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
)

var controllers = flag.Int("controllers", 250, "how many controllers to generate")

// answer is what a visitor gets. Cause is the message of an exception that nothing handled.
type answer struct {
	Status             int
	Body, Cache, Cause string
}

// answers holds those of each application, by request.
type answers map[string]map[string]answer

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
func (d deployment) serve(t *testing.T, symfony phptest.Release) answers {
	runtime := phptest.Runtime{PHP: phptest.PHP(t, ">=8.2 <8.4"), Releases: []phptest.Release{
		symfony,
		phptest.Newest(t, "sensio/framework-extra-bundle", "6.2.*"),
		phptest.Newest(t, "doctrine/doctrine-bundle", "2.*"),
		phptest.Newest(t, "doctrine/orm", "2.*"),
		phptest.Newest(t, "doctrine/dbal", "3.*"),
		phptest.Newest(t, "doctrine/event-manager", "2.*"),
	}}
	all := answers{}
	for s, sources := range d {
		input := kernelInput{Dir: t.TempDir(), Sources: sources, Settings: s.doctrineYAML()}
		if symfony.Version[0] < 7 {
			input.HasSensio = true
			input.Settings += s.sensioYAML()
		}
		maps.Copy(all, phptest.RunOn[answers](t, runtime, "testdata/serve.php", input))
	}
	return all
}

func TestAnswersStayTheSame(t *testing.T) {
	for _, symfony := range phptest.Releases(t, "symfony/symfony", ">=6.2.2 <7") {
		t.Run(symfony.String(), func(t *testing.T) {
			compareOn(t, symfony, symfony, func(outcome) bool { return true })
		})
	}
}

// What has left the bundle altogether must also answer the same once Symfony is upgraded and the bundle removed.
func TestAnswersStayTheSameWithoutTheBundle(t *testing.T) {
	last := phptest.Newest(t, "symfony/symfony", "6.4.*")
	needsNoBundle := func(out outcome) bool {
		_, left := out.Totals()
		return left == 0 && !out.settings.autoConvert
	}
	for _, symfony := range phptest.Releases(t, "symfony/symfony", "7.0.* || 7.1.*") {
		t.Run(symfony.String(), func(t *testing.T) { compareOn(t, last, symfony, needsNoBundle) })
	}
}

func compareOn(t *testing.T, from, to phptest.Release, counts func(outcome) bool) {
	m := newMigrator(t, from.Version)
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
				t.Errorf("%s, %+v\nwas %+v\nis  %+v\n%s\n%s", request, a.settings, want, got, a.code, outcomes[a.name].report(a))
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
