package setup_test

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/status"
	"github.com/annolint/annolint/php"
)

// shape is a project with many settings that change. In its texts § is a number, and ¶ the old spelling.
type shape struct {
	name                   string
	path, head, each, tail string
	// classes is a key of the variable of that name. With isShared, all are in one directory.
	classes  string
	isShared bool
}

const (
	yamlImport  = "r§:\n    resource: '%kernel.project_dir%/src/D§/'\n    type: ¶\n"
	yamlORM     = "doctrine:\n    orm:\n        mappings:\n"
	yamlMapping = "            M§:\n                dir: '%kernel.project_dir%/src/D§'\n                prefix: App\\D§\n"
	yamlType    = "                type: ¶\n"
)

var shapes = []shape{
	{name: "imports-yaml", path: "config/routes.yaml", each: yamlImport, classes: "Controller"},
	{name: "imports-files", path: "config/routes/r§.yaml", each: yamlImport, classes: "Controller"},
	{
		name: "imports-one-directory", path: "config/routes.yaml", classes: "Controller", isShared: true,
		each: "r§: { resource: ../src/, type: ¶ }\n",
	},
	{
		name: "imports-xml", path: "config/routes.xml", classes: "Controller",
		head: "<routes>\n", each: "<import resource='../src/D§/C§.php' type='¶'/>\n", tail: "</routes>\n",
	},
	{
		name: "imports-php", path: "config/routes.php", classes: "Controller",
		head: "<?php return function ($routes) {\n", each: "$routes->import('../src/D§', '¶');\n", tail: "};\n",
	},
	{name: "mappings-yaml", path: "config/packages/a.yaml", head: yamlORM, each: yamlMapping + yamlType, classes: "Entity"},
	{name: "mappings-files", path: "config/packages/a§.yaml", each: yamlORM + yamlMapping + yamlType, classes: "Entity"},
	{name: "mappings-added-types", path: "config/packages/a.yaml", head: yamlORM, each: yamlMapping, classes: "Entity"},
	{
		name: "mappings-xml", path: "config/packages/a.xml", classes: "Entity",
		head: `<container xmlns:d="http://symfony.com/schema/dic/doctrine"><d:config><d:orm>` + "\n",
		each: `<d:mapping name="M§" type="¶" dir="src/D§" prefix="App\D§"/>` + "\n",
		tail: "</d:orm></d:config></container>\n",
	},
	{
		name: "mappings-php", path: "config/packages/a.php", classes: "Entity",
		head: "<?php return function ($c) { $c->extension('doctrine', ['orm' => ['mappings' => [\n",
		each: "'M§' => ['type' => '¶', 'dir' => 'src/D§', 'prefix' => 'App\\D§'],\n",
		tail: "]]]); };\n",
	},
	{
		name: "mappings-builder", path: "config/packages/a.php", classes: "Entity",
		head: "<?php return function (Symfony\\Config\\DoctrineConfig $d) { $m = $d->orm()->entityManager('default');\n",
		each: "$m->mapping('M§')->type('¶')->dir('src/D§')->prefix('App\\D§');\n",
		tail: "};\n",
	},
	{
		name: "renamed-keys", path: "config/packages/v§.yaml", classes: "Constraint",
		each: "framework: { validation: { enable_¶s: true } }\n",
	},
	{
		name: "laminas", path: "config/autoload/doctrine.php", classes: "Entity",
		head: "<?php\nuse Doctrine\\ORM\\Mapping\\Driver\\¶¶Driver;\nreturn ['doctrine' => ['driver' => [\n",
		each: "'d§' => ['class' => ¶¶Driver::class, 'paths' => ['src/D§']],\n",
		tail: "]]];\n",
	},
	{
		name: "driver-calls", path: "bootstrap.php", classes: "Entity",
		head: "<?php\nuse Doctrine\\ORM\\ORMSetup;\n",
		each: "$p§ = [__DIR__.'/src/D§'];\nORMSetup::create¶¶MetadataConfiguration($p§);\n",
	},
}

