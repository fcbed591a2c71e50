package tags

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// services returns one file for each way to mark a member, and for each way to override a marked method.
// Each file has the class Service, in a namespace of its name. Without the tag, the attribute marks them.
func services(withTag bool) map[string]string {
	files := map[string]string{}
	add := func(code string) {
		name := fmt.Sprint("S", len(files))
		files[name+".php"] = "<?php\nnamespace " + name + ";\n\n" + code + "\n"
	}
	const attribute = `#[\Symfony\Contracts\Service\Attribute\Required]`
	marked := func(more string) string {
		switch {
		case withTag:
			return "/**\n * @required\n * " + more + "\n */\n"
		case more == "":
			return attribute + "\n"
		}
		return "/** " + more + " */\n" + attribute + "\n"
	}
	marks := []string{marked("")}
	if withTag {
		marks = append(marks, "/** @required */", "/** @required*/", "/** @REQUIRED */", "/** @required for this */",
			"/**\n @required\n */", "/**\n * Text.\n @required\n */", "/**\n ** @required\n */", "/** * @required */",
			"/** Not @required */", "/** @required() */", "/**\n * @required\n * @required\n */", "/**\n *@required\n */",
			"/** @required @return static */", "/** @required */ "+attribute, "/**\r\n * @required\r\n */")
	}
	members := []string{
		"%s public function set(\\stdClass $a) {}", "%s public function set(\\stdClass $a): static {}",
		"%s protected function set() {}", "%s public function __construct() {}", "%s public \\stdClass $a;",
		"%s public ?\\stdClass $a = null;", "%s public \\stdClass|int $a;", "%s public \\stdClass $a, $b;",
		"public function __construct(\n%s public ?\\stdClass $a = null\n) {}",
	}
	for _, mark := range marks {
		for _, member := range members {
			add("class Service\n{\n" + fmt.Sprintf(member, mark) + "\n}")
		}
	}
	shapes := []string{
		"class Base {\nMARKED {}\n}\nclass Service extends Base {\nOVERRIDE {}\n}",
		"interface Base {\nMARKED;\n}\nclass Service implements Base {\nOVERRIDE {}\n}",
		"trait T {\nMARKED {}\n}\nclass Base { use T; }\nclass Service extends Base {\nOVERRIDE {}\n}",
		"trait T {\nMARKED {}\n}\nclass Service {\nuse T;\nOVERRIDE {}\n}",
		"class Base {\nMARKED {}\n}\ntrait T {\nOVERRIDE {}\n}\n" +
			"class Mid extends Base {}\nclass Service extends Mid { use T; }",
		"interface I {\nMARKED;\n}\ninterface J extends I {}\nclass Base {\nOVERRIDE {}\n}\n" +
			"class Service extends Base implements J {}",
		"class Root { public function with() {} }\nclass Base extends Root {\nMARKED {}\n}\n" +
			"class Service extends Base {\nOVERRIDE {}\n}",
	}
	for _, shape := range shapes {
		for _, said := range []string{"", "@return static", "@return $this", "@return STATIC"} {
			for _, types := range [][2]string{{"", ""}, {"", ": static"}, {": ?self", ": ?static"}, {": static", ": static"}} {
				if types[0] == ": ?self" && strings.Contains(shape, "implements J") {
					continue // PHP would reject it
				}
				for _, doc := range []string{"", "/** {@inheritDoc} */\n", "/** Text. */\n", marked("")} {
					add(strings.NewReplacer(
						"MARKED", marked(said)+"public function with()"+types[0],
						"OVERRIDE", doc+"public function with()"+types[1],
					).Replace(shape))
				}
			}
		}
	}
	return files
}

const symfonyPackage = "symfony/symfony"

func TestSymfonyWiresTheSameMembers(t *testing.T) {
	for _, minor := range []string{"5.4", "6.4"} {
		t.Run(minor, func(t *testing.T) {
			checkWiring(t, recorded(t, "required-"+minor, symfonyPackage, minor, "8.2.*"))
		})
	}
}

func TestEverySymfonyWiresTheSameMembers(t *testing.T) {
	for _, release := range phptest.Releases(t, symfonyPackage, ">=5.2 <7") {
		t.Run(filepath.Base(release.Dir), func(t *testing.T) { checkWiring(t, runtimeOf(t, release, "8.2.*")) })
	}
}

func checkWiring(t *testing.T, runtime phptest.Runtime) {
	seen := func(files map[string]string) map[string]string {
		return phptest.AskEach(t, runtime, "", files, func() map[string]string {
			return phptest.RunOn[map[string]string](t, runtime, "testdata/required.php", phptest.Written(t, files))
		})
	}
	for _, to := range []php.Spelling{php.Attribute, php.Docblock} {
		files := services(to == php.Attribute)
		out := migrated(t, runtime.Releases[0], files, to, "symfony-required")
		before := seen(files)
		after := seen(out.files)
		for name := range files {
			if before[name] == "" || before[name] != after[name] {
				t.Errorf("was %s and is %s:\n%s%s", before[name], after[name], files[name], out.files[name])
			}
		}
		if len(out.left) > len(files)/4 {
			t.Errorf("to %ss, %d of %d files are left", to, len(out.left), len(files))
		}
		checkWithers(t, files, out, before, seen(services(to != php.Attribute)), to)
	}
}

// checkWithers fails if an override is given as the reason although both spellings are wired alike.
func checkWithers(t *testing.T, files map[string]string, out outcome, before, other map[string]string, to php.Spelling) {
	t.Helper()
	// The overrides come last in both sets of files.
	shift := len(other) - len(before)
	for name, reason := range out.left {
		var number int
		if _, err := fmt.Sscanf(name, "S%d.php", &number); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(reason, "override") && before[name] == other[fmt.Sprint("S", number+shift, ".php")] {
			t.Errorf("needlessly left on the way to %ss: %s\n%s", to, reason, files[name])
		}
	}
}
