package sources_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/sources"
)

// open writes the files to disk, and opens them as a project with the class path "stubs".
func open(t *testing.T, texts map[string]string, interest sources.Interest) *sources.Files {
	t.Helper()
	dir := t.TempDir()
	for name, text := range texts {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	records, err := composer.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	settings := &config.Config{Dir: dir, ClassPaths: []string{"stubs"}}
	return sources.Open(sources.Options{Config: settings, Composer: records, Unseen: []string{dir}, Interest: interest})
}

func TestOnlyAFileOfInterestIsGivenWhole(t *testing.T) {
	for head, wantWhole := range map[string]bool{
		"":                                  false,
		"/** @author me\n * @psalm-pure */": false,
		"// @TODO":                          false,
		"#[Mark]":                           true,
		"/** @Mark */":                      true,
		"/** @odd */":                       true,
		`use Lib\Author; /** @author */`:    true,
		"// annolint:ignore all\n":          true,
		"/** @since 1 */":                   true,
		"needle();":                         true,
	} {
		interest := sources.Interest{Words: []string{"needle"}, Tags: []string{"SINCE"}}
		files := open(t, map[string]string{"A.php": "<?php " + head + "\nclass A {}"}, interest)
		file, err := files.Skim(files.Config.Abs("A.php"))
		if err != nil || file.Outline == wantWhole || file.Classes[0].Name != "A" {
			t.Errorf("%q: got %+v, %v", head, file, err)
		}
	}
}

func TestViewsShareATreeUntilTheTextsChange(t *testing.T) {
	files := open(t, map[string]string{"A.php": "<?php class A {}"}, sources.Interest{})
	path := files.Config.Abs("A.php")
	first, _ := files.File(path)
	if viewed, _ := sources.View(files, nil, sources.Interest{All: true}).Skim(path); viewed != first {
		t.Error("a view parsed the file again")
	}
	edited := files.With(map[string]string{path: "<?php class B {}"})
	edited.With(map[string]string{path: "<?php class C {}"})
	if file, _ := edited.With(nil).Skim(path); file.Classes[0].Name != "B" {
		t.Errorf("got %s", file.Source)
	}
}

var layout = map[string]string{
	"composer.json": `{"autoload": {"psr-4": {"App\\": "src", "App\\Deep\\": "deep"}, "psr-0": {"Old_": "old"}}}`,

	"src/A.php":                             `<?php namespace App; class A extends \Lib\L { public $p; }`,
	"src/Deep/D.php":                        `<?php namespace App\Deep; class D {}`,
	"deep/D.php":                            `<?php namespace App\Deep; class D {}`,
	"old/Old/Name.php":                      `<?php class Old_Name {}`,
	"misc/stray.php":                        `<?php namespace Misc; /** @Annotation */ class Stray {}`,
	"stubs/s.php":                           `<?php namespace Stub; class S {}`,
	"vendor/l/L.php":                        `<?php namespace Lib; class L {}`,
	"vendor/m/all.php":                      `<?php namespace Mapped; class M {}`,
	"vendor/composer/autoload_classmap.php": `<?php return ['Mapped\\M' => $vendorDir . '/m/all.php'];`,
	"vendor/composer/autoload_psr4.php": `<?php return [
		'Lib\\' => array($vendorDir . '/l'), 'Gone\\' => array($vendorDir . '/gone')];`,
}

func TestAClassIsFoundWhereComposerWouldLook(t *testing.T) {
	files := open(t, layout, sources.Interest{})
	locator := sources.NewLocator(files)
	for _, c := range []struct {
		class, path string
		isOwn       bool
	}{
		{`App\A`, "src/A.php", true}, {`App\Deep\D`, "deep/D.php", true}, {"Old_Name", "old/Old/Name.php", true},
		{`Stub\S`, "stubs/s.php", false}, {`Lib\L`, "vendor/l/L.php", false}, {`Mapped\M`, "vendor/m/all.php", false},
	} {
		decl := locator.Autoloaded(c.class)
		if decl == nil || decl.File.Path != files.Config.Abs(c.path) || files.IsProjectFile(decl.File.Path) != c.isOwn {
			t.Errorf("%+v: got %v", c, decl)
		}
	}
	const stray = `Misc\Stray`
	got := fmt.Sprint(locator.Autoloaded(stray) == nil, locator.Anywhere(stray, true) == nil,
		locator.Anywhere(stray, false), locator.MetadataClasses(), locator.Siblings(`Lib\X`))
	if want := `true true Misc\Stray [Misc\Stray] [Lib\L]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAbsenceCountsOnlyWhereTheSourcesAre(t *testing.T) {
	locator := sources.NewLocator(open(t, layout, sources.Interest{}))
	for class, want := range map[string]bool{
		`App\No\X`: true, `Lib\X`: true, `Misc\X`: true, `Lib\Other\X`: false, `Gone\X`: false, `Unseen\X`: false,
	} {
		if got := locator.WouldFind(class); got != want {
			t.Errorf("%s: got %v", class, got)
		}
	}
}

func TestHeirsComeWithTheirMembers(t *testing.T) {
	heirs := open(t, layout, sources.Interest{}).Heirs(`lib\l`)
	if len(heirs) != 1 || fmt.Sprint(heirs[0].Members) != `[App\A::$p]` {
		t.Errorf("got %v", heirs)
	}
}
