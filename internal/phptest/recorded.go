package phptest

// Where CI cannot install a library, a test still runs annolint, and asserts against what the library answered to
// exactly those texts. Recorded opens the answers of one runtime, and Ask and AskEach stand around each run of PHP.

import (
	"encoding/json"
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

// Case is one input, with a name that tells a reader what it is.
type Case[In any] struct {
	Name  string
	Input In
}

// Ask returns the libraries' answer to one input, such as a whole project. Where they are at hand, run gets it from
// them. The input must hold everything that the answer depends on: the files' texts, and not their paths on disk.
// Both pass through JSON. On a runtime that is not Recorded, Ask only calls run.
func Ask[In, Out any](t testing.TB, runtime Runtime, name string, input In, run func() Out) Out {
	t.Helper()
	return AskAll(t, runtime, []Case[In]{{name, input}}, func() []Out { return []Out{run()} })[0]
}

// AskEach is Ask for inputs that one run of PHP answers, each by its key, and none depending on another.
// A key that run leaves out is left out of the result.
func AskEach[In, Out any](
	t testing.TB, runtime Runtime, name string, inputs map[string]In, run func() map[string]Out,
) map[string]Out {
	t.Helper()
	keys := slices.Sorted(maps.Keys(inputs))
	var cases []Case[In]
	for _, key := range keys {
		cases = append(cases, Case[In]{name + " " + key, inputs[key]})
	}
	answers := AskAll(t, runtime, cases, func() []*Out {
		byKey := run()
		inOrder := make([]*Out, len(keys))
		for i, key := range keys {
			if answer, found := byKey[key]; found {
				inOrder[i] = &answer
			}
		}
		return inOrder
	})
	byKey := map[string]Out{}
	for i, answer := range answers {
		if answer != nil {
			byKey[keys[i]] = *answer
		}
	}
	return byKey
}

// AskAll is AskEach for a list, in which names may repeat. Run returns one answer for each case, in their order.
func AskAll[In, Out any](t testing.TB, runtime Runtime, cases []Case[In], run func() []Out) []Out {
	t.Helper()
	if len(cases) == 0 {
		return nil
	}
	r := runtime.recording
	if r == nil {
		return run()
	}
	questions := make([]question, len(cases))
	for i, c := range cases {
		questions[i] = question{name: strings.Join(strings.Fields(c.Name), " "), digest: Digest(c.Input)}
	}
	if !r.isReplay {
		fresh := run()
		if len(fresh) != len(cases) {
			t.Fatalf("%d cases got %d answers", len(cases), len(fresh))
		}
		paths := localPathsOf(runtime)
		for i, answer := range fresh {
			r.keep(t, questions[i], paths.hide(encode(answer)))
		}
	}

	answers := make([]Out, len(cases))
	var unknown []Case[In]
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for i, q := range questions {
		encoded, found := r.answers[q]
		if !found {
			unknown = append(unknown, cases[i])
		} else if err := json.Unmarshal([]byte(encoded), &answers[i]); err != nil {
			t.Fatalf("%s: the answer for %s does not fit the test: %v\n%s", r.path, q.name, err, r.advice())
		}
	}
	if len(unknown) > 0 {
		t.Fatalf("%s has no answer for %d of %d cases. The test's input, or what annolint writes, has changed.\n%s%s",
			r.path, len(unknown), len(cases), describe(unknown), r.advice())
	}
	return answers
}

func (r *recording) keep(t testing.TB, q question, answer string) {
	t.Helper()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if earlier, found := r.answers[q]; found && earlier != answer {
		const format = "%s got two answers for one input, so the input lacks something that they depend on:\n%.500s\n%.500s"
		t.Fatalf(format, q.name, earlier, answer)
	}
	r.answers[q] = answer
}

// describe shows the first cases. One cause tends to change many.
func describe[In any](cases []Case[In]) string {
	var text strings.Builder
	for _, c := range cases[:min(len(cases), 3)] {
		var decoded any
		_ = json.Unmarshal([]byte(encode(c.Input)), &decoded) // what encode returns is JSON
		fmt.Fprintf(&text, "== %s\n%.20000s", c.Name, readable(decoded))
	}
	return text.String()
}

// readable prints decoded JSON so that the source code in it looks as it does in a file.
func readable(value any) string {
	var text strings.Builder
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			text.WriteString("-- " + key + "\n" + readable(value[key]))
		}
	case []any:
		for _, item := range value {
			text.WriteString(readable(item))
		}
	default:
		text.WriteString(strings.TrimSuffix(fmt.Sprint(value), "\n") + "\n")
	}
	return text.String()
}
