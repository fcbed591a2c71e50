package phptest

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/semver"
)

const recordedPath = "testdata/recorded/shout.txt"

// studio is a test's directory, with a library whose answer to a text is that text in capitals.
type studio struct {
	*testing.T
	sources string
	runs    int
}

func newStudio(t *testing.T) *studio {
	s := &studio{T: t, sources: t.TempDir()}
	t.Chdir(t.TempDir())
	s.write(filepath.Join(s.sources, "acme/shout/1.2.3/composer.json"), "{}")
	s.write("testdata/shared.php", "<?php")
	return s
}

func (s *studio) write(path, text string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		s.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		s.Fatal(err)
	}
}

func (s *studio) file() string {
	text, _ := os.ReadFile(recordedPath)
	return string(text)
}

func (s *studio) with(sources, record string, test func(testing.TB)) string {
	s.Setenv(SourcesVariable, sources)
	s.Setenv(RecordVariable, record)
	return outcomeOf(s.T, test)
}

func (s *studio) record(test func(testing.TB)) string { return s.with(s.sources, "1", test) }
func (s *studio) replay(test func(testing.TB)) string { return s.with("", "", test) }

func (s *studio) open(t testing.TB) Runtime {
	return Recorded(t, "shout", func() Runtime {
		return Runtime{PHP: Program{Version: semver.Version{8, 2, 7}}, Releases: Releases(t, "acme/shout", "*")}
	}, "testdata/shared*.php")
}

