//go:build unix

package main

import (
	"fmt"
	"strings"
)

// The dense tree is a Symfony application of 3,800 files with about 5,900 annotations, and 20,000 files in vendor/.
const (
	denseFiles, denseVendorFiles = 3800, 20_000
	denseEntities                = 150
	denseControllers             = 200
	// hubLinks is how many associations the most connected entity has.
	hubLinks = 40
	hubPath  = "src/Entity/Part0.php"
)

const (
	toOwner = `
    /** @ORM\ManyToOne(targetEntity="Part0", inversedBy="parts§") */
    private ?Part0 $owner = null;
`
	toParts = `
    /** @ORM\OneToMany(targetEntity="Part§", mappedBy="owner", cascade={"persist"}) */
    private $parts§;
`
	kernel = `<?php

namespace App;

class Kernel extends \Symfony\Component\HttpKernel\Kernel
{
    use \Symfony\Bundle\FrameworkBundle\Kernel\MicroKernelTrait;
}
`
)

var denseSettings = map[string]string{
	"composer.json":  manifest,
	"src/Kernel.php": kernel,
	"config/bundles.php": `<?php return [
    Symfony\Bundle\FrameworkBundle\FrameworkBundle::class => ['all' => true],
    Doctrine\Bundle\DoctrineBundle\DoctrineBundle::class => ['all' => true],
];`,
	"config/routes.yaml": "controllers: { resource: ../src/Controller/, type: annotation }\n",
	"config/services.yaml": "services:\n" +
		numbered("    app.service§:\n        class: App\\Area1\\Part§\n        arguments: ['@logger']\n", 100),
	"config/packages/framework.yaml": "framework:\n    validation: { enable_annotations: true }\n",
	"config/packages/doctrine.yaml": `doctrine:
    orm:
        mappings:
            App: { type: annotation, dir: '%kernel.project_dir%/src/Entity', prefix: App\Entity }
`,
}

func dense() tree {
	return withVendor(func(yield func(string, string) bool) {
		for name, text := range denseSettings {
			if !yield(name, text) {
				return
			}
		}
		for i := range 20 {
			text := fmt.Sprintf("bundle%d:\n%s", i, numbered("    option§: { enabled: true }\n", 15))
			if !yield(fmt.Sprintf("config/packages/bundle%d.yaml", i), text) {
				return
			}
		}
		for i := range denseFiles {
			if !yield(denseFile(i)) {
				return
			}
		}
	}, denseVendorFiles)
}

func denseFile(i int) (path, text string) {
	name := fmt.Sprint("Part", i)
	switch {
	case i < denseEntities:
		return "src/Entity/" + name + ".php", strings.TrimSuffix(entity(name, "", 15), "}\n") + linksOf(i) + "}\n"
	case i < denseEntities+denseControllers:
		return "src/Controller/" + name + ".php", controller(name)
	}
	area := fmt.Sprint("Area", i/40)
	return "src/" + area + "/" + name + ".php", plain(`App\`+area, name)
}

func linksOf(entity int) (links string) {
	for other := 1; other <= hubLinks; other++ {
		switch entity {
		case 0:
			links += strings.ReplaceAll(toParts, "§", fmt.Sprint(other))
		case other:
			links += strings.ReplaceAll(toOwner, "§", fmt.Sprint(other))
		}
	}
	return links
}
