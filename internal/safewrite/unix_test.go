//go:build unix

package safewrite

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/annolint/annolint/internal/textedit"
)

// writers are the two ways to replace a file, which must keep the same things.
var writers = map[string]func(textedit.Change) error{
	"All": func(change textedit.Change) error {
		_, err := All(context.Background(), []textedit.Change{change}, []string{change.Path}, filepath.Dir(change.Path))
		return err
	},
	"File": func(change textedit.Change) error { return File(change.Path, change.After) },
}

func stat(t *testing.T, path string) fs.FileInfo {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	return info
}

func TestKeepsTheMode(t *testing.T) {
	for name, write := range writers {
		for _, mode := range []fs.FileMode{0o600, 0o664, 0o755, 0o750 | fs.ModeSetuid} {
			dir, changes := twoChanges(t)
			must(t, os.Chmod(changes[0].Path, mode))
			must(t, write(changes[0]))
			holds(t, dir, "new old")
			got := stat(t, changes[0].Path).Mode()
			if got != mode {
				t.Errorf("%s: the mode is %v, want %v", name, got, mode)
			}
		}
	}
}

func TestKeepsTheOwner(t *testing.T) {
	// These are not phptest.Skip, which fails in CI: no package can supply the right to give a file away.
	if os.Geteuid() != 0 {
		t.Skip("skipped: only root can give a file to another user")
	}
	const user, group = 1234, 5678
	for name, write := range writers {
		dir, changes := twoChanges(t)
		if err := os.Chown(changes[0].Path, user, group); err != nil {
			t.Skipf("skipped: root cannot give a file to another user here: %v", err)
		}
		must(t, write(changes[0]))
		holds(t, dir, "new old")
		got := stat(t, changes[0].Path).Sys().(*syscall.Stat_t)
		if got.Uid != user || got.Gid != group {
			t.Errorf("%s: the owner is %d:%d, want %d:%d", name, got.Uid, got.Gid, user, group)
		}
	}
}

func TestANewFileIsReadableByAll(t *testing.T) {
	path := filepath.Join(t.TempDir(), "annolint.toml")
	must(t, File(path, "new"))
	got := stat(t, path).Mode()
	if got != 0o644 {
		t.Errorf("the mode is %v, want -rw-r--r--", got)
	}
}

func changeAt(path string) []textedit.Change {
	return []textedit.Change{{Path: path, Before: "old", After: "new"}}
}

func TestRefusesALinkOutOfTheGivenPaths(t *testing.T) {
	outside, changes := twoChanges(t)
	dir := t.TempDir()
	fileLink := filepath.Join(dir, "Link.php")
	must(t, os.Symlink(changes[0].Path, fileLink))
	must(t, os.Symlink(outside, filepath.Join(dir, "linked")))

	const cause = "A.php, outside the given paths"
	fails(t, t.Context(), dir, changeAt(fileLink), cause)
	fails(t, t.Context(), dir, changeAt(filepath.Join(dir, "linked", "A.php")), cause)
	// Naming the link does not make its target one of the given paths.
	fails(t, t.Context(), fileLink, changeAt(fileLink), cause)
	holds(t, outside, "old old")
}

func TestKeepsALinkInsideTheGivenPaths(t *testing.T) {
	dir, changes := twoChanges(t)
	link := filepath.Join(dir, "Link.php")
	must(t, os.Symlink(changes[0].Path, link))
	_, err := All(t.Context(), changeAt(link), []string{dir}, dir)
	must(t, err)
	holds(t, dir, "new old new")
	if stat(t, link).Mode().Type() != fs.ModeSymlink {
		t.Error("a file has replaced the link")
	}
}

func TestWritesBelowAGivenLinkToADirectory(t *testing.T) {
	dir, _ := twoChanges(t)
	link := filepath.Join(t.TempDir(), "project")
	must(t, os.Symlink(dir, link))
	_, err := All(t.Context(), changeAt(filepath.Join(link, "A.php")), []string{link}, link)
	must(t, err)
	holds(t, dir, "new old")
}