// shouts returns a test that asks about the inputs, and checks the answers. The library has none for an empty text.
func (s *studio) shouts(inputs map[string]string) func(testing.TB) {
	want := map[string]string{}
	for key, text := range inputs {
		if text != "" {
			want[key] = strings.ToUpper(text)
		}
	}
	return func(t testing.TB) {
		got := AskEach(t, s.open(t), "loud", inputs, func() map[string]string {
			s.runs++
			return want
		})
		if !maps.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func (s *studio) expect(outcome string, parts ...string) {
	s.Helper()
	if len(parts) == 0 && outcome != "" {
		s.Fatal(outcome)
	}
	for _, part := range parts {
		if !strings.Contains(outcome, part) {
			s.Errorf("%q is missing from the outcome %q", part, outcome)
		}
	}
}

func TestAReplayAnswersWithoutTheLibrary(t *testing.T) {
	s := newStudio(t)
	test := s.shouts(map[string]string{"a": "<x>", "b": "two\nlines", "c": "<X>", "d": ""})
	s.expect(s.record(test))
	want := answerFileTitle + "\nphp 8.2.7\nrelease acme/shout 1.2.3\nscript testdata/shared.php " + Digest("<?php") +
		"\n\n\"<X>\"\n\t" + Digest("<x>") + " loud a\n\t" + Digest("<X>") + " loud c\n" +
		"\"TWO\\nLINES\"\n\t" + Digest("two\nlines") + " loud b\nnull\n\t" + Digest("") + " loud d\n"
	if s.file() != want {
		t.Errorf("got\n%s\nwant\n%s", s.file(), want)
	}
	s.expect(s.replay(test))
	if s.runs != 1 {
		t.Errorf("the library ran %d times", s.runs)
	}
	s.expect(s.replay(func(t testing.TB) {
		runtime := s.open(t)
		if got := runtime.PHP.Version.String() + " " + runtime.Releases[0].String(); got != "8.2.7 acme/shout 1.2.3" {
			t.Errorf("the runtime is %s", got)
		}
	}))
}

func TestAnInputWithoutAnAnswerFails(t *testing.T) {
	s := newStudio(t)
	s.expect(s.replay(s.shouts(nil)), "failed: cannot read "+recordedPath, RecordVariable)
	s.expect(s.record(s.shouts(map[string]string{"a": "old", "b": "same"})))
	s.expect(s.replay(s.shouts(map[string]string{"a": "new\ntext", "b": "same"})),
		"failed: ", "no answer for 1 of 2 cases", "== loud a\nnew\ntext\n",
		"ANNOLINT_RECORD=1 ANNOLINT_SOURCES=DIR go test -count=1 -run '^TestAnInputWithoutAnAnswerFails$'")
	s.expect(s.replay(s.shouts(map[string]string{"renamed": "old"})), "failed: ", "== loud renamed")
}

func TestOnlyRecordingWritesAndItDropsWhatIsStale(t *testing.T) {
	s := newStudio(t)
	s.expect(s.record(s.shouts(map[string]string{"a": "old"})))
	before := s.file()
	later := s.shouts(map[string]string{"a": "new"})
	s.expect(s.with(s.sources, "", later))
	s.expect(s.with("", "1", later), "failed: ", SourcesVariable)
	s.expect(s.with(t.TempDir(), "1", later), "failed: ", "because the test skipped")
	s.expect(s.record(s.shouts(nil)), "failed: ", "got no answer")
	if s.runs != 2 || s.file() != before {
		t.Errorf("after %d runs the file is\n%s", s.runs, s.file())
	}
	s.expect(s.record(later))
	if strings.Contains(s.file(), "OLD") || !strings.Contains(s.file(), "NEW") {
		t.Error(s.file())
	}
}

func TestRecordingSkipsTheTestsThatRecordNothing(t *testing.T) {
	s := newStudio(t)
	s.expect(s.record(func(t testing.TB) { Releases(t, "acme/shout", "*") }), "skipped: ", "records nothing")
}

func TestAChangedFileEndsTheAnswers(t *testing.T) {
	for _, path := range []string{"testdata/shared.php", "testdata/shared_too.php"} {
		s := newStudio(t)
		test := s.shouts(map[string]string{"a": "text"})
		s.expect(s.record(test))
		s.write(path, "<?php // other")
		s.expect(s.replay(test), "failed: "+filepath.FromSlash(path)+" has changed")
	}
}

func TestAChangedScriptEndsTheAnswers(t *testing.T) {
	Need(t, "php")
	s := newStudio(t)
	s.write("testdata/echo.php", "<?php echo file_get_contents('php://stdin');")
	open := func(t testing.TB) Runtime {
		return Recorded(t, "echo", func() Runtime { return Runtime{PHP: PHP(t, "*")} })
	}
	test := func(t testing.TB) {
		runtime := open(t)
		got := Ask(t, runtime, "one", 7, func() int { return RunOn[int](t, runtime, "testdata/echo.php", 7) })
		if got != 7 {
			t.Errorf("got %d", got)
		}
	}
	s.expect(s.record(test))
	s.expect(s.replay(test))
	s.expect(s.replay(func(t testing.TB) { RunOn[int](t, open(t), "testdata/echo.php", 7) }), "failed: ", "inside Ask")
	s.write("testdata/echo.php", "<?php echo 8;")
	s.expect(s.replay(test), "failed: testdata/echo.php has changed")
}

func TestAnswersHoldNoLocalPath(t *testing.T) {
	s := newStudio(t)
	s.expect(s.record(func(t testing.TB) {
		runtime := s.open(t)
		workDir, _ := os.Getwd()
		got := Ask(t, runtime, "paths", "", func() string {
			return runtime.Releases[0].Dir + "/A.php " + t.TempDir() + "/B.php " + workDir + "/C.php"
		})
		if want := "{acme/shout}/A.php {tmp}/B.php {test}/C.php"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}))
}

func TestTwoAnswersForOneInputFail(t *testing.T) {
	s := newStudio(t)
	s.expect(s.record(func(t testing.TB) {
		AskAll(t, s.open(t), []Case[string]{{"a", "text"}, {"a", "text"}}, func() []int { return []int{1, 2} })
	}), "failed: a got two answers")
}

func TestADamagedFileFails(t *testing.T) {
	s := newStudio(t)
	test := s.shouts(map[string]string{"a": "text"})
	s.expect(s.record(test))
	whole := s.file()
	s.write(recordedPath, "<<<<<<< ours\n"+whole)
	s.expect(s.replay(test), "failed: cannot read", "<<<<<<< ours")
	s.write(recordedPath, strings.Replace(whole, `"TEXT"`, `"TEXT`, 1))
	s.expect(s.replay(test), "failed: ", "does not fit")
}

func TestACaseThatNoLongerComesUpCanFail(t *testing.T) {
	s := newStudio(t)
	asks := func(names ...string) func(testing.TB) {
		return func(t testing.TB) {
			runtime := s.open(t)
			for _, name := range names {
				Ask(t, runtime, name, "text", func() bool { return true })
			}
			runtime.RequireAllAsked(t)
		}
	}
	s.expect(s.record(asks("kept", "lost")))
	s.expect(s.replay(asks("lost", "kept")))
	s.expect(s.replay(asks("kept")), "failed: 1 of the cases", "no longer come up: lost\n")
}
