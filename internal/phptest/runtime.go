package phptest

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/annolint/annolint/php"
)

// Run runs a PHP script with JSON on its standard input, and decodes the JSON that it prints.
// The script loads Debian's libraries itself.
func Run[Out, In any](t testing.TB, script string, input In) Out {
	t.Helper()
	if !HasLibraries() {
		Skip(t, strings.Join(missingForScripts(), ", "))
	}
	return exchange[Out](t, exec.Command("php", append(settings(), script)...), input)
}

// Runtime is a PHP, and the releases whose classes it loads. Other classes come from Debian's packages.
type Runtime struct {
	PHP      Program
	Releases []Release
	// recording is nil unless the runtime is Recorded.
	recording *recording
}

//go:embed autoload.php
var autoloadScript []byte

// RunOn is Run for a chosen runtime. The script needs no autoloader for libraries.
func RunOn[Out, In any](t testing.TB, runtime Runtime, script string, input In) Out {
	t.Helper()
	if runtime.recording != nil {
		runtime.recording.willRun(t, script)
	}
	autoload := filepath.Join(t.TempDir(), "autoload.php")
	if err := os.WriteFile(autoload, autoloadScript, 0o644); err != nil {
		t.Fatal(err)
	}
	var dirs []string
	for _, release := range runtime.Releases {
		dirs = append(dirs, release.Dir)
	}
	args := append(settings(), "-d", "auto_prepend_file="+autoload, "-d", "include_path="+includePath(), script)
	command := exec.Command(runtime.PHP.Path, args...)
	command.Env = append(os.Environ(), "ANNOLINT_RELEASES="+strings.Join(dirs, string(filepath.ListSeparator)))
	return exchange[Out](t, command, input)
}

// includePath is that of the system's PHP, so that another PHP finds the same libraries.
var includePath = sync.OnceValue(func() string {
	printed, err := exec.Command("php", "-r", "echo get_include_path();").Output()
	if err != nil {
		return "."
	}
	return string(printed)
})

func settings() []string {
	return []string{
		"-d", "display_errors=stderr",
		"-d", "error_reporting=E_ALL&~E_DEPRECATED&~E_USER_DEPRECATED",
		"-d", "memory_limit=1G",
	}
}

func exchange[Out, In any](t testing.TB, command *exec.Cmd, input In) (output Out) {
	t.Helper()
	encoded, err := json.Marshal(input)
	if err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	command.Stdin = bytes.NewReader(encoded)
	command.Stderr = &stderr
	printed, err := command.Output()
	if err == nil {
		err = json.Unmarshal(printed, &output)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s\n%.2000s", command.Args[len(command.Args)-1], err, stderr.String(), printed)
	}
	return output
}

// Autoloader returns the text of a vendor/autoload.php that loads what RunOn would.
func (r Runtime) Autoloader() string {
	var dirs []string
	for _, release := range r.Releases {
		dirs = append(dirs, release.Dir)
	}
	const start = "declare(strict_types=1);\n"
	setup := "putenv(" + php.Quote("ANNOLINT_RELEASES="+strings.Join(dirs, string(filepath.ListSeparator))) + ");\n" +
		"set_include_path(" + php.Quote(includePath()) + ");\n"
	return strings.Replace(string(autoloadScript), start, start+setup, 1)
}
