package discover

import (
	"slices"
	"strings"
	"testing"
)

func TestOnlyToolsDirectoriesAreForeign(t *testing.T) {
	code := []string{
		"custom/vendor/a.php", "drupal/autoload.php", "drupal/composer/a.php", "flat/Model/node_modules/a.php",
		"src/Entity/vendor/a.php", "src/node_modules/a.php", "src/var/cache/a.php", "vendor/a.php",
	}
	foreign := []string{
		"libs/a.php", "inner/vendor/a.php", "custom/lib/deps/a.php", "broken/vendor/a.php",
		"old/vendor/autoload.php", "old/vendor/composer/a.php", "deps/autoload.php", "deps/composer/ClassLoader.php",
		"node_modules/a.php", "assets/node_modules/a.php", "src/ui/node_modules/a.php", "flat/node_modules/a.php",
		"var/cache/a.php", "flat/var/cache/a.php", "src/app/var/cache/test/a.php",
	}
	root := newTree(t, map[string]string{
		"composer.json":        `{"autoload": {"psr-4": {"App\\": "src/"}}, "config": {"vendor-dir": "libs"}}`,
		"inner/composer.json":  `{}`,
		"broken/composer.json": `{"vendor-dir`,
		"custom/composer.json": `{"config": {"vendor-dir": "lib/deps"}}`,
		"flat/composer.json":   `{"autoload": {"psr-4": {"Flat\\": ""}}}`,
		"src/ui/package.json":  `{}`,
	}, slices.Concat(code, foreign)...)
	var named []string
	for _, name := range slices.Concat(code, foreign) {
		named = append(named, root.path(name))
	}
	// A walk and a hook that names each file must agree.
	for _, paths := range [][]string{{root.path(".")}, named} {
		files, _ := root.finder().Find(paths)
		root.check(t, files, strings.Join(code, " "))
	}
	files, _ := root.finder().Find([]string{root.path("custom/lib")})
	root.check(t, files, "")
}

func TestLocalExcludesHoldFromTheTop(t *testing.T) {
	root := newTree(t, map[string]string{
		".git/info/exclude":          "local.php",
		".git/worktrees/b/commondir": "../..\n",
		"b/.git":                     "gitdir: ../.git/worktrees/b\n",
	}, "a.php", "local.php", "b/b.php", "b/local.php")
	files, _ := root.finder().Find([]string{root.path(".")})
	root.check(t, files, "a.php b/b.php")

	inWorkTree := root.finder()
	inWorkTree.Root = root.path("b")
	files, _ = inWorkTree.Find([]string{root.path("b"), root.path("b/local.php")})
	root.check(t, files, "b/b.php")
}
