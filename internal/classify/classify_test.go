package classify_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

// open returns a project's table, and its first file with the docblocks read.
func open(t *testing.T, source string) (*symbols.Table, *php.File) {
	t.Helper()
	scope := phptest.Project(map[string]string{
		"A.php":   `<?php use Doctrine\ORM\Mapping as ORM; ` + source,
		"Own.php": `<?php namespace App; /** @Annotation */ class Own {} class Sub extends \Doctrine\ORM\Mapping\Id {}`,
	})
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	return scope.Symbols(), scope.Docblocks().Scan(file)
}

func TestMetadataIsToldFromProse(t *testing.T) {
	for _, c := range []struct {
		written                 string
		isMetadata, needsReader bool
	}{
		{`/** @ORM\Entity */`, true, true},
		{`#[ORM\Entity]`, true, false},
		{`#[Attribute]`, false, false},
		{`/** @Annotation @Target("ALL") */`, false, false},
		{`/** @Unknown(1) */`, true, false},
		{`/** @Un\Known */`, true, false},
		{`/** @Unknown */`, false, false},
		{`/** @Own */`, true, false},
		{`/** @Own words */`, false, false},
		{`/** @own(1) */`, false, false},
	} {
		table, file := open(t, c.written+" class A {}")
		got := c
		got.isMetadata = classify.IsMetadata(table, file.Decls[0].Annotations[0])
		got.needsReader = classify.HasLiveAnnotations(file.Decls[0])
		if got != c {
			t.Errorf("got %+v, want %+v", got, c)
		}
	}
}

func TestOnlyAnUnreadAnnotationClassIsDormant(t *testing.T) {
	for source, want := range map[string]bool{
		`/* @ORM\Entity */ class A {}`:        true,
		`/** @ORM\Entity */ $a = 1;`:          true,
		`/** @ORM\Entity */ class A {}`:       false,
		`/* @ORM\ClassMetadata */ class A {}`: false,
		`/** @OA\Info() */ $a = 1;`:           false,
	} {
		table, file := open(t, source)
		isDormant := func(a *php.Annotation) bool { return classify.IsDormantMetadata(table, a) }
		if got := slices.ContainsFunc(file.Comments[0].Annotations, isDormant); got != want {
			t.Errorf("%s: got %v", source, got)
		}
	}
}

func TestEachClassHasALibrary(t *testing.T) {
	table, _ := open(t, "")
	for class, want := range map[string]string{
		`Doctrine\ORM\Mapping\Misspelt`: "doctrine-orm, Doctrine ORM, hierarchy, setting",
		`App\Sub`:                       "doctrine-orm, Doctrine ORM, hierarchy, setting",
		`App\Own`:                       "project, The project's own classes, kind, apply",
		`Acme\Audit\Deep\Log`:           `Acme\Audit, Acme\Audit, kind, apply`,
		`Acme\Log`:                      "Acme, Acme, kind, apply",
		"Override":                      "Override, PHP, kind, apply",
		"":                              "unknown, Without a class, kind, apply",
	} {
		library := classify.LibraryOf(table, class)
		got := fmt.Sprintf("%s, %s, %s, %s", library.Name, classify.Title(table, class), library.Unit(), library.Both())
		if got != want {
			t.Errorf("%s: got %s, want %s", class, got, want)
		}
	}
}

func TestALibraryAnswersToItsAliasesOrNamespaces(t *testing.T) {
	orm := classify.Profiled(profiles.Builtin("doctrine-orm"))
	acme := classify.Library{Name: `Acme\Audit`}
	for name, want := range map[string][2]bool{
		"ORM": {true, false}, "doctrine/orm": {true, false},
		`\Acme\`: {false, true}, `Acme\Audit\Log`: {false, true}, `Acme\Aud`: {false, false},
	} {
		if got := [2]bool{orm.AnswersTo(name), acme.AnswersTo(name)}; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
