//go:build unix

package main

import (
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/internal/diff"
	"github.com/annolint/annolint/internal/driver"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rules"
)

func repeating(head, part, tail string) func(int) tree {
	const imports = `<?php
namespace App;
use Doctrine\ORM\Mapping as ORM;
use OpenApi\Annotations as OA;
use Symfony\Component\Routing\Annotation\Route;
use Symfony\Component\Validator\Constraints as Assert;
`
	return func(times int) tree { return oneEntity(imports + head + numbered(part, times) + tail) }
}

// BenchmarkGrowth runs in memory, so that -cpuprofile shows which work grows faster than its input.
func BenchmarkGrowth(b *testing.B) {
	for _, shape := range []struct {
		name  string
		build func(int) tree
	}{
		{"columns", longFile},
		{"docblock", longDocblock},
		{"classes", repeating("", "/** @ORM\\Entity */\nclass C§ {\n    /** @ORM\\Id @ORM\\Column */\n    public $id;\n}\n", "")},
		{"routes", repeating("class C {\n", "    /** @Route(\"/§\", name=\"r§\") */\n    function f§() {}\n", "}")},
		{"aliases", repeating("class C {\n/**\n", " * @Route(\"/§\", name=\"r§\")\n", " */\nfunction f() {}\n}")},
		{"values", repeating("class C {\n/** @Assert\\Choice(choices={\n", " * \"k§\"=\"v§\",\n", " * }) */\npublic $p;\n}")},
		{"children", repeating("/** @OA\\Schema(\n", " * @OA\\Property(property=\"p§\"),\n", " * type=\"object\") */\nclass C {}")},
		{"prose", repeating("class C {\n/**\n", " * Line § of \"text\".\n * @see f§()\n", " * @Assert\\NotNull\n */\npublic $p;\n}")},
		{"repeats", repeating("/** @ORM\\Entity */\nclass C {\n/** @ORM\\Id\n", " * @ORM\\Column(length=§)\n", " */\npublic $p;\n}")},
		{"faults", repeating("class C {\n", "/* @Assert\\NotNull */\n/** @Assert\\Length(mxa=§) @Unknown§ */\npublic $p§;\n", "}")},
		{"ignores", repeating("class C {\n", "// annolint:ignore all\n/** @Assert\\Length(mxa=§) */\npublic $p§;\n", "}")},
		{"twins", repeating("/** @ORM\\Entity */\nclass C {\n/** @ORM\\Id\n", " * @ORM\\Column\n", " */\npublic $p;\n}")},
		{"groups", repeating("class C {\n/**\n", " * @\\Symfony\\Component\\Serializer\\Annotation\\Groups({\"g§\"})\n", " */\npublic $p;\n}")},
		{"one-line", repeating("class C { /** ", "@Assert\\NotEqualTo(§) ", "*/ public $p; }")},
		{"minified", repeating("class C { ", "/** @Assert\\NotEqualTo(§) */ public $p§; ", "}")},
		{"mixed", repeating("#[ORM\\Entity] class C {\n", "/** @ORM\\Column */\npublic $p§;\n#[ORM\\Column]\npublic $q§;\n", "}")},
		{"associations", repeating("/** @ORM\\Entity */\nclass C {\n", "/** @ORM\\ManyToOne(targetEntity=\"C\", inversedBy=\"q§\") */\npublic $p§;\n/** @ORM\\OneToMany(targetEntity=\"C\", mappedBy=\"p§\") */\npublic $q§;\n", "}")},
		{"constants", repeating("class C {\n", "const K§ = §;\n/** @Assert\\Length(max=C::K§) */\npublic $p§;\n", "}")},
		{"keys", repeating("class C {\n/** @Assert\\Collection(\n", " * key§=@Assert\\NotNull,\n", " * k=@Assert\\NotNull) */\npublic $p;\n}")},
		{"groups-of-a-test", repeating("class CTest extends \\PHPUnit\\Framework\\TestCase {\n/**\n", " * @group g§\n", " */\nfunction f() {}\n}")},
		{"unknown", repeating("class C {\n/**\n", " * @Assert\\NotNull\n * @Unknown§\n", " */\npublic $p;\n}")},
		{"tags", repeating("class CTest extends \\PHPUnit\\Framework\\TestCase {\n", "/**\n * @test\n * @group g§\n */\nfunction f§() {}\n", "}")},
	} {
		for _, size := range []int{1000, 10_000} {
			files := maps.Collect(shape.build(size))
			delete(files, "composer.json")
			migrate := func(files map[string]string, to php.Spelling) migrate.Result {
				result := migrate.Run(phptest.Project(files), job.Options{To: to, Only: []string{"Doctrine", "Symfony", "OpenApi", "phpunit"}})
				for _, change := range result.Changes {
					diff.Unified(change.Path, change.Before, change.After)
				}
				return result
			}
			run := func(work string, do func()) {
				b.Run(fmt.Sprint(shape.name, "/", work, "/", size), func(b *testing.B) {
					for b.Loop() {
						do()
					}
				})
			}
			run("lint", func() {
				scope := phptest.Project(files)
				if selection, err := driver.Select(rules.All(), scope.Config, nil, nil); err != nil {
					b.Fatal(err)
				} else if result, err := driver.Run(scope, selection); err != nil {
					b.Fatal(err)
				} else if err := (&report.Report{Diagnostics: result.Diagnostics, Display: filepath.Base}).Write(io.Discard, "text"); err != nil {
					b.Fatal(err)
				}
			})
			var migrated map[string]string
			run("migrate", func() { migrated = phptest.Changed(files, migrate(files, php.Attribute).Changes) })
			if migrated != nil {
				run("back", func() { migrate(migrated, php.Docblock) })
			}
		}
	}
}
