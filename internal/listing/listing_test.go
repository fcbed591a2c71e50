package listing_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/listing"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
)

var shop = map[string]string{
	"Item.php": `<?php
namespace App;
use Doctrine\ORM\Mapping as ORM;

class Item
{
    /** @ORM\Id @var int */
    public $id;
}`,
	"Part.php": `<?php
namespace App;
use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;

#[ORM\Entity]
class Part extends Item
{
    #[Assert\NotBlank]
    public $name;
}`,
}

func describe(entries []listing.Entry) (lines []string) {
	for _, entry := range entries {
		line := entry.Declaration + " " + entry.Name
		if entry.InheritedFrom != "" {
			line += " from " + entry.InheritedFrom
		}
		lines = append(lines, line)
	}
	return lines
}

func wantEntries(t *testing.T, scope project.Scope, options listing.Options, want ...string) {
	t.Helper()
	entries, broken, errs := listing.Collect(scope, options)
	if len(broken) > 0 || len(errs) > 0 {
		t.Fatal(broken, errs)
	}
	got := describe(entries)
	if !slices.Equal(got, want) {
		t.Errorf("with %q:\ngot  %q\nwant %q", options.Class, got, want)
	}
}

func TestClassFilter(t *testing.T) {
	const (
		id       = `App\Item::$id ORM\Id`
		entity   = `App\Part ORM\Entity`
		notBlank = `App\Part::$name Assert\NotBlank`
	)
	tests := map[string][]string{
		"":                                       {id, entity, notBlank},
		"entity":                                 {entity},
		`ORM\Id`:                                 {id},
		`\Doctrine\ORM\Mapping\Id`:               {id},
		`Symfony\Component\Validator\Constraint`: {notBlank},
		"Part":                                   {entity, notBlank},
		"Blank":                                  nil,
	}
	for class, want := range tests {
		wantEntries(t, phptest.Project(shop), listing.Options{Class: class}, want...)
	}
}

func TestInherited(t *testing.T) {
	wantEntries(t, phptest.Project(shop), listing.Options{Class: "Part", Inherited: true},
		`App\Part ORM\Entity`,
		`App\Part::$name Assert\NotBlank`,
		`App\Part::$id ORM\Id from App\Item`,
	)
}

func TestItsMiegerKeepsTheStrongestOfEachKind(t *testing.T) {
	files := map[string]string{"A.php": `<?php
/** @Tags\Role face */
interface Face {}
/**
 * @Tags\Cache base
 * @Tags\Log base
 */
class Base {}
/**
 * @Tags\Cache first
 * @Tags\Cache second
 * @Tags\Role child
 */
class Child extends Base implements Face {}`}
	scope := phptest.Project(files, config.Override{Paths: []string{"**"}, Dialect: "its-mieger"})
	wantEntries(t, scope, listing.Options{Class: "Child", Inherited: true},
		`Child Tags\Cache`,
		`Child Tags\Log from Base`,
		`Child Tags\Role from Face`,
	)
}

func TestMindplayFollowsUsage(t *testing.T) {
	files := map[string]string{"A.php": `<?php
/** @usage('class' => true) */
class LocalAnnotation {}
/** @usage('class' => true, 'inherited' => true) */
class OnceAnnotation {}
/** @usage('class' => true, 'inherited' => true, 'multiple' => true) */
class ManyAnnotation {}
/**
 * @local
 * @once
 * @many
 */
class Base {}
/**
 * @once
 * @many
 */
class Child extends Base {}`}
	scope := phptest.Project(files, config.Override{Paths: []string{"**"}, Dialect: "mindplay"})
	wantEntries(t, scope, listing.Options{Class: "Child", Inherited: true},
		"Child once",
		"Child many",
		"Child many from Base",
	)
}

func TestBrokenFileDoesNotStopTheOthers(t *testing.T) {
	scope := phptest.Project(map[string]string{"A.php": "<?php class {", "B.php": "<?php #[Own] class B {}"})
	entries, broken, errs := listing.Collect(scope, listing.Options{})
	if len(errs) > 0 || len(broken) != 1 || filepath.Base(broken[0].Path) != "A.php" {
		t.Errorf("got %d broken files and the errors %v", len(broken), errs)
	}
	if !slices.Equal(describe(entries), []string{"B Own"}) {
		t.Errorf("got %q", describe(entries))
	}
}

func TestArguments(t *testing.T) {
	tests := []struct{ written, want string }{
		{``, `{}`},
		{`null, true, -3, 1.5, name: "a"`, `{"0":null,"1":true,"2":-3,"3":1.5,"name":"a"}`},
		{`[1, [2]]`, `{"0":[1,[2]]}`},
		{`["a", "k" => "b", 5 => "c", "d"]`, `{"0":{"0":"a","k":"b","5":"c","6":"d"}}`},
		{`self::class`, `{"0":"Part"}`},
		{`Role::ADMIN`, `{"0":{"constant":"Role::ADMIN"}}`},
		{`1 + 2`, `{"0":{"expression":"(1 + 2)"}}`},
		{`new Inner(size: 1)`, `{"0":{"class":"Inner","arguments":{"size":1}}}`},
		{"'caf\xe9'", `{"0":"café"}`},
	}
	for _, test := range tests {
		scope := phptest.Project(map[string]string{"A.php": "<?php #[Own(" + test.written + ")] class Part {}"})
		entries, _, _ := listing.Collect(scope, listing.Options{})
		if len(entries) != 1 {
			t.Fatalf("%s: got %d entries", test.written, len(entries))
		}
		got := string(entries[0].Arguments())
		if got != test.want {
			t.Errorf("%s:\ngot  %s\nwant %s", test.written, got, test.want)
		}
	}
}
