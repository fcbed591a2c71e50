//go:build unix

package safewrite

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/annolint/annolint/internal/textedit"
)

// writers are the two ways to replace a file, which must keep the same things.
var writers = map[string]func(textedit.Change) error{
	"Apply": func(change textedit.Change) error {
		return writeAll(context.Background(), change.Path, []textedit.Change{change})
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
	// The file is in the run under both names.
	must(t, writeAll(t.Context(), dir, append(changeAt(link), changes[0])))
	holds(t, dir, "new old new")
	if stat(t, link).Mode().Type() != fs.ModeSymlink {
		t.Error("a file has replaced the link")
	}
}

func TestWritesBelowAGivenLinkToADirectory(t *testing.T) {
	dir, _ := twoChanges(t)
	link := filepath.Join(t.TempDir(), "project")
	must(t, os.Symlink(dir, link))
	must(t, writeAll(t.Context(), link, changeAt(filepath.Join(link, "A.php"))))
	holds(t, dir, "new old")
}

func TestRefusesTwoChangesOfOneFile(t *testing.T) {
	dir, changes := twoChanges(t)
	link := filepath.Join(dir, "Link.php")
	must(t, os.Symlink(changes[0].Path, link))
	changes[1] = textedit.Change{Path: link, Before: "old", After: "other"}
	fails(t, t.Context(), dir, changes, "Link.php: cannot write: it is the same file as "+changes[0].Path)
	holds(t, dir, "old old old")
}

func TestFileWritesThroughLinks(t *testing.T) {
	dir, changes := twoChanges(t)
	links := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "sub"), 0o755))
	must(t, os.Symlink(filepath.Join(dir, "sub"), filepath.Join(links, "sub")))
	for name, target := range map[string]string{"a": changes[0].Path, "first": "second", "second": "sub/../C.php"} {
		must(t, os.Symlink(target, filepath.Join(links, name)))
	}
	must(t, File(filepath.Join(links, "a"), "new"))
	must(t, File(filepath.Join(links, "first"), "made"))
	holds(t, dir, "new old made ")
	if stat(t, filepath.Join(links, "first")).Mode().Type() != fs.ModeSymlink {
		t.Error("a file has replaced the link")
	}
}

func TestFileRefusesWhatItCannotWrite(t *testing.T) {
	dir, changes := twoChanges(t)
	must(t, os.Chmod(changes[0].Path, 0o444))
	loop := filepath.Join(t.TempDir(), "loop")
	must(t, os.Symlink(loop, loop))
	for path, cause := range map[string]string{
		changes[0].Path:                  "the file is read-only",
		loop:                             "its links go round in a circle",
		dir:                              "is a directory",
		filepath.Join(dir, "none", "to"): "no such file or directory",
	} {
		if err := File(path, "new"); err == nil || err.Error() != path+": cannot write: "+cause {
			t.Errorf("%s: got %v, want %q", path, err, cause)
		}
	}
	holds(t, dir, "old old")
}

func TestFileWritesIntoAPipeAndAnOpenFile(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	reader, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	must(t, File(pipe, "new"))
	if got, _ := io.ReadAll(reader); string(got) != "new" {
		t.Errorf("the pipe's reader got %q", got)
	}

	dir, changes := twoChanges(t)
	log, err := os.OpenFile(changes[0].Path, os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer log.Close()
	must(t, File(fmt.Sprint("/dev/fd/", log.Fd()), "+saved"))
	log.WriteString("+more")
	holds(t, dir, "old+saved+more old")
}

func TestAJournalIsFoundThroughALinkAndHoldsFilesBehindOne(t *testing.T) {
	top := resolved(t.TempDir())
	project := filepath.Join(top, "project")
	shared := filepath.Join(top, "shared")
	linked := filepath.Join(project, "linked")
	putFiles(t, top, map[string]string{"project/A.php": "old", "shared/A.php": "old"})
	must(t, os.Symlink(shared, linked))
	changes := append(changeAt(filepath.Join(linked, "A.php")), changeAt(filepath.Join(project, "A.php"))...)
	killAt(t, 6, func() {
		Apply(t.Context(), Request{Changes: changes, Allowed: []string{project, linked}, Root: project})
	})
	elsewhere := filepath.Join(t.TempDir(), "link")
	must(t, os.Symlink(project, elsewhere))
	_, err := recoverIn(t, elsewhere, ForceUndo)
	must(t, err)
	holds(t, shared, "old")
}

func TestRecoveryWaitsForARunningWrite(t *testing.T) {
	dir, changes := twoChanges(t)
	write, err := Apply(t.Context(), Request{Changes: changes, Allowed: []string{dir}, Root: dir, NeedsVerifying: true})
	must(t, err)
	if mode := stat(t, filepath.Join(dir, JournalName)).Mode(); mode != 0o600 {
		t.Errorf("the journal's mode is %v", mode)
	}
	found := Find([]string{dir})
	if len(found) != 1 || !found[0].IsRunning {
		t.Fatalf("found %+v", found)
	}
	recovered := make(chan *Recovery)
	go func() {
		recovery, _ := found[0].Recover(Automatic)
		recovered <- recovery
	}()
	select {
	case recovery := <-recovered:
		t.Fatalf("a running write was recovered: %+v", recovery)
	case <-time.After(50 * time.Millisecond):
	}
	must(t, write.Commit())
	if recovery := <-recovered; recovery != nil {
		t.Errorf("a write that ended by itself was recovered: %+v", recovery)
	}
	holds(t, dir, "new new")
}

func TestAnotherUsersJournalIsNotObeyed(t *testing.T) {
	dir, changes := twoChanges(t)
	path := filepath.Join(dir, JournalName)
	must(t, os.WriteFile(path, nil, 0o666))
	if err := os.Chown(path, os.Geteuid()+1, 0); err != nil {
		t.Skipf("skipped: only root can give a file to another user: %v", err)
	}
	if found := Find([]string{dir}); len(found) > 0 {
		t.Errorf("found %+v", found)
	}
	fails(t, t.Context(), dir, changes, "another user's write is not finished")
	must(t, os.Chown(dir, os.Geteuid()+1, 0))
	if found := Find([]string{dir}); len(found) != 1 {
		t.Errorf("found %+v, want that of the directory's owner", found)
	}
}
