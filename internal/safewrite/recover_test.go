package safewrite

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/textedit"
)

type tree = map[string]string

const (
	oldClass = "<?php\n\n/** @Entity */\nclass A\n{\n    public $caf\xe9;\n}\n"
	newClass = "<?php\n\n#[Entity]\nclass A\n{\n    public $caf\xe9;\n}\n"
	mine     = "// mine\n"
)

var (
	order   = []string{"src/A.php", "src/made/deep/Reader.php", "src/B.php", "orm.yaml"}
	oldTree = tree{"src/A.php": oldClass, "src/B.php": oldClass, "orm.yaml": "type: annotation\n"}
	newTree = tree{
		"src/A.php": newClass, "src/B.php": newClass, "orm.yaml": "type: attribute\n", "src/made/deep/Reader.php": "<?php\n",
	}
)

// afterFirst is the step at which only the first file is replaced, and afterAll that at which the write would be final.
const afterFirst, afterAll = 6, 12

func putFiles(t *testing.T, dir string, files tree) {
	for name, text := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		// As git does, this makes a new file.
		os.Remove(filepath.Join(dir, name))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
}

// filesIn also returns empty directories.
func filesIn(t *testing.T, dir string) tree {
	files := tree{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		entries, _ := os.ReadDir(filepath.Join(dir, name))
		if len(entries) == 0 {
			files[name] = look(filepath.Join(dir, name)).text
		}
		return err
	}))
	return files
}

func sameTree(t *testing.T, dir string, want tree) {
	t.Helper()
	if got := filesIn(t, dir); !maps.Equal(got, want) {
		t.Errorf("got\n%q\nwant\n%q", got, want)
	}
}

func with(files, changed tree) tree {
	files = maps.Clone(files)
	maps.Copy(files, changed)
	return files
}

// killAt ends the work before a step, with no further effect than the end of a process has.
func killAt(t *testing.T, step int, work func()) (wasKilled bool) {
	wasReached := atStep(t, step, func(w *Write) {
		w.journal.close()
		runtime.Goexit()
	})
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	<-done
	beforeStep = func(*Write) {}
	return wasReached()
}

func killedWrite(t *testing.T, step int, needsVerifying bool) (dir string, wasKilled bool) {
	dir = resolved(t.TempDir())
	putFiles(t, dir, oldTree)
	request := Request{Allowed: []string{dir}, Root: dir, NeedsVerifying: needsVerifying}
	for _, name := range order {
		before, exists := oldTree[name]
		change := textedit.Change{Path: filepath.Join(dir, name), Before: before, After: newTree[name], IsNew: !exists}
		request.Changes = append(request.Changes, change)
	}
	return dir, killAt(t, step, func() {
		if write, err := Apply(t.Context(), request); err == nil {
			write.Commit()
		}
	})
}

func recoverIn(t *testing.T, dir string, choice Choice) (*Recovery, error) {
	t.Helper()
	found := Find([]string{filepath.Join(dir, "src"), dir})
	if len(found) != 1 || found[0].IsRunning {
		t.Fatalf("found %+v, want one write that is not running", found)
	}
	return found[0].Recover(choice)
}

func appendTo(t *testing.T, dir, name, text string) {
	path := filepath.Join(dir, name)
	must(t, os.WriteFile(path, []byte(look(path).text+text), 0o644))
}

// describe gives a recovery in the form "ending: fate of file, ...".
func describe(recovery *Recovery) string {
	text := []string{"not started", "finished", "undone", "unverified", "ended", "kept"}[recovery.Ending] + ":"
	for _, file := range recovery.Files {
		text += " " + []string{"written", "restored", "merged", "removed", "left"}[file.Fate] + " " + filepath.Base(file.Path)
	}
	return text
}

func TestAWriteThatIsKilledAtAnyStepEndsWhole(t *testing.T) {
	for _, needsVerifying := range []bool{false, true} {
		for step := 1; ; step++ {
			dir, wasKilled := killedWrite(t, step, needsVerifying)
			if !wasKilled {
				break
			}
			_, err := recoverIn(t, dir, Automatic)
			must(t, err)
			if step > afterAll || (step >= afterFirst && !needsVerifying) {
				sameTree(t, dir, newTree)
			} else {
				sameTree(t, dir, oldTree)
			}
		}
	}
}

