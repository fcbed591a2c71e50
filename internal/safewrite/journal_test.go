package safewrite

import (
	"os"
	"path/filepath"
	"testing"
)

// killed leaves what a run does when it dies after so many renames, or with -1 before its files are ready.
func killed(t *testing.T, renames int) (dir string) {
	dir, changes := twoChanges(t)
	dir = resolved(dir)
	j, err := openJournal(dir, os.O_CREATE)
	if err != nil {
		t.Fatal(err)
	}
	defer j.file.Close()
	staged, err := stageAll(t.Context(), changes, []string{dir}, j)
	if err != nil {
		t.Fatal(err)
	}
	if renames >= 0 {
		j.markReady()
	}
	for _, file := range staged[:max(renames, 0)] {
		os.Rename(file.temporary, file.target)
	}
	return dir
}

func TestTheNextRunSettlesAKilledOne(t *testing.T) {
	for renames, want := range map[int]string{-1: "old old", 0: "new new", 1: "new new", 2: "new new"} {
		dir := killed(t, renames)
		if found := Interrupted([]string{filepath.Join(dir, "below")}); len(found) != 1 {
			t.Fatalf("found the journals %q", found)
		}
		if _, err := Recover(dir); err != nil {
			t.Fatal(err)
		}
		holds(t, dir, want)
	}
}

func TestRecoveryKeepsAFileThatWasEditedSince(t *testing.T) {
	dir := killed(t, 1)
	os.WriteFile(filepath.Join(dir, "B.php"), []byte("edited"), 0o644)
	recovery, err := Recover(dir)
	if err != nil || len(recovery.Skipped) != 1 {
		t.Fatalf("got %+v, %v", recovery, err)
	}
	holds(t, dir, "new edited")
}

func TestAJournalCannotNameOtherFiles(t *testing.T) {
	outer, _ := twoChanges(t)
	dir := filepath.Join(outer, "inner")
	os.Mkdir(dir, 0o755)
	os.WriteFile(filepath.Join(dir, ".annolint-x"), []byte("bad"), 0o644)
	lines := `{"temporary": "../A.php", "target": "../C.php"}
{"temporary": ".annolint-x", "target": "../B.php", "before": "` + hashOf("old") + `"}
ready
`
	os.WriteFile(filepath.Join(dir, JournalName), []byte(lines), 0o644)
	if _, err := Recover(dir); err != nil {
		t.Fatal(err)
	}
	os.RemoveAll(dir)
	holds(t, outer, "old old")
}
