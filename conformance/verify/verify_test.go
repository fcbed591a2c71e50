package verify

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
)

const (
	product    = "src/Entity/Product.php"
	controller = "src/Controller/ShopController.php"
	covered    = "mappings (1), routes (3), serialization (1), services (1), tests (1), validation (1)"
)

func TestEachKindOfChangeIsFound(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.run(0, "verify --save seen.json", covered)
	p.runWithoutTrace(0, "verify --against seen.json", "sees the same")
	for _, change := range []struct{ file, old, replacement, want string }{
		{product, `length=80`, `length=90`, "fieldMappings.name.length: was 80, is 90"},
		{product, `indexes={@ORM\Index(name="by_name", columns={"name"})}`, ``,
			"by_name.columns.0: was 'name', is absent"},
		{product, `"AUTO"`, `"IDENTITY"`, "declaredGenerator"},
		{product, `max=70`, `max=71`, "$name Length.max: was 70, is 71"},
		{product, `@Assert\Valid`, ``, "$parent cascades"},
		{product, `"public"`, `"staff"`, "$name.groups: was 'public', is 'staff'"},
		{controller, `{"GET"}`, `{"POST"}`, "methods: was 'GET', is 'POST'"},
		{controller, `name="show"`, `name="show", priority=1`, "previous route: was shop_new"},
		{controller, `/** @required */`, `/** @Route("/more", name="more") */ function more() {} /** @required */`,
			"routes: added: shop_more"},
		{controller, `@required`, ``, "services: lost"},
		{"tests/PriceTest.php", `@test`, ``, "tests: lost: PriceTest::rounds"},
		{"tests/PriceTest.php", `@group slow`, ``, "group slow: was listed, is absent"},
		{"tests/PriceTest.php", `@dataProvider prices`, ``, "data set free: was listed"},
		{"orm.php", "Annotation", "Attribute", `mappings: lost: App\Entity\Product`},
	} {
		undo := p.edit(change.file, change.old, change.replacement)
		p.run(1, "verify --against seen.json", change.want)
		undo()
	}
}

func TestEveryPartOfARouteAndAClassCounts(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.run(0, "verify --save seen.json")
	p.edit(controller, `"/{slug}"`,
		`"/{slug}/x", host="h", schemes="https", condition="1 > 0", requirements={"slug"="a"},
		defaults={"slug"=null}, options={"mine"=1}`)
	p.edit(product, `@ORM\Entity`, `@ORM\Entity @Assert\Callback("check") @Assert\GroupSequence({"Product", "late"})`)
	p.edit(product, `@Groups({"public"})`, `@Groups({"public"}) @\Symfony\Component\Serializer\Annotation\Ignore
		@\Symfony\Component\Serializer\Annotation\SerializedName("title") @Assert\Length(max=9)`)
	p.run(1, "verify --against seen.json --verbose",
		"path: was '/shop/{slug}', is '/shop/{slug}/x'", "host: was absent, is 'h'",
		"schemes.0: was absent, is 'https'",
		"condition: was absent, is '1 > 0'", "requirements.slug: was absent, is 'a'", "options.mine: was absent, is 1",
		"defaults.slug: was absent, is 'null'", "class Callback.callback: was absent, is 'check'",
		"group sequence.groups.1: was absent, is 'late'", "$name Length #2.max: was absent, is 9",
		"$name.ignored: was absent, is true", "$name.serializedName: was absent, is 'title'")
}

func TestOnlyVerboseListsEveryDifference(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.run(0, "verify --save seen.json")
	var lost strings.Builder
	for i := range 1500 {
		fmt.Fprintf(&lost, `"r%04d": {"a": "1", "b": "1", "c": "1", "d": "1", "e": "1", "f": "1", "g": "1"},`, i)
	}
	p.edit("seen.json", `"routes": {`, `"routes": {`+lost.String())
	p.edit("tests/PriceTest.php", "@group slow", "")
	p.run(1, "verify --against seen.json", "r0019\n", "e: was 1, is absent\n    and 2 more; --verbose",
		"\nAnd 1,480 more in routes, 1 more in tests; --verbose lists them.")
	p.run(1, "verify --against seen.json --verbose", "r1499\n", "g: was 1, is absent", "group slow")
}

