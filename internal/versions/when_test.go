package versions

import (
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

func TestHolds(t *testing.T) {
	table, _ := tree{"composer.json": "{}", "composer.lock": lock}.open(t, nil)
	profile := &profiles.Profile{Packages: map[string][]string{"acme/own": {"Acme"}}}
	for _, c := range []struct {
		when profiles.When
		want bool
	}{
		{nil, true},
		{profiles.When{orm: ">=2.14.1"}, true},
		{profiles.When{orm: ">=2.14.2"}, false},
		{profiles.When{orm: "*", "php": "<8.1"}, false},
		{profiles.When{orm: profiles.Absent}, false},
		{profiles.When{"a/b": profiles.Absent}, true},
		{profiles.When{"a/b": "*"}, false},
		// The profile's own package is in use, so without a version the newest stands in.
		{profiles.When{"acme/own": ">=9"}, true},
	} {
		if got := table.Holds(profile, c.when); got != c.want {
			t.Errorf("%s: got %v", c.when, got)
		}
	}
}
