package symfony

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
)

const (
	annotated  = "<?php\n/**\n * @ORM\\Entity\n */\n"
	attributed = "<?php\n#[ORM\\Entity]\n"
)

func guessed(dir string, v Versions) Mapping {
	return Mapping{guesser: rulesFor("doctrine", v).plain, scanned: dir, listings: &listings{}}
}

func bridge(major, minor, patch int) Versions {
	return Versions{Bridge: semver.Version{major, minor, patch}}
}

func TestGuessAgainstTheBridge(t *testing.T) {
	names := []string{
		"Entity/A2.php", "Entity/A10.php", "Entity/A02.php", "Entity/A 3.php", "Entity/a.php", "Entity/A/B.php",
		"Entity/A_.txt", "Entity/.hidden.php", "Entity/.git/A.php", "EntityListener/A.php", "Entity.php",
		"Entity2/A.php", "Entity10/A.php", "Other/A.php", "Entity/É.php",
	}
	texts := []string{
		annotated, attributed, annotated + attributed, "/** @Embeddable */", " * @package App\\Entity\r\n",
		"#[ORM\\Embeddable]", "  #[ORM\\Entity]", " * @ORM\\MappedSuperclass", " * @EntityListeners", "\r * @Entity",
		" * @x \xff Entity", "", "", "", "",
	}
	random := rand.New(rand.NewPCG(1, 2))
	files := map[string]string{}
	const cases = 100
	for i := range cases {
		files[fmt.Sprintf("%d/Entity/Z.php", i)] = ""
		for range 6 {
			files[fmt.Sprintf("%d/%s", i, names[random.IntN(len(names))])] = texts[random.IntN(len(texts))]
		}
	}
	root := writeFiles(t, files)
	var dirs []string
	for i := range cases {
		dirs = append(dirs, filepath.Join(root, fmt.Sprint(i), "Entity"))
	}
	type result struct {
		Type  string
		Files []string
	}
	results := phptest.Run[[]result](t, "testdata/guess.php", dirs)
	if results == nil {
		phptest.Skip(t, "Symfony's Config, DependencyInjection or HttpKernel component")
	}
	for i, dir := range dirs {
		mapping := guessed(dir, bridge(5, 4, 44))
		typ, _ := mapping.Guess(nil)
		if want := results[i]; typ != want.Type || !slices.Equal(mapping.scannedFiles(), want.Files) {
			t.Errorf("got %s from %q, want %v", typ, mapping.scannedFiles(), want)
		}
	}
}

func TestGuessAfterAConversion(t *testing.T) {
	root := writeFiles(t, map[string]string{"Entity/A.php": annotated, "EntityListener/B.php": annotated})
	first, second := filepath.Join(root, "Entity", "A.php"), filepath.Join(root, "EntityListener", "B.php")
	mapping := guessed(filepath.Join(root, "Entity"), Versions{})
	for text, want := range map[string][2]string{attributed: {"attribute", first}, "": {"annotation", second}} {
		typ, decidedBy := mapping.Guess(func(path string) (string, bool) { return text, path == first })
		if [2]string{typ, decidedBy} != want {
			t.Errorf("with %q: got %s by %s, want %v", text, typ, decidedBy, want)
		}
	}
	for name, want := range map[string]bool{
		"Entity/A.php": true, "EntityListener/B.php": true, "Entity/.old/A.php": false, "Form/A.php": false,
	} {
		if got := len(mapping.ScannedAmong(NewFileSet([]string{filepath.Join(root, name)}))) > 0; got != want {
			t.Errorf("%s is scanned: %v", name, got)
		}
	}
}

func TestVotesByVersion(t *testing.T) {
	texts := []string{" * @ORM\\Embeddable", "/** @ORM\\Entity */", " * @package App\\Entity", " * @MappedSuperclass"}
	for _, test := range []struct {
		versions Versions
		want     []string
		fixed    string
	}{
		{bridge(5, 4, 13), []string{"", "", "annotation", ""}, ""},
		{bridge(6, 2, 4), []string{"annotation", "", "annotation", ""}, ""},
		{bridge(6, 3, 0), []string{"annotation", "annotation", "annotation", ""}, ""},
		{Versions{}, []string{"annotation", "annotation", "", "annotation"}, ""},
		{bridge(7, 0, 0), []string{"", "", "", ""}, "attribute"},
		{Versions{DoctrineBundle: semver.Version{2, 17, 0}}, []string{"", "", "", ""}, "attribute"},
		{Versions{Bridge: semver.Version{5, 4, 44}, PHP: semver.Version{7, 4}}, []string{"", "", "", ""}, "annotation"},
	} {
		mapping := guessed("", test.versions)
		var got []string
		for _, text := range texts {
			got = append(got, mapping.Vote(text))
		}
		if !slices.Equal(got, test.want) || mapping.guesser.fixed != test.fixed {
			t.Errorf("%v: got %q and %q", test.versions, got, mapping.guesser.fixed)
		}
	}
}
