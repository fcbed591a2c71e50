package catalogue_test

import (
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

const mapping = `Doctrine\ORM\Mapping\`

func TestTheNearestVersionIsTheNewestThatIsNotLater(t *testing.T) {
	orm := catalogue.Of("doctrine/orm")
	for _, c := range []struct {
		installed, want semver.Version
		exact           bool
	}{
		{semver.Version{2, 14, 3}, semver.Version{2, 14}, true},
		{semver.Version{2, 99}, semver.Version{2, 20}, false},
		{semver.Version{1, 0}, semver.Version{2, 5}, false},
	} {
		if got, exact := orm.Nearest(c.installed); got != c.want || exact != c.exact {
			t.Errorf("%+v: got %v, %v", c, got, exact)
		}
	}
}

func TestAClassIsAsItWasInEachVersion(t *testing.T) {
	for version, want := range map[semver.Version][2]bool{
		{2, 8}: {true, false}, {2, 9}: {true, true}, {2, 20}: {true, true}, {3, 0}: {false, true},
	} {
		class := catalogue.Of("doctrine/orm").Class(mapping+"COLUMN", version)
		if got := [2]bool{class.Annotation, class.Attribute}; got != want || class.Name != mapping+"Column" {
			t.Errorf("%v: %s is annotation and attribute %v, want %v", version, class.Name, got, want)
		}
	}
}

func TestWhatIsNotCataloguedIsNil(t *testing.T) {
	for _, name := range []string{mapping + "Colum", mapping + "NamedQuery", "A", "zzz"} {
		if class := catalogue.Of("doctrine/orm").Class(name, semver.Version{3, 0}); class != nil {
			t.Errorf("%s: got %s", name, class.Name)
		}
	}
	if catalogue.Of("acme/none") != nil || catalogue.Versions("acme/none") != nil {
		t.Error("an unknown package has a catalogue")
	}
}

func TestEachCallerGetsItsOwnCopy(t *testing.T) {
	orm := catalogue.Of("doctrine/orm")
	orm.Class(mapping+"Column", semver.Version{3, 0}).Parameters[0].Name = "changed"
	if got := orm.Class(mapping+"Column", semver.Version{3, 0}).Parameters[0].Name; got != "name" {
		t.Errorf("got %q", got)
	}
}

func TestListingsHoldOnlyTheClassesAskedFor(t *testing.T) {
	orm := catalogue.Of("doctrine/orm")
	const namespace = `Doctrine\ORM\Mapping`
	isOther := func(name string) bool {
		return !slices.Contains([]string{"ClassMetadata", "InverseJoinColumn", "NamedQuery"}, php.ShortName(name))
	}
	for _, c := range []struct {
		names []string
		want  string
	}{
		{orm.MetadataIn(namespace, []semver.Version{{2, 5}, {2, 8}}), "NamedQuery"},
		{orm.MetadataIn(namespace, []semver.Version{{3, 0}}), "InverseJoinColumn"},
		{orm.OnlyAnnotationsIn(namespace), "NamedQuery"},
	} {
		if got := slices.DeleteFunc(c.names, isOther); !slices.Equal(got, []string{mapping + c.want}) {
			t.Errorf("got %q, want only %s", got, c.want)
		}
	}
}
