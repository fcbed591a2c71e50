package docscan_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/dialect"
	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/php"
)

const meta = classdef.MetaNamespace

const library = `<?php
	namespace App { /** @Annotation */ class Near {} class User {} }
	namespace Lib { /** @Annotation */ class Far {} /** @Annotation */ class SizeAnnotation {} }`

// open returns a project, and its first file before that is scanned.
func open(t *testing.T, source string, overrides ...config.Override) (project.Scope, *php.File) {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": "<?php " + source, "Library.php": library}, overrides...)
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	return scope, file
}

// classesIn lists the class of each live annotation, and "?" for one without.
func classesIn(file *php.File) string {
	var classes []string
	for _, decl := range file.Decls {
		for _, a := range decl.Annotations {
			if a.Class == "" {
				classes = append(classes, "?")
				continue
			}
			classes = append(classes, a.Class)
		}
	}
	return strings.Join(classes, " ")
}

func TestANameMeansWhatItDoesToItsReader(t *testing.T) {
	for _, c := range []struct{ source, want string }{
		{`use Lib\Far as F; /** @F @f */ class A {}`, `Lib\Far Lib\Far`},
		{`use Lib as L; /** @L\Far @\Lib\Far @Lib\Far */ class A {}`, `Lib\Far Lib\Far Lib\Far`},
		{`namespace App; /** @Near @Far @user @author me */ class A {}`, `App\Near ? ?`},
		{`/** @Far */ class A {} use Lib\Far;`, "?"},
		{`/** @Acme\Unseen\Mark */ class A {}`, `Acme\Unseen\Mark`},
		{`/** @IgnoreAnnotation("odd") */ class A { /** @odd */ public $p; }`, meta + `\IgnoreAnnotation`},
		{`/** @Annotation @Target("ALL") */ class A {}`, meta + `\Target`},
		{`/** @Annotation Write @\Lib\Far() for that. */ class A {}`, ""},
		{`class A { /** @OA\Schema() */ const C = 1; }`, `OpenApi\Annotations\Schema`},
		{`/** See @OA\Get */ class A {}`, ""},
		{`class A { /** @\Lib\Far */ const C = 1; }`, ""},
		{`trait T { /** @F */ public $p; } use Lib\Far as F; class U { use T; }`, `Lib\Far`},
		{`namespace Drupal\m\Plugin\Block; /** @Block() @odd */ class A {}`, `Drupal\Core\Block\Annotation\Block`},
		{`namespace Drupal\m; /** @Block(id="a") */ class A {}`, ""},
	} {
		scope, file := open(t, c.source)
		if got := classesIn(scope.Docblocks().Scan(file)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.source, got, c.want)
		}
	}
}

func TestTheConfigurationAddsAndIgnoresNames(t *testing.T) {
	scope, file := open(t, `/** @Far @odd @Old\Mark @other */ class A {}`)
	scope.Config.Annotations = config.Annotations{
		IgnoredNames: []string{"odd"}, IgnoredNamespaces: []string{`Old\`}, DefaultNamespaces: []string{`\Lib`},
	}
	if got := classesIn(docscan.New(scope.Symbols()).Scan(file)); got != `Lib\Far ?` {
		t.Errorf("got %q", got)
	}
}

func TestEachDialectFindsItsClasses(t *testing.T) {
	for _, c := range []struct{ dialect, lines, want string }{
		{dialect.Mindplay, "@size(1)\n * @mapped\n * @param int $a", `Lib\SizeAnnotation App\Near`},
		{dialect.Minime, "@mapped 1\n * @other 2", `App\Near ?`},
		{dialect.ItsMieger, "@Lib\\Far(1)\n * @mapped", `Lib\Far App\Near`},
		{dialect.Bulton, "@F\n * @AddNS(ns=\"\\Lib\\Far\", alias=\"F\")", `Lib\Far ` + meta + `\AddNS`},
		{config.DoctrineDialect, "@mapped", "?"},
	} {
		tags := map[string]string{"mapped": `\App\Near`}
		override := config.Override{Paths: []string{"A.php"}, Dialect: c.dialect, Tags: tags}
		scope, file := open(t, "/**\n * "+c.lines+"\n */ class A {}", override)
		if got := classesIn(scope.Docblocks().Scan(file)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.dialect, got, c.want)
		}
	}
}

func TestTheClassOfAConstantIsResolvedAsDoctrineDoes(t *testing.T) {
	scope, file := open(t, `namespace App; use Lib as L; /** @Near(L\Far::A, User::A, \B::A, B::A) */ class A {}`)
	var got []string
	for _, arg := range scope.Docblocks().Scan(file).Decls[0].Annotations[0].Args {
		got = append(got, arg.Value.Class)
	}
	if want := `Lib\Far App\User B B`; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestAFileIsFilledInOnceByAllScanners(t *testing.T) {
	scope, file := open(t, `/** @\Lib\Far */ class A {}`)
	first := scope.Docblocks().Scan(file).Decls[0].Annotations[0]
	scope.Docblocks().With(scope.Symbols()).Scan(file)
	if got := file.Decls[0].Annotations; len(got) != 1 || got[0] != first {
		t.Errorf("got %v", got)
	}
}

func TestOtherArgumentsAreTriedWithDoctrinesParser(t *testing.T) {
	scope, file := open(t, `/** @\Lib\Far */ class A {}`)
	a := scope.Docblocks().Scan(file).Decls[0].Annotations[0]
	for arguments, want := range map[string]bool{`(a="b")`: true, `(a='b')`: false, `(1`: false} {
		if got := scope.Docblocks().Parses(a, arguments); got != want {
			t.Errorf("%s: got %v", arguments, got)
		}
	}
}

func TestOnlyAFrameworksPluginNeedsNoImport(t *testing.T) {
	for namespace, want := range map[string]bool{`Drupal\m\Plugin`: true, `Drupal\m`: false, `App\Plugin`: false} {
		scope, file := open(t, "namespace "+namespace+"; class A {}")
		if got := scope.Docblocks().NeedsNoImport(`Drupal\Core\Block\Annotation\Block`, file.Decls[0]); got != want {
			t.Errorf("%s: got %v", namespace, got)
		}
	}
}
