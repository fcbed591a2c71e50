package workspace_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/workspace"
)

func TestTheLockFileOfARevisionIsTrackedWhateverGitignoreSays(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{"composer.json": "{}", "composer.lock": "{}", ".gitignore": "*.lock\n"} {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, isRevision := range []bool{false, true} {
		w, err := workspace.New(&config.Config{Dir: root}, root, 1)
		if err != nil {
			t.Fatal(err)
		}
		w.IsRevision = isRevision
		records, err := w.Composer(root)
		if err != nil || records.IsApplication() != isRevision {
			t.Errorf("in a revision: %v; an application: %v; error: %v", isRevision, records.IsApplication(), err)
		}
	}
}
