package phptest

// Where CI cannot install a library, a test still runs annolint, and asserts against what the library answered to
// exactly those texts. Recorded opens the answers of one runtime, and Ask and AskEach stand around each run of PHP.

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

// RecordVariable is the environment variable that makes tests write their recordings anew.
const RecordVariable = "ANNOLINT_RECORD"

// recording holds the answers of one runtime, while a test uses them.
type recording struct {
	path string
	// test is the name of the test that opened it.
	test string
	// isReplay is set where the answers come from the file, and no PHP runs.
	isReplay bool

	mutex sync.Mutex
	answerFile
	asked map[question]bool
}

// Recorded returns a runtime whose answers are kept in testdata/recorded/NAME.txt.
//
// With ANNOLINT_SOURCES it is the one that pick returns, and the real libraries run. With ANNOLINT_RECORD too, the
// file is written when the test ends. With neither, pick is not called: the runtime has the recorded versions and no
// paths, and the file answers.
//
// The answers hold for as long as the scripts that RunOn ran are unchanged. The globs name further files that they
// depend on, such as those that a script requires.
func Recorded(t testing.TB, name string, pick func() Runtime, globs ...string) Runtime {
	t.Helper()
	r := &recording{path: filepath.Join("testdata", "recorded", name+".txt"), test: t.Name()}
	r.asked = map[question]bool{}
	hasSources := os.Getenv(SourcesVariable) != ""
	switch {
	case isRecording() && !hasSources:
		t.Fatalf("%s needs the libraries' sources: set %s too", RecordVariable, SourcesVariable)
	case !hasSources:
		r.load(t, globs)
		return Runtime{PHP: Program{Version: r.php}, Releases: r.releases, recording: r}
	case isRecording():
		recordingTests.Store(t.Name(), true)
		t.Cleanup(func() { r.save(t) })
	}
	r.scripts = map[string]string{}
	r.answers = map[question]string{}
	for _, path := range matches(t, globs) {
		r.dependOn(t, path)
	}
	runtime := pick()
	r.php = runtime.PHP.Version
	r.releases = runtime.Releases
	runtime.recording = r
	return runtime
}

func isRecording() bool { return os.Getenv(RecordVariable) != "" }

// recordingTests holds the names of the tests that have opened a recording to write it.
var recordingTests sync.Map

// records reports whether the test, or one above it, writes a recording.
func records(t testing.TB) bool {
	for name := t.Name(); name != "."; name = filepath.ToSlash(filepath.Dir(name)) {
		if _, found := recordingTests.Load(name); found {
			return true
		}
	}
	return false
}

func matches(t testing.TB, globs []string) (paths []string) {
	t.Helper()
	for _, glob := range globs {
		found, _ := filepath.Glob(glob)
		if len(found) == 0 {
			t.Fatalf("no file matches %s", glob)
		}
		paths = append(paths, found...)
	}
	return paths
}

func (r *recording) load(t testing.TB, globs []string) {
	t.Helper()
	r.isReplay = true
	text, err := os.ReadFile(r.path)
	if err == nil {
		r.answerFile, err = parseAnswerFile(string(text))
	}
	if err != nil {
		t.Fatalf("cannot read %s: %v\n%s", r.path, err, r.advice())
	}
	for _, path := range append(slices.Sorted(maps.Keys(r.scripts)), matches(t, globs)...) {
		script, _ := os.ReadFile(path)
		if r.scripts[filepath.ToSlash(path)] != Digest(string(script)) {
			t.Fatalf("%s has changed since %s was recorded.\n%s", path, r.path, r.advice())
		}
	}
}

func (r *recording) save(t testing.TB) {
	recordingTests.Delete(r.test)
	if t.Skipped() {
		t.Errorf("%s is not recorded, because the test skipped", r.path)
		return
	}
	if len(r.answers) == 0 {
		t.Errorf("%s is not recorded, because the test got no answer", r.path)
		return
	}
	if err := os.MkdirAll(filepath.Dir(r.path), 0o755); err != nil {
		t.Error(err)
	}
	if err := os.WriteFile(r.path, []byte(r.answerFile.String()), 0o644); err != nil {
		t.Error(err)
	}
}

func (r *recording) dependOn(t testing.TB, path string) {
	t.Helper()
	script, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.scripts[filepath.ToSlash(path)] = Digest(string(script))
}

// willRun notes a script that RunOn is about to run. One with an absolute path was made by the test, as an input.
func (r *recording) willRun(t testing.TB, script string) {
	t.Helper()
	if r.isReplay {
		t.Fatalf("%s cannot run without %s: call RunOn inside Ask or AskEach", script, SourcesVariable)
	}
	if !filepath.IsAbs(script) {
		r.dependOn(t, script)
	}
}

func (r *recording) advice() string {
	test, _, _ := strings.Cut(r.test, "/")
	const format = "To ask the real libraries and record their answers, run this in the test's directory:\n" +
		"\t%s=1 %s=DIR go test -count=1 -run '^%s$'"
	return fmt.Sprintf(format, RecordVariable, SourcesVariable, test)
}
