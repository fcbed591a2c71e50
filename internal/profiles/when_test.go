package profiles_test

import (
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

func TestAViewKeepsOnlyTheFactsThatHold(t *testing.T) {
	profile := mustDecode(t, `
		[[class]]
		name = 'Log'
		unnamed = 'old'
		[[class]]
		name = 'Log'
		when = { "a/b" = ">=2" }
		unnamed = 'new'
		[[tag]]
		name = 'log'
		leave = 'why'
		when = { "a/b" = ">=2" }
		[[setting]]
		advice = 'do'
		when = { "a/b" = ">=2" }
		[[version]]
		when = { "a/b" = ">=2" }
		unit = 'class'
		inherited = true`)
	for holds, want := range map[bool]struct {
		entries int
		unit    profiles.Unit
	}{false: {1, profiles.UnitKind}, true: {4, profiles.UnitClass}} {
		decide := func(_ *profiles.Profile, when profiles.When) bool { return holds || len(when) == 0 }
		view := profiles.NewView(profiles.Set{profile}, decide)
		got := view.For(`Acme\Notes\Log`)
		entries := len(got.Classes) + len(got.Tags) + len(got.Settings)
		if entries != want.entries || got.Unit != want.unit || got.Inherited != holds {
			t.Errorf("where the condition is %v: %+v", holds, got)
		}
	}
	if len(profile.Classes) != 2 || profile.Unit != profiles.UnitKind {
		t.Errorf("a view changed the profile: %+v", profile)
	}
}

func TestASwitchMatchesWholeValues(t *testing.T) {
	setting := profiles.Switch{Annotations: "annotations?", Attributes: "attribute", Nothing: "xml|yml"}
	for value, want := range map[string]profiles.Sight{
		"annotation": profiles.SeesAnnotations,
		"attribute":  profiles.SeesAttributes,
		"yml":        profiles.SeesNothing,
		"attributes": "",
		"myyml":      "",
	} {
		if got := setting.SightOf(value); got != want {
			t.Errorf("%s: got %q, want %q", value, got, want)
		}
	}
}