var classes = map[string][2]string{
	"Controller": {
		"use Symfony\\Component\\Routing\\Annotation\\Route;\nclass C§\n{\n    /** @Route(\"/§\") */\n    function f() {}\n}\n",
		"use Symfony\\Component\\Routing\\Annotation\\Route;\nclass C§\n{\n    #[Route('/§')]\n    function f() {}\n}\n",
	},
	"Constraint": {
		"use Symfony\\Component\\Validator\\Constraints as A;\nclass C§\n{\n    /** @A\\NotNull */\n    public $a;\n}\n",
		"use Symfony\\Component\\Validator\\Constraints as A;\nclass C§\n{\n    #[A\\NotNull]\n    public $a;\n}\n",
	},
	"Entity": {
		"use Doctrine\\ORM\\Mapping as M;\n/** @M\\Entity */\nclass C§ {}\n",
		"use Doctrine\\ORM\\Mapping as M;\n#[M\\Entity]\nclass C§ {}\n",
	},
}

func (s shape) files(size int, from php.Spelling) map[string]string {
	title := strings.ToUpper(from.String()[:1]) + from.String()[1:]
	spell := strings.NewReplacer("¶¶", title, "¶", from.String()).Replace
	files := map[string]string{"config/packages/framework.yaml": "framework: ~\n"}
	var all strings.Builder
	for i := range size {
		number := strings.NewReplacer("§", strconv.Itoa(i)).Replace
		path := number("src/D§/C§.php")
		if s.isShared {
			path = number("src/C§.php")
		}
		files[path] = number("<?php\nnamespace App\\D§;\n" + classes[s.classes][from])
		if s.isGuessed() {
			files[number("src/D§/A.php")] = "<?php\n/**\n * @package App\\Entity\n */\n"
		}
		if strings.Contains(s.path, "§") {
			files[number(s.path)] = spell(number(s.each))
		}
		all.WriteString(number(s.each))
	}
	if !strings.Contains(s.path, "§") {
		files[s.path] = spell(s.head + all.String() + s.tail)
	}
	return files
}

// isGuessed is true for mappings without a type. A docblock makes Symfony guess the annotation driver for each.
func (s shape) isGuessed() bool { return !strings.Contains(s.each, "¶") }

// directions leaves out the way back where Symfony guesses the annotation driver by itself.
func (s shape) directions() []php.Spelling {
	if s.isGuessed() {
		return []php.Spelling{php.Attribute}
	}
	return []php.Spelling{php.Attribute, php.Docblock}
}

func migrateAndPrint(t testing.TB, root string, size int, to php.Spelling) {
	result := migrate.Run(open(t, root), job.Options{To: to})
	for _, change := range result.Changes {
		diff.Unified(change.Path, change.Before, change.After)
	}
	if len(result.Settings) != size {
		t.Fatalf("%d of %d settings change", len(result.Settings), size)
	}
}

// Parsing or printing anything again for each setting shows in the allocations.
func TestWorkGrowsWithTheSettings(t *testing.T) {
	const few, many = 20, 100
	for _, s := range shapes {
		for _, to := range s.directions() {
			t.Run(s.name+"/"+to.String(), func(t *testing.T) {
				work := func(size int) float64 {
					root := write(t, s.files(size, to.Other()))
					return testing.AllocsPerRun(1, func() { migrateAndPrint(t, root, size, to) })
				}
				base := work(few / 2)
				first := (work(few) - base) / (few - few/2)
				later := (work(many) - base) / (many - few/2)
				if later > first*3/2 {
					t.Errorf("a setting takes %.0f allocations among %d, and %.0f among %d", first, few, later, many)
				}
			})
		}
	}
}

func BenchmarkSettings(b *testing.B) {
	for _, s := range shapes {
		for _, size := range []int{100, 1000, 10_000} {
			for _, to := range s.directions() {
				b.Run(fmt.Sprintf("%s/%d/to-%ss", s.name, size, to), func(b *testing.B) {
					root := write(b, s.files(size, to.Other()))
					for b.Loop() {
						migrateAndPrint(b, root, size, to)
					}
				})
			}
			b.Run(fmt.Sprintf("%s/%d/status", s.name, size), func(b *testing.B) {
				root := write(b, s.files(size, php.Docblock))
				for b.Loop() {
					status.Of(open(b, root), nil, filepath.Base)
				}
			})
		}
	}
}
