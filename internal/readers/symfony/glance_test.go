package symfony

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

func TestAGlanceKeepsTheLinesOfItsSections(t *testing.T) {
	for text, want := range map[string]string{
		"twig:\n  a: 1\nframework:\n  b: 2\n": "\n\nframework:\n  b: 2\n",
		"# note\ntwig:\n  a: 1\n":             "",
		"twig: &a {}\nframework: *a\n":        "twig: &a {}\nframework: *a\n",
		"{twig: 1, framework: 2}":             "{twig: 1, framework: 2}",
		"  framework: 2\n":                    "  framework: 2\n",
	} {
		if got := withoutOtherSections(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAGlanceSeesEverySettingThatLintAsksAbout(t *testing.T) {
	for _, profile := range profiles.AllBuiltin() {
		for _, reader := range profile.Readers {
			keys := []string{reader.Mappings}
			if reader.Switch != nil && len(reader.Switch.Files) == 0 {
				keys = reader.Switch.Keys
			}
			for _, key := range keys {
				isSeen := slices.ContainsFunc(GlancedSections, func(start string) bool { return strings.HasPrefix(key, start) })
				if key != "" && reader.Step != "" && !isSeen {
					t.Errorf("%s: %s is not among the sections", profile.Name, key)
				}
			}
		}
	}
}