// userActs holds what a user may do to a project with half a write, and the edits that must survive.
var userActs = map[string]func(t *testing.T, dir string) (edited []string){
	"nothing": func(*testing.T, string) []string { return nil },
	"git checkout": func(t *testing.T, dir string) []string {
		putFiles(t, dir, oldTree)
		return nil
	},
	"checks out one file": func(t *testing.T, dir string) []string {
		putFiles(t, dir, tree{"src/A.php": oldClass})
		return nil
	},
	"checks out and edits": func(t *testing.T, dir string) []string {
		putFiles(t, dir, tree{"src/A.php": oldClass + mine})
		return []string{"src/A.php"}
	},
	"edits the first": func(t *testing.T, dir string) []string {
		appendTo(t, dir, "src/A.php", mine)
		return []string{"src/A.php"}
	},
	"edits a later one": func(t *testing.T, dir string) []string {
		appendTo(t, dir, "src/B.php", mine)
		return []string{"src/B.php"}
	},
	"edits both": func(t *testing.T, dir string) []string {
		appendTo(t, dir, "src/A.php", mine)
		appendTo(t, dir, "src/B.php", mine)
		return []string{"src/A.php", "src/B.php"}
	},
}

func TestWhateverTheUserDoesAndWhereverRecoveryIsKilledTheWriteEndsWhole(t *testing.T) {
	for name, act := range userActs {
		t.Run(name, func(t *testing.T) {
			for step := 3; step <= afterAll; step++ {
				for recoveryStep, wasKilled := 1, true; wasKilled; recoveryStep++ {
					dir, _ := killedWrite(t, step, false)
					edited := act(t, dir)
					var err error
					wasKilled = killAt(t, recoveryStep, func() { _, err = Unfinished{Dir: dir}.Recover(Automatic) })
					if wasKilled {
						_, err = recoverIn(t, dir, Automatic)
					}
					got := filesIn(t, dir)
					for _, name := range edited {
						var isKept bool
						got[name], isKept = strings.CutSuffix(got[name], mine)
						if !isKept {
							t.Errorf("steps %d and %d: the edit of %s is lost", step, recoveryStep, name)
						}
					}
					if err != nil || !(maps.Equal(got, oldTree) || maps.Equal(got, newTree)) {
						t.Fatalf("steps %d and %d: got %q and %v", step, recoveryStep, got, err)
					}
				}
			}
		})
	}
}

