package acting

// The libraries here describe an application's entities: how they are stored, and what of them is shown.

import (
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// entityLibrary is a library with samples that use each of its classes.
type entityLibrary struct {
	// dir is the directory in testdata that has its script and samples.
	dir, pkg, namespace string
	// versions are those that read both spellings. The answers of the minors in recorded are kept.
	versions string
	recorded []string
	// samples maps each archive to the versions that have its classes.
	samples map[string]string
	// needs maps further packages to the versions that it runs with.
	needs map[string]string
	// expected holds answers that say whether the samples guard what they are meant to.
	expected map[string]string
	// unseen names the classes that cannot be shown by themselves.
	unseen []string
}

var (
	jms = entityLibrary{
		dir: "jms", pkg: "jms/serializer", namespace: `JMS\Serializer\Annotation`,
		versions: ">=3.14", recorded: []string{"3.14", "3.32"},
		samples: map[string]string{"accounts": "*", "read-only": ">=3.18", "union": ">=3.31"},
		needs: map[string]string{
			"jms/metadata": "2.9.*", "doctrine/annotations": "1.14.*", "doctrine/lexer": "1.2.*",
		},
		expected: map[string]string{
			`App\Account for Default`: `{"login":"ada"}`,
			`App\Account for staff`:   `{"mail":"ada@example.com","short":"ada.","rank":3}`,
			`App\Vault for Default`:   `[]`,
		},
		// These are other names for ReadOnlyProperty.
		unseen: []string{"DeprecatedReadOnly", "ReadOnly"},
	}
	hateoas = entityLibrary{
		dir: "hateoas", pkg: "willdurand/hateoas", namespace: `Hateoas\Configuration\Annotation`,
		versions: ">=3.12", recorded: []string{"3.12"},
		samples: map[string]string{"orders": "*"},
		needs:   map[string]string{"jms/serializer": "3.32.*", "jms/metadata": "2.9.*"},
		expected: map[string]string{
			`App\Order for Default`: `{"id":7,"_links":{"self":{"href":"//host/order?id=7"}}}`,
			`App\Order for staff`: `{"_links":{"refund":{"href":"/refund","method":"POST"}},` +
				`"_embedded":{"margin":14}}`,
		},
		// These act only inside a relation, where the expected answers show them.
		unseen: []string{"Embedded", "Exclusion", "Route"},
	}
	gedmo = entityLibrary{
		dir: "gedmo", pkg: "gedmo/doctrine-extensions", namespace: `Gedmo\Mapping\Annotation`,
		versions: ">=3.5", recorded: []string{"3.5", "3.22"},
		samples: map[string]string{"shop": "*"},
		needs: map[string]string{
			"doctrine/mongodb-odm": "2.4.*", "doctrine/orm": "2.14.*", "doctrine/persistence": "2.5.*",
		},
		expected: map[string]string{"invoices after removal": "1"},
		// It acts only inside a SlugHandler, whose attribute has a map in its place.
		unseen: []string{"SlugHandlerOption"},
	}
	vich = entityLibrary{
		dir: "vich", pkg: "vich/uploader-bundle", namespace: `Vich\UploaderBundle\Mapping\Annotation`,
		versions: ">=1.19", recorded: []string{"1.19", "2.8", "2.9"},
		samples: map[string]string{"photos": "*"},
		needs:   map[string]string{"jms/metadata": "2.9.*"},
	}
	odm = entityLibrary{
		dir: "odm", pkg: "doctrine/mongodb-odm", namespace: `Doctrine\ODM\MongoDB\Mapping\Annotations`,
		versions: ">=2.3", recorded: []string{"2.3", "2.9"},
		samples: map[string]string{"library": "*", "search": ">=2.8"},
		needs:   map[string]string{"doctrine/persistence": "2.5.*"},
	}
)

func TestJMSSerializesBothSpellingsAlike(t *testing.T) {
	acting.Prove(t, "jms-serializer", jms.tryEach(t))
}

func TestHateoasLinksBothSpellingsAlike(t *testing.T) {
	acting.Prove(t, "hateoas", hateoas.tryEach(t))
}

func TestGedmosExtensionsReadBothSpellings(t *testing.T) {
	acting.Prove(t, "gedmo", gedmo.tryEach(t))
}

func TestVichFindsTheFieldsInBothSpellings(t *testing.T) {
	acting.Prove(t, "vich-uploader", vich.tryEach(t))
}

func TestTheODMMapsBothSpellingsAlike(t *testing.T) {
	acting.Prove(t, "doctrine-odm", odm.tryEach(t))
}

// tryEach returns what the newest release has shown.
func (l entityLibrary) tryEach(t *testing.T) *acting.Shown {
	releases := phptest.Library{
		Name: l.dir, Package: l.pkg, Constraint: l.versions, Minors: l.recorded,
		Scripts: []string{"testdata/project.php", "testdata/fields.php"},
		Runtime: func(t *testing.T, release phptest.Release) phptest.Runtime {
			return release.On(t, phptest.PHP(t, "8.2.*"), l.needs)
		},
	}
	var newest semver.Version
	shownByNewest := &acting.Shown{}
	releases.EachRelease(t, func(t *testing.T, runtime phptest.Runtime) {
		shown := l.try(t, runtime)
		if version := runtime.Releases[0].Version; newest.Before(version) {
			newest = version
			shownByNewest = shown
		}
	})
	return shownByNewest
}

// try fails unless each class of the release is shown, also where one general reader speaks for them.
func (l entityLibrary) try(t *testing.T, runtime phptest.Runtime) *acting.Shown {
	release := runtime.Releases[0]
	var archives []string
	for name, versions := range l.samples {
		if semver.ParseRequirement(versions).Allows(release.Version) {
			archives = append(archives, "testdata/"+l.dir+"/"+name+".txtar")
		}
	}
	shown := &acting.Shown{}
	answer := shown.Try(t, acting.Trial{
		Name:    l.dir,
		Runtime: runtime,
		Script:  "testdata/" + l.dir + "/act.php",
		Files:   phptest.Archives(t, archives...),
	})
	for aspect, want := range l.expected {
		if got := string(answer[aspect]); got != want {
			t.Errorf("%s, %s: got %s, want %s", release, aspect, got, want)
		}
	}
	if missing := shown.Unproven(&profiles.Profile{Tested: l.classesOf(release)}); len(missing) > 0 {
		t.Errorf("%s: no sample shows the effect of %q", release, missing)
	}
	return shown
}

// classesOf returns the release's metadata classes that have an effect of their own.
func (l entityLibrary) classesOf(release phptest.Release) (classes []string) {
	shelf := catalogue.Of(l.pkg)
	version, _ := shelf.Nearest(release.Version)
	for _, name := range shelf.MetadataIn(l.namespace, []semver.Version{version}) {
		if !shelf.Class(name, version).Abstract && !slices.Contains(l.unseen, php.ShortName(name)) {
			classes = append(classes, name)
		}
	}
	return classes
}
