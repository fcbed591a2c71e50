package config

import (
	"path/filepath"
	"testing"
)

func TestGlobsMatchBelowTheConfiguration(t *testing.T) {
	settings := &Config{Dir: t.TempDir()}
	path := filepath.Join(settings.Dir, "src", "Generated", "A.php")
	for glob, want := range map[string]bool{"src/Generated/**": true, "./src/": true, "**/A.php": true, "src/{Gen*,Old}": true, "Generated": false, "*.php": false} {
		if settings.Matches([]string{glob}, path) != want {
			t.Errorf("%s: want %v", glob, want)
		}
	}
}
