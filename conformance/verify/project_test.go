package verify

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint"
	"github.com/annolint/annolint/internal/phptest"
)

// actAsCommand is the environment variable that makes the test binary act as annolint, which saves a build.
const actAsCommand = "ANNOLINT_TEST_AS_COMMAND"

// partOfEverySecret is in each password and key that the tests make up.
const partOfEverySecret = "hunter"

func TestMain(m *testing.M) {
	if os.Getenv(actAsCommand) != "" {
		annolint.Main()
	}
	m.Run()
}

type project struct {
	*testing.T
	dir, php string
}

// newProject writes app.txtar and the named archives over it. Its lock file has what the runtime loads.
func newProject(t *testing.T, runtime phptest.Runtime, archives ...string) project {
	t.Helper()
	phptest.Need(t, "ext-dom", "Symfony/Bundle/FrameworkBundle", "Symfony/Component/Dotenv", "Doctrine/ORM", "phpunit")
	p := project{T: t, dir: t.TempDir(), php: runtime.PHP.Path}
	p.write("vendor/first.php", "<?php")
	for _, name := range append([]string{"app"}, archives...) {
		for name, text := range filesOf(t, name) {
			p.write(name, text)
		}
	}
	p.write("vendor/libraries.php", runtime.Autoloader())
	p.write("vendor/autoload.php",
		"<?php foreach (['first', 'own', 'libraries'] as $f) require_once __DIR__.\"/$f.php\";")
	phpunit, _ := exec.LookPath("phpunit")
	program, _ := os.ReadFile(phpunit)
	p.write("vendor/bin/phpunit", string(program))
	versions := maps.Clone(phptest.Installed)
	for _, release := range runtime.Releases {
		versions[release.Package] = release.Version
	}
	if !versions["phpunit/phpunit"].Known() {
		versions["phpunit/phpunit"] = [3]int{9, 6, 7}
	}
	var locked []map[string]string
	for name, version := range versions {
		locked = append(locked, map[string]string{"name": name, "version": version.String()})
	}
	lock, _ := json.Marshal(map[string]any{"packages": locked})
	p.write("composer.lock", string(lock))
	return p
}

func filesOf(t *testing.T, name string) map[string]string {
	t.Helper()
	return phptest.Archives(t, "testdata/"+name+".txtar")
}

func onDebian(t *testing.T, archives ...string) project {
	t.Helper()
	return newProject(t, phptest.Runtime{PHP: phptest.Program{Path: "php"}}, archives...)
}

func (p project) write(name, text string) {
	p.Helper()
	path := filepath.Join(p.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		p.Fatal(err)
	}
}

func (p project) read(name string) string {
	p.Helper()
	text, err := os.ReadFile(filepath.Join(p.dir, name))
	if err != nil {
		p.Fatal(err)
	}
	return string(text)
}

// edit replaces a text in a file, and returns a function that undoes that.
func (p project) edit(name, old, replacement string) (undo func()) {
	p.Helper()
	before := p.read(name)
	if !strings.Contains(before, old) {
		p.Fatalf("%s does not have %q", name, old)
	}
	p.write(name, strings.Replace(before, old, replacement, 1))
	return func() { p.write(name, before) }
}

func (p project) files() map[string]string {
	p.Helper()
	found := map[string]string{}
	err := fs.WalkDir(os.DirFS(p.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		found[name] = ""
		if err == nil && !entry.IsDir() {
			found[name] = p.read(name)
		}
		return err
	})
	if err != nil {
		p.Fatal(err)
	}
	return found
}

// command returns annolint with these arguments, in the project.
func (p project) command(args ...string) *exec.Cmd {
	if (args[0] == "verify" || slices.Contains(args, "--verify")) && !slices.Contains(args, "--php-command") {
		args = append(args, "--php-command", p.php)
	}
	self, _ := os.Executable()
	command := exec.Command(self, args...)
	command.Dir = p.dir
	// By default the race detector waits for a second before a program exits.
	command.Env = append(command.Environ(), actAsCommand+"=1", "GORACE=atexit_sleep_ms=0")
	return command
}

// run runs annolint, and checks its exit code and that it prints each of the texts, and no secret.
func (p project) run(code int, arguments string, texts ...string) {
	p.Helper()
	command := p.command(strings.Fields(arguments)...)
	printed, _ := command.CombinedOutput()
	if strings.Contains(string(printed), partOfEverySecret) {
		p.Errorf("%s prints a secret:\n%s", arguments, printed)
	}
	if got := command.ProcessState.ExitCode(); got != code {
		p.Fatalf("%s: exit code %d, want %d\n%s", arguments, got, code, printed)
	}
	for _, text := range texts {
		if !strings.Contains(string(printed), text) {
			p.Errorf("%s does not print %q:\n%s", arguments, text, printed)
		}
	}
}

// runWithoutTrace is run for a command that must leave the project as it is.
func (p project) runWithoutTrace(code int, arguments string, texts ...string) {
	p.Helper()
	before := p.files()
	p.run(code, arguments, texts...)
	for name, text := range p.files() {
		if old, wasThere := before[name]; !wasThere || old != text {
			p.Errorf("%s has written %s", arguments, name)
		}
	}
}
