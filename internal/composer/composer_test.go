package composer

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/semver"
)

func composerWith(t *testing.T, files map[string]string) (*Project, error) {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return Load(dir)
}

func TestInstalledVersions(t *testing.T) {
	composer, err := composerWith(t, map[string]string{
		"composer.json": "\xef\xbb\xbf{\r\n\"require\": {\"php\": \"^8.1\"}, \"autoload\": {\"psr-4\": []}, \"config\": {\"platform\": {\"php\": false}}}",
		"composer.lock": `{"_readme": ["a \"quoted\" ] \\"], "packages": [
			{"description": "}", "name": "acme\/plain", "version": "v1.2.3", "abandoned": true, "size": -1.5e3},
			{"name": "acme/branch", "version": "dev-main", "extra": {"branch-alias": {"dev-main": "3.1.x-dev"}}},
			{"name": "acme/whole", "version": "2.0.0", "replace": {"acme/part": "self.version", "acme/polyfill": "*"}}
		], "packages-dev": [{"name": "symfony/symfony", "version": "v5.4.9"}], "platform": []}`,
	})
	if err != nil || composer.PHP != (semver.Version{8, 1}) {
		t.Fatal(composer, err)
	}
	for name, want := range map[string]string{"acme/plain": "1.2.3", "acme/branch": "3.1", "acme/part": "2.0", "acme/polyfill": "0.0", "symfony/routing": "5.4.9"} {
		if got := composer.Installed(name).String(); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestBrokenComposerFilesNameTheLine(t *testing.T) {
	for _, name := range []string{"composer.json", "composer.lock"} {
		if _, err := composerWith(t, map[string]string{name: "{\n\"packages\": [\n<<<<<<< HEAD\n]}"}); err == nil || !strings.Contains(err.Error(), name+":3:") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
