//go:build unix

package main

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// tree yields paths and their content. It is not held in memory, because a child's peak starts from its parent's.
type tree = iter.Seq2[string, string]

// write refuses a directory that holds anything, so that a mistyped -generate overwrites nothing.
func write(dir string, files tree) error {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty", dir)
	}
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// numbered repeats a text with its number in place of each "§".
func numbered(text string, times int) string {
	var out strings.Builder
	for i := range times {
		out.WriteString(strings.ReplaceAll(text, "§", fmt.Sprint(i)))
	}
	return out.String()
}

const (
	manifest = `{"require": {"php": ">=8.2", "doctrine/orm": "^2.14", "symfony/framework-bundle": "5.4.*"}, ` +
		`"autoload": {"psr-4": {"App\\": "src/"}}}`
	column = `
    /**
     * @ORM\Column(type="string", length=80, nullable=true)
     * @Assert\Length(max=80, groups={"import"})
     */
    private ?string $field§ = null;
`
	method = `
    /**
     * Sums what the rows hold.
     *
     * @param array<int, array{price: int}> $rows
     */
    public function total§(array $rows, string $currency = 'EUR'): string
    {
        $sum = array_sum(array_map(static fn (array $row): int => $row['price'], $rows));

        return $sum > 0 ? "{$sum} $currency" : 'nothing';
    }
`
)

func entity(name, tags string, columns int) string {
	return fmt.Sprintf(`<?php

namespace App\Entity;

use Doctrine\ORM\Mapping as ORM;
use Symfony\Component\Validator\Constraints as Assert;

/**
 * @ORM\Entity
%s */
class %s
{
    /**
     * @ORM\Id
     * @ORM\Column(type="integer")
     */
    private int $id;
%s%s}
`, tags, name, numbered(column, columns), numbered(method, 4))
}

func controller(name string) string {
	action := `
    /**
     * @Route("/§/{id}", name="` + name + `_§", requirements={"id"="\d+"}, methods={"GET"})
     */
    public function show§(int $id): int
    {
        return $id;
    }
`
	const head = `<?php

namespace App\Controller;

use Symfony\Component\Routing\Annotation\Route;

`
	return head + "class " + name + "\n{" + numbered(action, 4) + numbered(method, 4) + "}\n"
}

func plain(namespace, name string) string {
	return "<?php\n\nnamespace " + namespace + ";\n\nclass " + name + "\n{" + numbered(method, 10) + "}\n"
}

// application has metadata in a tenth of its files, which is about what real ones have.
func application(files int) tree {
	return func(yield func(string, string) bool) {
		if !yield("composer.json", manifest) {
			return
		}
		for i := range files {
			if !yield(applicationFile(i)) {
				return
			}
		}
	}
}

// applicationFile returns one entity and one controller in every twenty files.
func applicationFile(i int) (path, text string) {
	name := fmt.Sprint("Part", i)
	switch i % 20 {
	case 0:
		return "src/Entity/" + name + ".php", entity(name, "", 12)
	case 1:
		return "src/Controller/" + name + ".php", controller(name)
	}
	area := fmt.Sprint("Area", i/40)
	return "src/" + area + "/" + name + ".php", plain(`App\`+area, name)
}

// withVendor adds packages of a hundred files each, with Composer's records of them.
func withVendor(project tree, files int) tree {
	return func(yield func(string, string) bool) {
		for name, text := range project {
			if !yield(name, text) {
				return
			}
		}
		var classmap []string
		for i := range files {
			path := fmt.Sprintf("/acme/package%d/src/Class%d.php", i/100, i)
			const entry = `    'Acme\\Package%d\\Class%d' => $vendorDir . '%s',` + "\n"
			classmap = append(classmap, fmt.Sprintf(entry, i/100, i, path))
			if !yield("vendor"+path, plain(fmt.Sprint(`Acme\Package`, i/100), fmt.Sprint("Class", i))) {
				return
			}
		}
		if !yield("composer.lock", lockFile(files/100)) {
			return
		}
		prefixes := numbered(`    'Acme\\Package§\\' => array($vendorDir . '/acme/package§/src'),`+"\n", files/100)
		if !yield("vendor/composer/autoload_psr4.php", returnedArray(prefixes)) {
			return
		}
		slices.Sort(classmap)
		yield("vendor/composer/autoload_classmap.php", returnedArray(strings.Join(classmap, "")))
	}
}

// lockFile pads each package with a long description, because most of a real lock file is of no use to annolint.
func lockFile(packages int) string {
	const libraries = `{"name": "doctrine/orm", "version": "2.14.1"}, ` +
		`{"name": "doctrine/annotations", "version": "2.0.1"}, {"name": "doctrine/doctrine-bundle", "version": "2.8.0"}, ` +
		`{"name": "symfony/framework-bundle", "version": "v5.4.44"}, {"name": "symfony/routing", "version": "v5.4.44"}, ` +
		`{"name": "symfony/validator", "version": "v5.4.44"}`
	entry := `{"name": "acme/package§", "version": "1.0.0", "require": {"php": ">=8.1"}, ` +
		`"autoload": {"psr-4": {"Acme\\Package§\\": "src/"}}, ` +
		`"description": "` + strings.Repeat("Text. ", 400) + "\"},\n"
	return `{"packages": [` + numbered(entry, packages) + libraries + `]}`
}

func returnedArray(entries string) string { return "<?php\nreturn array(\n" + entries + ");\n" }

func oneEntity(text string) tree {
	return func(yield func(string, string) bool) {
		if yield("composer.json", manifest) {
			yield("src/Entity/Long.php", text)
		}
	}
}

func longFile(columns int) tree { return oneEntity(entity("Long", "", columns)) }

func longDocblock(entries int) tree {
	indexes := numbered(` *     @ORM\Index(name="by_§", columns={"id"}),`+"\n", entries)
	table := " * @ORM\\Table(indexes={\n" + indexes + " * })\n"
	constraints := numbered(` * @Assert\Expression("this.total0() != §")`+"\n", entries)
	return oneEntity(entity("Long", table+constraints, 1))
}
