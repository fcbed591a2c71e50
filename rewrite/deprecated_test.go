//lint:file-ignore SA1019 Callers of earlier releases use these names, so they must keep working.

package rewrite_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/rules"
	"github.com/annolint/annolint/schema"
)

func TestAnOldCallerStillLintsFixesAndMigrates(t *testing.T) {
	check := func(want string, values ...any) {
		t.Helper()
		if got := strings.TrimSuffix(fmt.Sprintln(values...), "\n"); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
	entity := func(metadata string) string {
		return "<?php\nuse Doctrine\\ORM\\Mapping as ORM;\nclass A {\n    " + metadata + "\n    public $p;\n}\n"
	}
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "A.php"), filepath.Join(dir, "B.php")}
	check("<nil>", os.WriteFile(paths[0], []byte(entity(`/** @ORM\Column("p", lenght=20) */`)), 0o644))
	check("<nil>", os.WriteFile(paths[1], []byte("<?php class B extends A {}"), 0o644))
	settings := &config.Config{Dir: dir, PHP: config.Version{8, 2}, Versions: phptest.Installed}
	records, err := composer.Load(dir)
	check("<nil>", err)
	open := func() *lint.Project {
		return &lint.Project{Index: schema.NewIndex(schema.NewSources(settings, records, paths, 1), nil), Paths: paths}
	}
	read := func(p *lint.Project) []*php.File {
		files := make([]*php.File, len(paths))
		check("[]", p.ForEachFile(func(place int, file *php.File) { files[place] = file }))
		return files
	}

	check("true", read(open())[1].Outline)
	p := open()
	p.Index.Interest = schema.Interest{All: true}
	files := read(p)
	check("false [B]", files[1].Outline, p.Index.Heirs("A"))

	a := files[0].Decls[1].Annotations[0]
	in := p.Index.Bind(a)
	check("'p' unknown-argument length", in.Value("name"), in.Throws().Rule, in.Throws().Suggestion)
	check("true Doctrine ORM", rewrite.IsMetadata(p.Index, a), rewrite.LibraryTitle(p.Index, a))
	check("doctrine-orm true", p.Index.ProfileOf(a.Class).Name, p.Index.Class("B").Origin == schema.FromProject)

	selection, err := lint.Select(rules.All(), settings, []string{"unknown-argument"}, nil)
	check("<nil>", err)
	found, err := lint.Run(p, selection)
	check("1 <nil>", len(found.Diagnostics), err)
	check(`@ORM\Column has no argument "lenght"`, found.Diagnostics[0].Message)

	refused := rewrite.Migrate(p, rewrite.Options{To: php.Attribute})
	check("[{doctrine-orm Doctrine ORM 0 1}] []", refused.Libraries, refused.Changes)
	check(rewrite.Left, refused.Diagnostics[0].Rule)

	fixed, err := lint.RunAndFix(p, selection, true, lint.NewBaseline(filepath.Join(dir, "baseline.json")).Filter)
	check("0 1 <nil>", len(fixed.Diagnostics), len(fixed.Changes), err)
	check(entity(`/** @ORM\Column("p", length=20) */`), fixed.Changes[0].After)

	check("<nil>", os.WriteFile(paths[0], []byte(fixed.Changes[0].After), 0o644))
	migrated := rewrite.Migrate(open(), rewrite.Options{To: php.Attribute})
	check("[{doctrine-orm Doctrine ORM 1 0}] 1", migrated.Libraries, len(migrated.Changes))
	check(entity(`#[ORM\Column(name: 'p', length: 20)]`), migrated.Changes[0].After)
}
