//go:build unix

package verify

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/annolint/annolint/internal/phptest"
)

// projectWith returns a runner for a project that has nothing but this autoloader.
func projectWith(t *testing.T, autoloader string) Runner {
	t.Helper()
	phptest.Need(t, "php")
	r := Runner{Command: "php", Dir: t.TempDir(), Timeout: time.Minute}
	r.Settings.Autoload = "autoload.php"
	if err := os.WriteFile(filepath.Join(r.Dir, "autoload.php"), []byte("<?php "+autoloader), 0o644); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTroubleIsExplainedWithoutSecrets(t *testing.T) {
	t.Setenv("API_SECRET", `made-up"secret/0123456789`)
	for _, c := range []struct{ command, autoloader, want string }{
		{"php", `throw new Exception(json_encode(getenv('API_SECRET')));`,
			`the autoloader fails: "%env(API_SECRET)%" (autoload.php:1)`},
		{"php", `throw new Exception('outer', 0, new Exception('inner'));`, "outer Cause: inner"},
		{"php", `fwrite(STDERR, urlencode(getenv('API_SECRET'))); exit(3);`,
			"the code calls exit; it printed: %env(API_SECRET)%"},
		{"php", `$_ENV['LATE_TOKEN'] = 'made-up-late'; die('made-up-late');`, "it printed: %env(LATE_TOKEN)%"},
		{"php", `ini_set('memory_limit', '8M'); for ($all = [];; $all[] = str_repeat('x', 99));`,
			"Allowed memory size"},
		{"php", `throw new Exception(ini_get('memory_limit'));`, "fails: 4G"},
		{"php -d memory_limit=8G", `throw new Exception(ini_get('memory_limit'));`, "fails: 8G"},
		{"php", `while (true) echo str_repeat(getenv('API_SECRET'), 999);`,
			"printed too much, and was stopped while loading"},
		{"php", `while (true) fwrite(STDERR, str_repeat('x', 65536));`, "printed too much"},
		{"php", `exec('kill -9 '.getmypid());`, "it ended while loading the autoloader"},
		{`sh -c 'echo "$API_SECRET" >&2; exit 7'`, ``, "exit status 7; it printed: %env(API_SECRET)%"},
		{`env DB_PASSWORD=made-up-too false`, ``, "DB_PASSWORD=%env(DB_PASSWORD)% false"},
		{"./no-such-php", ``, "there is no such program"},
		{"'php", ``, "it is no command"},
	} {
		r := projectWith(t, c.autoloader)
		r.Command = c.command
		_, err := r.Take(t.Context())
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "made-up") {
			t.Errorf("%s %s: got %v, want %s", c.command, c.autoloader, err, c.want)
		} else if len(err.Error()) > 3000 {
			t.Errorf("%s: the error has %d bytes", c.autoloader, len(err.Error()))
		}
	}
}

func TestWhatAnApplicationDoesOnTheSideIsNoTrouble(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ command, autoloader, printed string }{
		{"php", `echo 'hello'; fwrite(STDOUT, ' world'); fwrite(STDERR, 'deprecated'); stream_isatty(STDIN);`,
			"hello world"},
		{"php", `ob_start(fn () => '');`, ""},
		{"php", `register_shutdown_function(fn () => exit(9));`, ""},
		{"php", `register_shutdown_function('sleep', 600);`, ""},
		{"php -d disable_functions=proc_open", ``, ""},
		{"sh -c 'php >&2'", ``, ""},
	} {
		r := projectWith(t, c.autoloader)
		r.Command = c.command
		if snapshot, err := r.Take(t.Context()); err != nil || snapshot.Printed != c.printed {
			t.Errorf("%s %s: got %+v, %v", c.command, c.autoloader, snapshot, err)
		}
	}
}

// A child of the first check must not live on into the write and the second check.
func TestNoChildOutlivesOneCheck(t *testing.T) {
	t.Parallel()
	r := projectWith(t, `$pipe = fopen('alive', 'w'); fwrite($pipe, 'started'); exec('sleep 60 >/dev/null 2>&1 &');`)
	path := filepath.Join(r.Dir, "alive")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	pipe, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	if _, err := r.Take(t.Context()); err != nil {
		t.Fatal(err)
	}
	// The child has inherited the pipe, which therefore ends only when the child does.
	pipe.SetReadDeadline(time.Now().Add(20 * time.Second))
	if said, err := io.ReadAll(pipe); string(said) != "started" || err != nil {
		t.Errorf("got %q, %v", said, err)
	}
}

func TestAWrapperThatKeepsTheOutputLearnsNothing(t *testing.T) {
	t.Parallel()
	r := projectWith(t, "")
	r.Command = "sh -c 'php | tee log'"
	if _, err := r.Take(t.Context()); err != nil {
		t.Fatal(err)
	}
	log, _ := os.ReadFile(filepath.Join(r.Dir, "log"))
	// Every message is a JSON object, which starts like this in base64.
	if len(log) == 0 || strings.Count(string(log), ":eyJ") > 1 {
		t.Errorf("the log is %s", log)
	}
}

func TestProgressNamesTheStageUntilTheEnd(t *testing.T) {
	t.Parallel()
	r := projectWith(t, "sleep(600);")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stages []string
	r.Progress = func(stage string, _ time.Duration) {
		stages = append(stages, stage)
		if stage == "loading the autoloader" {
			cancel()
		}
	}
	_, err := r.Take(ctx)
	if err == nil || err.Error() != "php was interrupted while loading the autoloader" {
		t.Errorf("got %v", err)
	}
	if !slices.Contains(stages, "loading the autoloader") || stages[len(stages)-1] != "" {
		t.Errorf("got %q", stages)
	}
}

func TestOnlyOldTemporaryDirectoriesAreRemoved(t *testing.T) {
	r := projectWith(t, "")
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	for name, age := range map[string]time.Duration{"annolint-verify-old": 48, "annolint-verify-new": 1, "other": 48} {
		path := filepath.Join(temporary, name)
		if err := os.Mkdir(path, 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(path, time.Time{}, time.Now().Add(-age*time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := r.Take(t.Context()); err != nil {
		t.Fatal(err)
	}
	left, _ := filepath.Glob(filepath.Join(temporary, "*"))
	if want := []string{temporary + "/annolint-verify-new", temporary + "/other"}; !slices.Equal(left, want) {
		t.Errorf("got %q, want %q", left, want)
	}
}