func TestTheStoredFileHoldsNothingOfTheMachine(t *testing.T) {
	t.Parallel()
	first := onDebian(t)
	first.run(0, "verify --save seen.json")
	stored := first.read("seen.json")
	for _, private := range []string{first.dir, os.TempDir(), "hunter2", "internal.shop.example"} {
		if strings.Contains(stored, private) {
			t.Errorf("the file has %q", private)
		}
	}
	second := onDebian(t)
	second.run(0, "verify --save seen.json")
	if second.read("seen.json") != stored {
		t.Error("a copy of the project gives another file")
	}
}

func TestAMigrationIsVerified(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.edit(product, `max=70)`, `max="70") @Assert\NotBlank(allowNull="true") @Assert\All({@Assert\Count(min="1")})`)
	p.run(0, "migrate --write --verify", "Verified", covered)
	if !strings.Contains(p.read(product), `max: 70`) || !strings.Contains(p.read("orm.php"), "createAttribute") {
		t.Error("the project is not migrated")
	}
}

func TestAWrongProfileIsCaughtAndEveryFileRestored(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.write("annolint.toml", "profiles = ['wrong.toml']\n"+p.read("annolint.toml"))
	p.write("wrong.toml", `name = "symfony-validator"
namespace = 'Symfony\Component\Validator\Constraints'
packages = { "symfony/validator" = ['Symfony\Component\Validator'] }
[[class]]
name = 'Symfony\Component\Validator\Constraint'
keys = "properties"
options = ["options"]
[[class]]
name = "Length"
omit = { min = "3" }
`)
	p.runWithoutTrace(1, "migrate --write --verify", "$name Length.min: was 3, is absent", "Restored 3 files")
}

func TestAnApplicationThatBreaksIsRestored(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	p.edit("orm.php", "$cache =",
		`if (strpos(file_get_contents('`+product+`'), '#[')) throw new Exception('no'); $cache =`)
	p.runWithoutTrace(2, "migrate --write --verify", "after the migration, the mappings cannot be loaded: no",
		"Restored")
}

func TestTroubleIsNamedAndChangesNothing(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	for _, trouble := range []struct{ file, old, replacement, flags, want string }{
		{"orm.php", "", "", "--php-command no-such-php", "there is no such program"},
		{"orm.php", "", "", "--php-command true", "gave no answer"},
		{"config/services.yaml", "logger:", "logger", "", "the kernel does not boot"},
		{"src/Kernel.php", "    use ", "    ) use ", "", "the kernel does not boot"},
		{"orm.php", "$cache =", "exit(0); $cache =", "", "the code calls exit"},
		{"vendor/own.php", "<?php", "<?php sleep(600);", "--timeout 1s", "did not finish in 1s"},
		{"orm.php", "return Doctrine", "Doctrine", "", "must return an entity manager"},
		{"phpunit.xml.dist", "<testsuites>", "<", "", "PHPUnit cannot list the tests"},
	} {
		undo := p.edit(trouble.file, trouble.old, trouble.replacement)
		p.runWithoutTrace(2, "verify --save seen.json "+trouble.flags, trouble.want)
		undo()
	}
	p.runWithoutTrace(2, "migrate --write --verify --php-command no-such-php", "no file was written")
}

