package profiles_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

func TestAProfileConvertsAllUnlessItListsClasses(t *testing.T) {
	for text, want := range map[string]bool{
		``:                              true,
		`general-reader = "the loader"`: true,
		`tested = []`:                   false,
		`tested = ["Log"]`:              false,
		`extends = "symfony-validator"`: true,
		`extends = "neos-flow"`:         false,
		"extends = 'neos-flow'\ngeneral-reader = 'ours'": true,
	} {
		if got := mustDecode(t, text).ConvertsAll(); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestAnExtendingProfileAddsToWhatWasTested(t *testing.T) {
	got := mustDecode(t, "extends = 'contao'\n"+class).Tested
	want := slices.Concat(profiles.Builtin("contao").Tested, []string{`Acme\Notes\Log`, `Acme\Notes\*`})
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAMistakeInAClaimOrAReaderIsNamed(t *testing.T) {
	const reader = "[[reader]]\nname = 'r'\n"
	for text, want := range map[string]string{
		"tested = []\ngeneral-reader = 'all'":            `4: a profile has "tested" or "general-reader", and not both`,
		`tested = ["no name"]`:                           `3: "no name" is not a class name`,
		class + `allow-on = ["metod"]`:                   `5: allow-on cannot be "metod"`,
		reader + `agrees-with = { call = "throttle" }`:   `5: "agrees-with" needs "call" and "key"`,
		reader + `autoconfigure = { default-for = "A" }`: `5: "autoconfigure" needs "default-with" and "default-for"`,
	} {
		if _, err := decode(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
