package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

// debian returns the system's PHP, which loads Debian's packages. It skips the test without the named ones.
func debian(t *testing.T, needs ...string) phptest.Runtime {
	t.Helper()
	phptest.Need(t, needs...)
	return phptest.Runtime{PHP: phptest.PHP(t, ">=8.1")}
}

// recorded returns a runtime with the newest release of one minor version, whose answers are kept under the name.
func recorded(t *testing.T, name, pkg, minor string, globs ...string) phptest.Runtime {
	t.Helper()
	pick := func() phptest.Runtime {
		release := phptest.Newest(t, pkg, minor+".*")
		return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{release}}
	}
	return phptest.Recorded(t, name+"-"+minor, pick, append(globs, "testdata/project.php")...)
}

func TestTheORMMapsBothSpellingsAlike(t *testing.T) {
	var shown acting.Shown
	shown.Try(t, acting.Trial{
		Name:    "depot",
		Runtime: debian(t, "ext-pdo_sqlite", "Doctrine/ORM", "Doctrine/Common/Annotations"),
		Script:  "testdata/orm/act.php",
		Files:   phptest.Archives(t, "testdata/orm/depot.txtar"),
		Locked:  map[string]string{"doctrine/orm": phptest.Installed["doctrine/orm"].String()},
	})
	acting.Prove(t, "doctrine-orm", &shown)
}

func TestSymfonysComponentsActOnBothSpellings(t *testing.T) {
	needs := []string{"Symfony/Bundle/FrameworkBundle", "Symfony/Component/Serializer", "Symfony/Component/Validator"}
	var shown acting.Shown
	shown.Try(t, acting.Trial{
		Name:    "counter",
		Runtime: debian(t, needs...),
		Script:  "testdata/symfony/act.php",
		Files:   phptest.Archives(t, "testdata/symfony/counter.txtar"),
		Locked:  map[string]string{"symfony/symfony": phptest.Installed["symfony/symfony"].String()},
	})
	shown.Try(t, acting.Trial{
		Name:    "counter",
		Runtime: recorded(t, "symfony", "symfony/symfony", "6.4"),
		Script:  "testdata/symfony/act.php",
		Files:   phptest.Archives(t, "testdata/symfony/counter.txtar", "testdata/symfony/path.txtar"),
	})
	acting.Prove(t, "symfony-routing", &shown)
	acting.Prove(t, "symfony-validator", &shown)
	acting.Prove(t, "symfony-serializer", &shown)
	acting.Prove(t, "symfony-required", &shown)
}
