package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/phptest"
)

func TestOneLineForEachRunOfVersions(t *testing.T) {
	phptest.Need(t, "git")
	dir := t.TempDir()
	git := func(args ...string) {
		options := []string{"-C", dir, "-c", "user.name=test", "-c", "user.email=test@example.org"}
		output, err := exec.Command("git", append(options, args...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	git("init")
	releases := []struct{ tag, parameters string }{
		{"v1.0.0", "$old"},
		{"v2.0.0", "$early"},
		{"v2.0.1", "$a"},
		{"v2.0.2", "$a"},
		{"v2.1.0", "$a"},
		{"v2.2.0", "$a, $b"},
		{"v3.0.0-RC1", "$unreleased"},
	}
	for _, release := range releases {
		source := `<?php namespace Doctrine\ORM\Mapping; class Plain {} abstract class Heir extends Id {} ` +
			"/** @Annotation */ class Id { function __construct(" + release.parameters + ") {} }"
		if err := os.WriteFile(filepath.Join(dir, "Id.php"), []byte(source), 0o644); err != nil {
			t.Fatal(err)
		}
		git("add", ".")
		git("commit", "--allow-empty", "-m", release.tag)
		git("tag", release.tag)
	}
	got, err := build("doctrine/orm", repository{dir, []string{"."}}, config.Version{2}, false)
	want := `\Aall 2.0 2.0.1 2.1 2.2\n.*heir\t2.0\t2.2\t.*"abstract".*\n.*id\t2.0\t2.0\t.*"early".*\n` +
		`.*id\t2.0.1\t2.1\t.*"a".*\n.*id\t2.2\t2.2\t.*"b".*\n.*plain\t2.0\t2.2\t.*"outline".*\n\z`
	if err != nil || !regexp.MustCompile(want).MatchString(got) {
		t.Errorf("%v\n%s", err, got)
	}
}