func TestRecoverySaysWhatBecameOfEachFile(t *testing.T) {
	const finished = "finished: written Reader.php written B.php written orm.yaml"
	for name, want := range map[string]string{
		"nothing":              finished,
		"edits the first":      finished,
		"git checkout":         "undone:",
		"checks out one file":  "undone:",
		"checks out and edits": "undone: left A.php",
		"edits a later one":    "undone: restored A.php left B.php",
		"edits both":           "undone: merged A.php left B.php",
	} {
		dir, _ := killedWrite(t, afterFirst, false)
		userActs[name](t, dir)
		recovery, err := recoverIn(t, dir, Automatic)
		must(t, err)
		if got := describe(recovery); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestEachChoice(t *testing.T) {
	half := with(oldTree, tree{"src/A.php": newClass})
	for _, test := range []struct {
		step           int
		needsVerifying bool
		choice         Choice
		want           string
		files          tree
	}{
		{4, false, Automatic, "not started:", oldTree},
		{afterFirst, false, PreferUndo, "undone: restored A.php", oldTree},
		{afterFirst, false, ForceUndo, "undone: restored A.php", oldTree},
		{afterFirst, false, Keep, "kept:", half},
		{afterAll, true, Automatic, "unverified: restored A.php removed Reader.php restored B.php restored orm.yaml", oldTree},
		{afterAll, true, Keep, "kept:", newTree},
		{afterAll + 1, true, ForceUndo, "ended:", newTree},
	} {
		dir, _ := killedWrite(t, test.step, test.needsVerifying)
		if got := (Unfinished{Dir: dir}).NeedsVerifying(); got != (test.needsVerifying && test.step == afterAll) {
			t.Errorf("%s NeedsVerifying is %v", test.want, got)
		}
		recovery, err := recoverIn(t, dir, test.choice)
		must(t, err)
		if got := describe(recovery); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
		sameTree(t, dir, test.files)
	}
}

func TestAnEditThatMayNotFitStopsTheUndoUntilItIsForced(t *testing.T) {
	for name, edit := range map[string]tree{
		"a line of the write":   {"src/A.php": strings.Replace(newClass, "Entity", "Entity(x: 1)", 1)},
		"the line next to it":   {"src/A.php": strings.Replace(newClass, "class A", "final class A", 1)},
		"a further attribute":   {"src/A.php": newClass + "#[Entity]\nclass C {}\n"},
		"a further annotation":  {"src/A.php": newClass + "/** @Table */\nclass C {}\n"},
		"both spellings":        {"src/A.php": strings.Replace(oldClass, "class", "#[Entity]\nclass", 1)},
		"a file that it made":   {"src/made/deep/Reader.php": "<?php\n" + mine},
		"another branch's text": {"src/A.php": "<?php\n\ninterface A {}\n"},
	} {
		t.Run(name, func(t *testing.T) {
			dir, _ := killedWrite(t, afterAll, true)
			putFiles(t, dir, edit)
			edited := slices.Collect(maps.Keys(edit))[0]
			before := filesIn(t, dir)
			_, err := recoverIn(t, dir, Automatic)
			unsettled, _ := errors.AsType[*Unsettled](err)
			if unsettled == nil || unsettled.Dir != dir || !slices.Equal(unsettled.Edited, []string{filepath.Join(dir, edited)}) {
				t.Fatalf("got %#v", err)
			}
			sameTree(t, dir, before)

			taken := tree{edited + ".edited": "taken"}
			putFiles(t, dir, taken)
			_, err = recoverIn(t, dir, ForceUndo)
			must(t, err)
			sameTree(t, dir, with(with(oldTree, taken), tree{edited + ".edited2": edit[edited]}))
		})
	}
}

func TestAnEditOfTheWritesOwnLinesDecidesTheDirection(t *testing.T) {
	for text, want := range map[string]tree{
		strings.Replace(newClass, "class A", "final class A", 1): newTree,
		strings.Replace(oldClass, "class A", "final class A", 1): oldTree,
		strings.ReplaceAll(newClass, "\n", "\r\n"):               newTree,
		strings.ReplaceAll(oldClass, "\n", "\r\n"):               oldTree,
	} {
		dir, _ := killedWrite(t, afterFirst, false)
		putFiles(t, dir, tree{"src/A.php": text})
		_, err := recoverIn(t, dir, Automatic)
		must(t, err)
		sameTree(t, dir, with(want, tree{"src/A.php": text}))
	}
}

func TestADeletedFileStaysDeleted(t *testing.T) {
	for _, name := range []string{"src/A.php", "src/B.php"} {
		dir, _ := killedWrite(t, afterFirst, false)
		must(t, os.Remove(filepath.Join(dir, name)))
		_, err := recoverIn(t, dir, Automatic)
		must(t, err)
		want := maps.Clone(oldTree)
		delete(want, name)
		sameTree(t, dir, want)
	}
}

func TestADamagedNewTextIsNeverPutInPlace(t *testing.T) {
	dir, _ := killedWrite(t, afterFirst, false)
	staged, _ := filepath.Glob(filepath.Join(dir, temporaryPrefix+"????????????"))
	must(t, os.WriteFile(staged[0], []byte("type: attr"), 0o644))
	_, err := recoverIn(t, dir, Automatic)
	must(t, err)
	sameTree(t, dir, oldTree)
}

func TestALostBackupStopsEvenAForcedUndo(t *testing.T) {
	dir, _ := killedWrite(t, afterAll, true)
	backups, _ := filepath.Glob(filepath.Join(dir, temporaryPrefix+"*-old"))
	must(t, os.Remove(backups[0]))
	before := filesIn(t, dir)
	_, err := recoverIn(t, dir, ForceUndo)
	if unsettled, _ := errors.AsType[*Unsettled](err); unsettled == nil || len(unsettled.Lost) != 1 {
		t.Fatalf("got %#v", err)
	}
	sameTree(t, dir, before)
	putFiles(t, dir, tree{"orm.yaml": oldTree["orm.yaml"]})
	_, err = recoverIn(t, dir, Automatic)
	must(t, err)
	sameTree(t, dir, oldTree)
}

func TestAFileThatIsSavedDuringTheUndoKeepsItsEdit(t *testing.T) {
	for _, step := range []int{4, 5} {
		dir, _ := killedWrite(t, afterAll, true)
		appendTo(t, dir, "src/A.php", mine)
		atStep(t, step, func(*Write) { appendTo(t, dir, "src/A.php", mine) })
		if _, err := recoverIn(t, dir, Automatic); err == nil || !strings.Contains(err.Error(), "changed since") {
			t.Fatalf("step %d: got %v", step, err)
		}
		_, err := recoverIn(t, dir, Automatic)
		must(t, err)
		sameTree(t, dir, with(oldTree, tree{"src/A.php": oldClass + mine + mine}))
	}
}

// version1 is what the first release with a journal left after it had replaced A.php.
func version1(t *testing.T, mark string) (dir string) {
	dir = resolved(t.TempDir())
	const old = "cba06b5736faf67e54b07b561eae94395e774c517a7d910a54369e1263ccfbd4"
	putFiles(t, dir, tree{"A.php": "new", "B.php": "old", ".annolint-kqvbmwhdyc2e": "new", JournalName: "" +
		`{"temporary":".annolint-x4tq7lzw3mna","target":"A.php","before":"` + old + `"}` + "\n" +
		`{"temporary":".annolint-kqvbmwhdyc2e","target":"B.php","before":"` + old + `"}` + "\n" + mark})
	return dir
}

func TestAJournalOfVersion1(t *testing.T) {
	for _, test := range []struct {
		mark   string
		choice Choice
		act    tree
		want   string
	}{
		{"ready\n", Automatic, nil, "new new"},
		{"ready\n", PreferUndo, nil, "new new"},
		{"ready\n", Automatic, tree{"A.php": "edited"}, "edited new"},
		{"ready\n", Automatic, tree{"A.php": "old"}, "old old"},
		{"ready\n", Automatic, tree{"A.php": "old", "B.php": "edited"}, "old edited"},
		{`{"temporary":".annol`, Automatic, tree{"A.php": "old"}, "old old"},
	} {
		dir := version1(t, test.mark)
		putFiles(t, dir, test.act)
		_, err := recoverIn(t, dir, test.choice)
		must(t, err)
		holds(t, dir, test.want)
	}

	// It has no old texts, so this one can go neither way.
	dir := version1(t, "ready\n")
	putFiles(t, dir, tree{"B.php": "edited"})
	before := filesIn(t, dir)
	_, err := recoverIn(t, dir, Automatic)
	if unsettled, _ := errors.AsType[*Unsettled](err); unsettled == nil || len(unsettled.Lost) != 1 {
		t.Fatalf("got %#v", err)
	}
	sameTree(t, dir, before)
}

func TestAJournalThatCannotBeTrustedChangesNothing(t *testing.T) {
	made := func(target string) string {
		const format = `{"version":2,"needsVerifying":true}` + "\n" + `{"temporary":"%s","backup":"%[1]s-old","target":"%s","after":"b2xk"}`
		return fmt.Sprintf(format, filepath.ToSlash(filepath.Join(filepath.Dir(target), ".annolint-x")), target)
	}
	for lines, cause := range map[string]string{
		`{"temporary":"../A.php","target":"../C.php"}`:    "it names ../C.php",
		`{"temporary":".annolint-x","target":"../A.php"}`: "it names ../A.php",
		`{"temporary":"A.php","target":"C.php"}`:          "it names C.php",
		made("../A.php"):                                  "it names ../A.php",
		made(".git/HEAD"):                                 "it names .git/HEAD",
		`{"temporary":`:                                   "it is damaged",
		`{"version":3}`:                                   "a newer annolint wrote it",
	} {
		top := resolved(t.TempDir())
		files := tree{"A.php": "old", "in/A.php": "old", "in/.git/HEAD": "old", "in/" + JournalName: lines + "\nready\n"}
		putFiles(t, top, files)
		_, err := recoverIn(t, filepath.Join(top, "in"), Automatic)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
		sameTree(t, top, files)
	}
}

func TestAJournalHoldsANameThatIsNotUTF8(t *testing.T) {
	dir := resolved(t.TempDir())
	target := filepath.Join(dir, "caf\xe9", "caf\xe9.php")
	f := &file{path: target, target: target, temporary: temporaryBeside(target), after: "\xe9"}
	f.backup = f.temporary + "-old"
	decoded, err := decode(encode(&Write{files: []*file{f}}, dir), dir)
	must(t, err)
	if *decoded.files[0] != *f {
		t.Errorf("got %#v, want %#v", decoded.files[0], f)
	}
}
