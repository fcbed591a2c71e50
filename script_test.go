package annolint_test

import (
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/annolint/annolint"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/rules"
)

var update = flag.Bool("update", false, "rewrite the expected output in scripts, and the generated docs")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"annolint": func() { annolint.Main(rules.All()...) }})
}

// TestScripts runs the end-to-end tests in testdata/scripts, which have these commands beside the usual ones.
func TestScripts(t *testing.T) {
	checkout, _ := os.Getwd()
	// Scripts that build use this machine's caches, and so download nothing.
	var goSettings map[string]string
	printed, err := exec.Command("go", "env", "-json", "GOCACHE", "GOMODCACHE", "GOOS", "GOARCH").Output()
	if err != nil || json.Unmarshal(printed, &goSettings) != nil {
		t.Fatalf("go env: %v: %s", err, printed)
	}
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/scripts",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("CHECKOUT", checkout)
			env.Setenv("GOPROXY", "off")
			for name, value := range goSettings {
				env.Setenv(name, value)
			}
			// A script must run the same PHP that "need" looked at.
			for _, name := range []string{"PHPRC", "PHP_INI_SCAN_DIR"} {
				if value, ok := os.LookupEnv(name); ok {
					env.Setenv(name, value)
				}
			}
			env.Values["t"] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":    exits,
			"lock":     lock,
			"bytes":    writeBytes,
			"need":     need,
			"examples": examples,
		},
	})
}

// exits CODE ARG... runs annolint and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if failure, ok := errors.AsType[*exec.ExitError](ts.Exec("annolint", args[1:]...)); ok {
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// lock PACKAGE=VERSION... writes a composer.lock, and a composer.json for PHP 8.2 unless there is one.
func lock(ts *testscript.TestScript, _ bool, args []string) {
	var packages []map[string]string
	for _, arg := range args {
		name, version, _ := strings.Cut(arg, "=")
		packages = append(packages, map[string]string{"name": name, "version": version})
	}
	text, err := json.Marshal(map[string]any{"packages": packages})
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs("composer.lock"), text, 0o644))
	if _, err := os.Stat(ts.MkAbs("composer.json")); err != nil {
		ts.Check(os.WriteFile(ts.MkAbs("composer.json"), []byte(`{"require": {"php": ">=8.2"}}`), 0o644))
	}
}

// bytes FILE TEXT writes a file from a Go string literal without its quotes.
func writeBytes(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o644))
}

// need PROGRAM... skips the rest of the script without them, or in CI fails. See phptest.Need.
func need(ts *testscript.TestScript, _ bool, args []string) {
	phptest.Need(ts.Value("t").(testing.TB), args...)
}
