package safewrite

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/annolint/annolint/internal/textedit"
)

func twoChanges(t *testing.T) (dir string, changes []textedit.Change) {
	dir = t.TempDir()
	for _, name := range []string{"A.php", "B.php"} {
		changes = append(changes, textedit.Change{Path: filepath.Join(dir, name), Before: "old", After: "new"})
		if err := os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir, changes
}

// holds checks every file in the directory, so a temporary one fails it too.
func holds(t *testing.T, dir, want string) {
	t.Helper()
	var texts []string
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		text, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
		texts = append(texts, string(text))
	}
	if got := strings.Join(texts, " "); got != want {
		t.Errorf("the files hold %q, want %q", got, want)
	}
}

func fails(t *testing.T, ctx context.Context, dir string, changes []textedit.Change, cause string) {
	t.Helper()
	err := writeAll(ctx, dir, changes)
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got the error %v, want %q", err, cause)
	}
}

func writeAll(ctx context.Context, dir string, changes []textedit.Change) error {
	root := dir
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		root = filepath.Dir(dir)
	}
	write, err := Apply(ctx, Request{Changes: changes, Allowed: []string{dir}, Root: root})
	if err != nil {
		return err
	}
	return write.Commit()
}

func TestWritesAll(t *testing.T) {
	dir, changes := twoChanges(t)
	must(t, writeAll(t.Context(), dir, changes))
	holds(t, dir, "new new")
}

func TestKeepsAFileThatChangedSinceItWasRead(t *testing.T) {
	dir, changes := twoChanges(t)
	if err := os.WriteFile(changes[1].Path, []byte("edited"), 0o644); err != nil {
		t.Fatal(err)
	}
	fails(t, t.Context(), dir, changes, "B.php: cannot write: the file changed since it was read")
	holds(t, dir, "old edited")
}

// atStep calls back before one step of the writes that follow. It returns whether that step was reached.
func atStep(t *testing.T, step int, call func(*Write)) (wasReached func() bool) {
	reached := 0
	beforeStep = func(w *Write) {
		reached++
		if reached == step {
			call(w)
		}
	}
	t.Cleanup(func() { beforeStep = func(*Write) {} })
	return func() bool { return reached >= step }
}

func TestAnInterruptLeavesEverythingOld(t *testing.T) {
	dir, changes := twoChanges(t)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	atStep(t, 2, func(*Write) { interrupt() })
	fails(t, ctx, dir, changes, "interrupted")
	holds(t, dir, "old old")
}

// Editors save in place, or rename a new file over the old one.
var savers = map[string]func(path, text string) error{
	"in place": func(path, text string) error { return os.WriteFile(path, []byte(text), 0o644) },
	"by renaming": func(path, text string) error {
		if err := os.WriteFile(path+"~", []byte(text), 0o644); err != nil {
			return err
		}
		return os.Rename(path+"~", path)
	},
}

func TestAFileThatIsSavedAtAnyStepKeepsItsEdit(t *testing.T) {
	for name, save := range savers {
		refusals := 0
		for step := 1; ; step++ {
			dir, changes := twoChanges(t)
			wasReached := atStep(t, step, func(*Write) { must(t, save(changes[1].Path, "edited")) })
			err := writeAll(t.Context(), dir, changes)
			if !wasReached() {
				break
			}
			if err == nil {
				holds(t, dir, "new edited")
				continue
			}
			refusals++
			holds(t, dir, "old edited")
			if want := changes[1].Path + ": cannot write: the file changed since it was read"; err.Error() != want {
				t.Errorf("%s, step %d: got %q, want %q", name, step, err, want)
			}
		}
		// Three steps stage the texts, and two replace each file.
		if refusals != 7 {
			t.Errorf("%s: %d of the edits stopped the write, want 7", name, refusals)
		}
	}
}

func TestAnEditThroughAnOpenHandleIsKept(t *testing.T) {
	dir, changes := twoChanges(t)
	handle, err := os.OpenFile(changes[0].Path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer handle.Close()
	// The first file has been replaced by then.
	atStep(t, 7, func(*Write) { handle.WriteString("+mine") })
	fails(t, t.Context(), dir, changes, "A.php: cannot write: the file changed since it was read")
	holds(t, dir, "old+mine old")
}

func TestANewFileNeverReplacesOneThatWasMadeMeanwhile(t *testing.T) {
	dir, changes := twoChanges(t)
	path := filepath.Join(dir, "C.php")
	changes = append(changes, textedit.Change{Path: path, After: "new", IsNew: true})
	atStep(t, 9, func(*Write) { must(t, os.WriteFile(path, []byte("mine"), 0o644)) })
	fails(t, t.Context(), dir, changes, "C.php: cannot write: the file was made since the project was read")
	holds(t, dir, "old old mine")
}

func TestUndoWorksWithoutHardLinks(t *testing.T) {
	link = func(string, string) error { return errors.ErrUnsupported }
	defer func() { link = os.Link }()
	dir, changes := twoChanges(t)
	write, err := Apply(t.Context(), Request{Changes: changes, Allowed: []string{dir}, Root: dir})
	must(t, err)
	_, err = write.Undo()
	must(t, err)
	holds(t, dir, "old old")
}

func TestARestoredFileLooksChangedToACache(t *testing.T) {
	dir, changes := twoChanges(t)
	longAgo := time.Unix(1e9, 0)
	must(t, os.Chtimes(changes[0].Path, longAgo, longAgo))
	write, err := Apply(t.Context(), Request{Changes: changes, Allowed: []string{dir}, Root: dir})
	must(t, err)
	_, err = write.Undo()
	must(t, err)
	info, err := os.Stat(changes[0].Path)
	must(t, err)
	if !info.ModTime().After(longAgo) {
		t.Errorf("the time of the file is still %v", info.ModTime())
	}
}

func TestAWriteDoesNotStartOverAnInterruptedOne(t *testing.T) {
	dir, changes := twoChanges(t)
	must(t, os.WriteFile(filepath.Join(dir, JournalName), []byte("ready\n"), 0o600))
	fails(t, t.Context(), dir, changes, "another run was interrupted just now")
	holds(t, dir, "ready\n old old")
}

func TestRefusesAReadOnlyFile(t *testing.T) {
	dir, changes := twoChanges(t)
	must(t, os.Chmod(changes[1].Path, 0o444))
	fails(t, t.Context(), dir, changes, "B.php: cannot write: the file is read-only")
	holds(t, dir, "old old")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
