package job_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/classify"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

const header = `<?php use Doctrine\ORM\Mapping as ORM; use Symfony\Component\Validator\Constraints as Assert;` + "\n"

// scopeOf returns a project of A.php, B.php and so on, of which the run covers only the first.
func scopeOf(codes ...string) project.Scope {
	files := map[string]string{}
	for i, code := range codes {
		files[fmt.Sprintf("%c.php", 'A'+i)] = header + code
	}
	scope := phptest.Project(files)
	scope.Paths = scope.Paths[:1]
	return scope
}

func load(t *testing.T, scope project.Scope, options job.Options) *job.Job {
	t.Helper()
	j, errs := job.Load(scope, options)
	if len(errs) > 0 {
		t.Fatal(errs)
	}
	return j
}

var toAttributes = job.Options{To: php.Attribute}

func TestOtherFilesAreLoadedOnlyIfTheyMayShareAUnit(t *testing.T) {
	alone := []string{"A.php true"}
	both := []string{"A.php true", "B.php false"}
	tests := []struct {
		name, code string
		options    job.Options
		want       []string
	}{
		{"a constraint", `class A { /** @Assert\NotNull */ public $a; }`, toAttributes, alone},
		{"a mapping", `/** @ORM\Entity */ class A {}`, toAttributes, both},
		{"a converted mapping", `#[ORM\Entity] class A {}`, toAttributes, alone},
		{"a mapping on the way back", `#[ORM\Entity] class A {}`, job.Options{To: php.Docblock}, both},
		{"an annotation class", `/** @Annotation */ class A {}`, toAttributes, both},
		{"a plain class", `class A {}`, toAttributes, alone},
		{"any class with OwnClasses", `class A {}`, job.Options{To: php.Attribute, OwnClasses: true}, both},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			j := load(t, scopeOf(test.code, `/** @ORM\Entity */ class B {}`), test.options)
			var got []string
			for _, file := range j.Files {
				got = append(got, fmt.Sprint(filepath.Base(file.Path), " ", j.Covers(file)))
			}
			expect(t, got, test.want...)
		})
	}
}

func TestAnUnreadableFileIsAnErrorAndTheRestIsLoaded(t *testing.T) {
	scope := scopeOf(`class A {}`)
	scope.Paths = append(scope.Paths, filepath.Join(t.TempDir(), "Missing.php"))
	j, errs := job.Load(scope, toAttributes)
	if len(errs) != 1 || len(j.Files) != 1 {
		t.Errorf("got %d files and the errors %v, want one of each", len(j.Files), errs)
	}
}

func TestPHPComesFromTheFirstPlaceThatStatesIt(t *testing.T) {
	tests := []struct {
		option, config, composer, want semver.Version
		assumed                        bool
	}{
		{semver.Version{8, 3}, semver.Version{8, 2}, semver.Version{7, 4}, semver.Version{8, 3}, false},
		{config: semver.Version{8, 2}, composer: semver.Version{7, 4}, want: semver.Version{8, 2}},
		{composer: semver.Version{7, 4}, want: semver.Version{7, 4}},
		{want: semver.Version{8, 1}, assumed: true},
	}
	for _, test := range tests {
		scope := scopeOf(`class A {}`)
		scope.Config.PHP = test.config
		scope.Composer.PHP = test.composer
		j := load(t, scope, job.Options{To: php.Attribute, PHP: test.option})
		if j.PHP != test.want || j.AssumesPHP != test.assumed {
			t.Errorf("%+v: got %s, assumed %t", test, j.PHP, j.AssumesPHP)
		}
	}
}

func TestOnlySelectsByNameOrAlias(t *testing.T) {
	for only, want := range map[string]bool{"doctrine-orm": true, "orm": true, "validator": false} {
		j := load(t, scopeOf(""), job.Options{To: php.Attribute, Only: []string{"jms", only}})
		if got := j.Selects(classify.LibraryOf(j.Symbols(), `Doctrine\ORM\Mapping\Entity`)); got != want {
			t.Errorf("with %s: got %t, want %t", only, got, want)
		}
	}
	if !load(t, scopeOf(""), toAttributes).Selects(classify.Draft) {
		t.Error("a run without Only must select every library")
	}
}

func TestPlacesAreShownThroughDisplay(t *testing.T) {
	scope := scopeOf("\n" + `/** @ORM\Entity */ class A {}`)
	plain := load(t, scope, toAttributes)
	short := load(t, scope, job.Options{To: php.Attribute, Display: filepath.Base})
	got := []string{plain.Place(plain.Files[0], 0), short.PlaceOf(short.Files[0].Classes[0].Annotations[0])}
	expect(t, got, filepath.Join(phptest.Root, "A.php")+":1", "A.php:3")
}

func TestRelativesAreAllClassesThatAMappingBuildsOn(t *testing.T) {
	const others = `class Base extends Root {} class Root {} trait T {} class Part extends Base { use T; }
		class Listener {} /** @ORM\Entity */ class Other {}`
	ofPart := []string{"A", "Base", "Part", "Root", "T"}
	tests := []struct {
		name, code string
		want       []string
	}{
		{"parents", `class A extends Base {}`, []string{"A", "Base", "Root"}},
		{"traits", `class A { use T; }`, []string{"A", "T"}},
		{"an embeddable by name", `class A { /** @ORM\Embedded(class="Part") */ public $a; }`, ofPart},
		{"an embeddable by type", `class A { #[ORM\Embedded] public Part $a; }`, ofPart},
		{"listeners", `/** @ORM\EntityListeners({"Listener"}) */ class A {}`, []string{"A", "Listener"}},
		{"no association", `class A { /** @ORM\ManyToOne(targetEntity="Other") */ public $a; }`, []string{"A"}},
		{"no unknown class", `class A { /** @ORM\Embedded(class="Gone") */ public $a; }`, []string{"A"}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			j := load(t, scopeOf(test.code, others), toAttributes)
			var got []string
			for _, class := range j.Relatives(j.Files[0].Classes[0]) {
				got = append(got, class.Name)
			}
			slices.Sort(got)
			expect(t, got, test.want...)
		})
	}
}

func TestPlainTagsCountOnceAndOnlyForTheRunsProfiles(t *testing.T) {
	const code = `class ATest extends \PHPUnit\Framework\TestCase {
		/**
		 * @Assert\IsTrue
		 * @test
		 */
		function a() {}
	}`
	for only, want := range map[string][]string{
		"phpunit":   {`Assert\IsTrue`, "test"},
		"validator": {`Assert\IsTrue`},
	} {
		j := load(t, scopeOf(code), job.Options{To: php.Attribute, Only: []string{only}})
		var got []string
		for _, a := range j.MetadataOn(j.Symbols(), j.Files[0].Classes[0].Method("a")) {
			got = append(got, a.Name)
		}
		expect(t, got, want...)
	}
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\ngot  %q\nwant %q", got, want)
	}
}
