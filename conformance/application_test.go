package conformance

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/annolint/annolint"
	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/internal/workspace"
)

// actAsCommand is the environment variable that makes the test binary act as annolint, which saves a build.
const actAsCommand = "ANNOLINT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(actAsCommand) != "" {
		annolint.Main()
	}
	m.Run()
}

// application is a Symfony application on disk.
type application struct {
	t *testing.T
	// root has composer.json, and dir has src and config.
	root, dir string
}

// boot is what testdata/kernel/boot.php prints for one environment.
type boot struct {
	ProjectDir string
	Settings   map[string]bool
	Behaviour  behaviour
}

type behaviour struct {
	Routes, Violations []string
	Serialized         string
	Injected           bool
	// Responses holds the body for each request, or the status if it failed.
	Responses map[string]string
}

// newApplication writes the shop, and then the named archives over it, to a directory at or below Composer's root.
func newApplication(t *testing.T, below string, archives ...string) application {
	t.Helper()
	phptest.Need(t, "ext-dom", "ext-simplexml", "Symfony/Bundle/FrameworkBundle", "Symfony/Component/Yaml")
	// The kernel resolves links, and on macOS the temporary directory is behind one.
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	app := application{t: t, root: root, dir: filepath.Join(root, below)}
	for _, name := range append([]string{"shop"}, archives...) {
		archive, err := txtar.ParseFile("testdata/kernel/" + name + ".txtar")
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			app.write(file.Name, string(file.Data))
		}
	}
	app.writeComposerFiles(path.Join(below, "src"))
	return app
}

// writeComposerFiles states the installed versions, so that annolint decides for the code that then runs.
func (a application) writeComposerFiles(sources string) {
	a.t.Helper()
	versions := map[string]string{"doctrine/annotations": phptest.Installed["doctrine/annotations"].String()}
	installed := phptest.Run[string](a.t, "testdata/kernel/version.php", "")
	components := []string{
		"config", "dependency-injection", "framework-bundle", "http-kernel",
		"routing", "serializer", "validator", "yaml",
	}
	for _, component := range components {
		versions["symfony/"+component] = installed
	}
	required := map[string]string{"php": ">=8.2"}
	var locked []map[string]string
	for name, version := range versions {
		required[name] = "^" + version
		locked = append(locked, map[string]string{"name": name, "version": version})
	}
	a.writeJSON("composer.lock", map[string]any{"packages": locked})
	a.writeJSON("composer.json", map[string]any{
		"type":     "project",
		"require":  required,
		"autoload": map[string]any{"psr-4": map[string]string{`App\`: sources}},
	})
}

func (a application) writeJSON(name string, value any) {
	a.t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		a.t.Fatal(err)
	}
	writeFile(a.t, filepath.Join(a.root, name), string(text))
}

func (a application) write(name, text string) {
	a.t.Helper()
	writeFile(a.t, filepath.Join(a.dir, name), text)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func (a application) read(name string) string {
	a.t.Helper()
	text, err := os.ReadFile(filepath.Join(a.dir, name))
	if err != nil {
		a.t.Fatal(err)
	}
	return string(text)
}

// boot starts the real kernel with an empty cache, in each of the environments.
func (a application) boot(environments ...string) map[string]boot {
	a.t.Helper()
	return phptest.Run[map[string]boot](a.t, "testdata/kernel/boot.php", map[string]any{
		"sources":      filepath.Join(a.dir, "src"),
		"scratch":      a.t.TempDir(),
		"environments": environments,
	})
}

// migrate runs "annolint migrate --write" in Composer's root. It fails the test on trouble, but not on findings.
func (a application) migrate() (output string) {
	a.t.Helper()
	self, err := os.Executable()
	if err != nil {
		a.t.Fatal(err)
	}
	command := exec.Command(self, "migrate", "--write")
	command.Dir = a.root
	// By default the race detector waits for a second before a program exits.
	command.Env = append(command.Environ(), actAsCommand+"=1", "GORACE=atexit_sleep_ms=0")
	printed, err := command.CombinedOutput()
	var exit *exec.ExitError
	hasFindings := errors.As(err, &exit) && exit.ExitCode() == 1
	if err != nil && !hasFindings {
		a.t.Fatalf("%v\n%s", err, printed)
	}
	a.t.Logf("%s", printed)
	return string(printed)
}

// seenByAnnolint returns the application as annolint understands it, without running any of it.
func (a application) seenByAnnolint() *symfony.App {
	a.t.Helper()
	opened, err := workspace.New(&config.Config{Dir: a.root}, a.root, 1)
	if err != nil {
		a.t.Fatal(err)
	}
	if err := opened.Open([]string{a.root}); err != nil {
		a.t.Fatal(err)
	}
	apps := symfony.Applications(opened.Projects[0].Project)
	if len(apps) != 1 {
		a.t.Fatalf("annolint finds %d applications, want 1", len(apps))
	}
	return apps[0]
}
