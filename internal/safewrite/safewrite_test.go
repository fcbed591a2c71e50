package safewrite

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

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
	written, err := All(ctx, changes, []string{dir}, dir)
	if len(written) > 0 || err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("wrote %v with the error %v, want nothing and %q", written, err, cause)
	}
}

func TestWritesAll(t *testing.T) {
	dir, changes := twoChanges(t)
	if written, err := All(t.Context(), changes, []string{dir}, dir); len(written) != 2 || err != nil {
		t.Fatal(written, err)
	}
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

// interruptedLater is cancelled from the second time that it is asked.
type interruptedLater struct {
	context.Context
	asked int
}

func (c *interruptedLater) Err() error {
	c.asked++
	if c.asked > 1 {
		return context.Canceled
	}
	return nil
}

func TestAnInterruptLeavesEverythingOld(t *testing.T) {
	dir, changes := twoChanges(t)
	fails(t, &interruptedLater{Context: t.Context()}, dir, changes, "interrupted")
	holds(t, dir, "old old")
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
