package profiles_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/profiles"
)

func TestAUsersProfileComesBeforeTheBuiltInOnes(t *testing.T) {
	const column = `Doctrine\ORM\Mapping\Column`
	orm := profiles.Builtin("doctrine-orm")
	acme := mustDecode(t, "")
	heir := mustDecode(t, "extends = 'doctrine-orm'\n"+class)
	claimant := mustDecode(t, `packages = { "a/b" = ['Doctrine\ORM'] }`)
	namesake := &profiles.Profile{Name: orm.Name}
	for i, c := range []struct{ own, forColumn, named *profiles.Profile }{
		{acme, orm, orm}, {claimant, claimant, orm}, {heir, nil, nil}, {namesake, nil, namesake},
	} {
		set := profiles.Set{c.own}
		if set.For(column) != c.forColumn || set.Named(orm.Name) != c.named || set.All()[0] != c.own {
			t.Errorf("case %d: got %v and %v", i, set.For(column), set.Named(orm.Name))
		}
	}
	if last := len(orm.Classes); len(heir.Classes) != last+1 || heir.Classes[last].Name != `Acme\Notes\Log` {
		t.Errorf("its own entry does not follow those that it extends: %v", heir.NamedClasses())
	}
}

func TestASetKnowsWhatTheLibrariesReadersDo(t *testing.T) {
	set := profiles.Set{mustDecode(t, "imports = { AC = 'Acme\\Notes' }\nignored-names = ['odd']")}
	got := []string{
		set.Imported("AC"), set.Imported("OA"), set.Imported("ORM"), set.IgnoredNames()[0],
		set.Implicit("Drupal", "").Name, set.Implicit("App", "drupal/core").Name,
	}
	want := []string{`Acme\Notes`, `OpenApi\Annotations`, "", "odd", "drupal", "drupal"}
	if !slices.Equal(got, want) || set.Implicit("App", "") != nil {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLoadReadsFilesAndOptInProfiles(t *testing.T) {
	const optIn = "sensio-to-symfony"
	settings := &config.Config{Dir: t.TempDir(), Profiles: []string{"p.toml", optIn}}
	if _, err := profiles.Load(settings); !strings.Contains(fmt.Sprint(err), "cannot read the profile") {
		t.Errorf("without the file: got %v", err)
	}
	if err := os.WriteFile(settings.Abs("p.toml"), []byte("name = 'acme'\nnamespace = 'Acme'"), 0o644); err != nil {
		t.Fatal(err)
	}
	set, err := profiles.Load(settings)
	if err != nil || len(set) != 2 || set[0].Name != "acme" || set.Named(optIn) == nil {
		t.Errorf("got %v, %v", set, err)
	}
	if profiles.Set(nil).Named(optIn) != nil {
		t.Error("an opt-in profile applies unasked")
	}
}
