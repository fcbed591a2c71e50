package migrate_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// migrateBesideGap converts src/Entity/Part.php. The gap is handed in, because root can read every file.
func migrateBesideGap(t *testing.T, source, gap string, partial bool) migrate.Result {
	t.Helper()
	root := t.TempDir()
	path := filepath.Join(root, "src", "Entity", "Part.php")
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	versions := map[string]config.Version{"doctrine/orm": {2, 14}}
	denied := discover.Gap{Path: filepath.Join(root, gap), IsDir: filepath.Ext(gap) == "", Cause: fs.ErrPermission}
	opened := project.Open(sources.Options{
		Config:   &config.Config{Dir: root, Versions: versions, Exclude: []string{"**/ignored"}},
		Composer: &composer.Project{Root: root, Vendor: filepath.Join(root, "vendor")},
		Given:    []string{path},
		Missed:   sources.Missed{Gaps: []discover.Gap{denied}},
	})
	options := job.Options{To: php.Attribute, Partial: partial, OwnClasses: true}
	return migrate.Run(project.Scope{Project: opened, Paths: []string{path}}, options)
}

func TestAnUnreadablePlaceHoldsBackTheMappingsNearIt(t *testing.T) {
	const entity = "<?php\nuse Doctrine\\ORM\\Mapping as ORM;\n/** @ORM\\Entity */\nclass Part {}\n"
	for _, test := range []struct {
		gap                   string
		partial, holds, fails bool
	}{
		{gap: "src/Entity/Crate.php", holds: true, fails: true},
		{gap: "src/Entity/Crate.php", partial: true, fails: true},
		{gap: "src/Entity/Sub", holds: true, fails: true},
		{gap: "src/Model", holds: true, fails: true},
		{gap: "src/Entity/ignored", holds: true},
		{gap: "tests/Case.php", fails: true},
		{gap: "ignored"},
	} {
		result := migrateBesideGap(t, entity, test.gap, test.partial)
		if holds := len(result.Changes) == 0; holds != test.holds || (len(result.Errors) > 0) != test.fails {
			t.Errorf("%+v: got %d changes and the errors %v", test, len(result.Changes), result.Errors)
		}
		if test.holds && !strings.Contains(result.Diagnostics[0].Message, filepath.FromSlash(test.gap)) {
			t.Errorf("%+v: the finding is %q", test, result.Diagnostics[0].Message)
		}
	}
}

func TestAnUnreadablePlaceKeepsOwnClassesAnnotations(t *testing.T) {
	result := migrateBesideGap(t, "<?php\n/** @Annotation */\nclass Part {}\n", "ignored", false)
	if len(result.Changes) != 1 || !strings.Contains(result.Changes[0].After, "@Annotation") {
		t.Errorf("got the changes %v", result.Changes)
	}
}
