package setup_test

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/workspace"
)

// In these versions, routes and mappings can have either spelling.
const lock = `{"packages": [
	{"name": "doctrine/annotations", "version": "2.0.1"},
	{"name": "doctrine/orm", "version": "2.20.0"},
	{"name": "doctrine/doctrine-bundle", "version": "2.13.0"},
	{"name": "symfony/symfony", "version": "6.4.12"},
	{"name": "vich/uploader-bundle", "version": "1.23.1"},
	{"name": "acme/module", "version": "1.0.0", "type": "zend-module"}
]}`

// write returns the root of a project with those files. A name may lead one directory out of it.
func write(t testing.TB, files map[string]string) (root string) {
	t.Helper()
	top, err := filepath.EvalSymlinks(t.TempDir())
	archive := &txtar.Archive{Files: []txtar.File{
		{Name: "app/composer.json", Data: []byte(`{"require": {"php": ">=8.2"}, "autoload": {"psr-4": {"App\\": "src"}}}`)},
		{Name: "app/composer.lock", Data: []byte(lock)},
	}}
	for name, text := range files {
		archive.Files = append(archive.Files, txtar.File{Name: filepath.Join("app", name), Data: []byte(text)})
	}
	if err == nil {
		err = txtar.Write(archive, top)
	}
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(top, "app")
}

func open(t testing.TB, root string) project.Scope {
	t.Helper()
	settings, err := config.Find(root)
	if err != nil {
		t.Fatal(err)
	}
	w, err := workspace.New(settings, root, 1)
	if err == nil {
		err = w.Open(nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return w.Projects[0]
}
