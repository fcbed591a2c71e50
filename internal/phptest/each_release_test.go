package phptest

import (
	"fmt"
	"path/filepath"
	"testing"
)

func TestEachReleaseRunsTheRecordedOnesAndWithSourcesAll(t *testing.T) {
	s := newStudio(t)
	s.write(filepath.Join(s.sources, "acme/shout/1.3.0/composer.json"), `{"require": {"acme/echo": "^1"}}`)
	s.write(filepath.Join(s.sources, "acme/echo/2.0.0/composer.json"), "{}")
	s.write(filepath.Join(s.sources, "acme/shout/1.2.3/composer.json"), `{"require-dev": {"acme/echo": "^1"}}`)
	library := Library{
		Name: "shout", Package: "acme/shout", Constraint: "*", Minors: []string{"1.2"},
		Runtime: func(t *testing.T, release Release) Runtime {
			return release.On(t, Program{}, map[string]string{"acme/echo": "2.*"})
		},
	}
	const recorded = "[acme/shout 1.2.3 acme/echo 2.0.0]"
	for _, step := range []struct{ sources, record, want string }{
		{s.sources, "1", recorded},
		{"", "", recorded},
		{s.sources, "", recorded + "[acme/shout 1.3.0]"},
	} {
		t.Setenv(SourcesVariable, step.sources)
		t.Setenv(RecordVariable, step.record)
		got := ""
		library.EachRelease(t, func(t *testing.T, runtime Runtime) {
			got += Ask(t, runtime, "releases", "", func() string { return fmt.Sprint(runtime.Releases) })
		})
		if got != step.want {
			t.Errorf("got %s, want %s", got, step.want)
		}
	}
}
