package acting

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

// recordedWith is recorded for a library that needs others. Each is given as for newest.
func recordedWith(t *testing.T, name string, packages ...string) phptest.Runtime {
	t.Helper()
	pick := func() phptest.Runtime {
		return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: newest(t, packages...)}
	}
	return phptest.Recorded(t, name, pick, "testdata/project.php", "testdata/upgrade.php")
}

// newest returns the newest release of each "vendor/name minor".
func newest(t *testing.T, packages ...string) (releases []phptest.Release) {
	t.Helper()
	for _, entry := range packages {
		pkg, minor, _ := strings.Cut(entry, " ")
		releases = append(releases, phptest.Newest(t, pkg, minor+".*"))
	}
	return releases
}

// expectIn checks that the library did what a sample is about. Two equal answers may both be a failure.
func expectIn(t *testing.T, answer acting.Answer, aspect string, parts ...string) {
	t.Helper()
	var compact bytes.Buffer
	if err := json.Compact(&compact, answer[aspect]); err != nil {
		t.Fatalf("%s: %v", aspect, err)
	}
	text := strings.NewReplacer(`\u003e`, ">", `\u003c`, "<").Replace(compact.String())
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%s lacks %s:\n%s", aspect, part, text)
		}
	}
}
