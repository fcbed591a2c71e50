package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRequirements(t *testing.T) {
	for text, want := range map[string]struct{ lowest, allowed, refused Version }{
		"^7.4 || ^8.0":   {Version{7, 4}, Version{8, 3}, Version{9, 0}},
		"~6.1.0":         {Version{6, 1}, Version{6, 1}, Version{6, 2}},
		"~6.1":           {Version{6, 1}, Version{6, 4}, Version{7, 0}},
		"5.4.*":          {Version{5, 4}, Version{5, 4}, Version{5, 5}},
		">= 8.1.2, <8.3": {Version{8, 1, 2}, Version{8, 2}, Version{8, 3}},
		"8.0 - 8.2":      {Version{8, 0}, Version{8, 2}, Version{8, 3}},
		"^2.14@dev":      {Version{2, 14}, Version{2, 20}, Version{2, 13}},
	} {
		if r := ParseRequirement(text); r.Lowest() != want.lowest || !r.AllowsMinor(want.allowed) || r.AllowsMinor(want.refused) {
			t.Errorf("%s gives %v", text, r)
		}
	}
	if r := ParseRequirement("dev-main"); r.Lowest().Known() || !r.AllowsMinor(Version{3, 1}) {
		t.Errorf("a branch gives %v", r)
	}
}

func composerWith(t *testing.T, files map[string]string) (*Composer, error) {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return LoadComposer(dir)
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
	if err != nil || composer.PHP != (Version{8, 1}) {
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

func TestGlobsMatchBelowTheConfiguration(t *testing.T) {
	settings := &Config{Dir: t.TempDir()}
	path := filepath.Join(settings.Dir, "src", "Generated", "A.php")
	for glob, want := range map[string]bool{"src/Generated/**": true, "./src/": true, "**/A.php": true, "src/{Gen*,Old}": true, "Generated": false, "*.php": false} {
		if settings.Matches([]string{glob}, path) != want {
			t.Errorf("%s: want %v", glob, want)
		}
	}
}