func TestAnEmptySnapshotIsNoPass(t *testing.T) {
	t.Parallel()
	p := onDebian(t)
	for _, name := range []string{"src/Kernel.php", "annolint.toml", "phpunit.xml.dist"} {
		if err := os.Remove(filepath.Join(p.dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	p.runWithoutTrace(2, "verify --save seen.json", "nothing to verify", "no Symfony kernel was found")
	p.runWithoutTrace(2, "migrate --write --verify", "nothing to verify")
	p.write("seen.json", `{"version": 1, "sections": {"routes": {}}}`)
	p.run(2, "verify --against seen.json", "proves nothing")
	p.write("seen.json", `{"version": 2, "sections": []}`)
	p.run(2, "verify --against seen.json", "it has version 2")
}

func TestTheOldestAndNewestPHP(t *testing.T) {
	t.Parallel()
	for _, version := range []string{"7.4.*", "8.5.*"} {
		t.Run(version, func(t *testing.T) {
			p := newProject(t, phptest.Runtime{PHP: phptest.PHP(t, version)})
			// PHPUnit needs mbstring, which not every build has, so the system's PHP lists the tests.
			p.write("vendor/phpunit", p.read("vendor/bin/phpunit"))
			p.write("vendor/bin/phpunit", "<?php passthru('php vendor/phpunit '.implode(' ', array_slice($argv, 1)));")
			p.run(0, "verify --save seen.json", covered)
			p.edit(product, `max=70`, `max=71`)
			p.run(1, "verify --against seen.json", "Length.max: was 70, is 71")
		})
	}
}

func withBundles(t *testing.T, symfony, orm, dbal string) phptest.Runtime {
	return phptest.Runtime{PHP: phptest.PHP(t, ">=8.2 <8.4"), Releases: []phptest.Release{
		phptest.Newest(t, "symfony/symfony", symfony),
		phptest.Newest(t, "sensio/framework-extra-bundle", "6.2.*"),
		phptest.Newest(t, "doctrine/doctrine-bundle", "2.*"),
		phptest.Newest(t, "doctrine/orm", orm),
		phptest.Newest(t, "doctrine/dbal", dbal),
		phptest.Newest(t, "doctrine/event-manager", "2.*"),
		phptest.Newest(t, "twig/twig", "3.*"),
	}}
}

// TestWithBundles migrates on Symfony 6.4, and then upgrades, with one stored file throughout.
func TestWithBundles(t *testing.T) {
	t.Parallel()
	p := newProject(t, withBundles(t, "6.4.*", "2.*", "3.*"), "bundles")
	p.run(0, "verify --save seen.json", "access checks (2), mappings (1)")
	undo := p.edit("src/Controller/AdminController.php", `@IsGranted("ROLE_STAFF")`, "")
	p.runWithoutTrace(1, "verify --against seen.json", "is_granted('ROLE_STAFF'): was required, is absent")
	undo()
	p.run(0, "migrate --write --verify --only sensio-to-symfony", "Verified")
	p.run(0, "migrate --write --verify", "Verified")
	p.edit("config/bundles.php", "    Sensio", "    // Sensio")
	p.runWithoutTrace(0, "verify --against seen.json")

	p.write("vendor/libraries.php", withBundles(t, "7.*", "3.*", "4.*").Autoloader())
	p.run(0, "verify --save seen.json", "access checks (2), mappings (1), routes (5)")
	p.edit("src/Controller/AdminController.php", "statusCode: 404", "statusCode: 403")
	p.runWithoutTrace(1, "verify --against seen.json", "was required, or 404, is required, or 403")
}

// TestNewerPHPUnits covers the other forms of PHPUnit's listing.
func TestNewerPHPUnits(t *testing.T) {
	t.Parallel()
	for _, version := range []string{"10.5.*", "11.5.*", "12.5.*"} {
		t.Run(version, func(t *testing.T) {
			releases := []phptest.Release{phptest.Newest(t, "phpunit/phpunit", version)}
			for _, pkg := range strings.Fields(`sebastian/version sebastian/cli-parser sebastian/environment
				sebastian/exporter sebastian/recursion-context phpunit/php-file-iterator phpunit/php-code-coverage`) {
				releases = append(releases, phptest.Newest(t, pkg, "*"))
			}
			p := newProject(t, phptest.Runtime{PHP: phptest.PHP(t, ">=8.4"), Releases: releases})
			p.run(0, "migrate --write --only phpunit")
			const program = `<?php require __DIR__.'/../autoload.php'; exit((new PHPUnit\TextUI\Application())->run($argv));`
			p.write("vendor/bin/phpunit", program)
			p.run(0, "verify --save seen.json", covered)
			p.edit("tests/PriceTest.php", "'slow'", "'fast'")
			p.edit("tests/PriceTest.php", "'free'", "'gift'")
			p.run(1, "verify --against seen.json", "group slow: was listed", "data set free: was listed")
		})
	}
}

func TestJMSMetadataIsCovered(t *testing.T) {
	t.Parallel()
	p := newProject(t, phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{
		phptest.Newest(t, "jms/serializer", "3.*"),
		phptest.Newest(t, "jms/metadata", "2.*"),
	}})
	p.write("config/packages/jms.yaml", `services:
    jms_serializer.metadata_factory:
        class: Metadata\MetadataFactory
        arguments:
            - !service
              class: JMS\Serializer\Metadata\Driver\AnnotationDriver
              arguments: ['@annotation_reader', !service { class: JMS\Serializer\Naming\IdenticalPropertyNamingStrategy }]
`)
	p.edit(product, `@Assert\Valid`, `@\JMS\Serializer\Annotation\SerializedName("up")`)
	p.run(0, "verify --save seen.json", "JMS serialization (")
	p.runWithoutTrace(0, "verify --against seen.json")
	p.edit(product, `"up"`, `"down"`)
	p.run(1, "verify --against seen.json", "serializedName: was 'up', is 'down'")
}
