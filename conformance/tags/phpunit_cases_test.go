package tags

import (
	"fmt"
	"strings"
)

// sample is one test class. In its texts, a line that starts with "#[" is an attribute and the others are a docblock.
type sample struct {
	class, method string
	// In a class that really runs, name is that of the method if it matters, and other is for a second test.
	name, other string
	// traits holds the metadata of each trait that the class uses, and parent that of its parent.
	traits []string
	parent string
	// holder is "trait" or "parent" if the method stands there.
	holder string
	// left is a constraint on the versions in which the class's file must stay. In the others it must convert.
	left string
	// differs names the aspects that may differ, if a finding says so.
	differs string
	// changesIn12 marks what PHPUnit 12 itself treats in a new way.
	changesIn12 bool
	// crashes marks a tag that ends PHPUnit's whole run.
	crashes bool
}

const always = "*"

// onBoth holds docblocks that convert on a class and on a method.
var onBoth = []string{
	"@doesNotPerformAssertions", "@doesNotPerformAssertions\n@doesNotPerformAssertions",
	"@group a", "@group a b", "@group it's \\ $x", "@group 12", "@group\ta\t", "@group a\n@group a", "@group smaller",
	"@group a\n@ticket b\n@group c", "@ticket small", "@ticket #12", "@Group a\n@group b", "See x@group a",
	"@see @group a\n@group b", "@group(a)\n@group b", "@group-x a\n@group b", "{@see x} y\n@group b",
	"@testdox One", "@testdox One\n@testdox Two", "@testdox Two\n  lines", `@testdox It's "$a" \$b`, "@testDox x\n@group a",
	"@backupGlobals enabled", "@backupGlobals disabled", "@backupGlobals Enabled", "@backupGlobals true",
	"@backupGlobals", "@backupGlobals enabled here", "@backupGlobals disabled\n@backupGlobals enabled",
	"@backupStaticProperties enabled", "@backupStaticProperties disabled", "@backupStaticAttributes enabled",
	"@backupStaticAttributes disabled", "@backupStaticAttributes enabled\n@backupStaticProperties disabled",
	"@backupStaticProperties disabled\n@backupStaticAttributes enabled", "@preserveGlobalState enabled",
	"@preserveGlobalState disabled", "@preserveGlobalState enabled\n@preserveGlobalState disabled",
	"@requires PHP 8", "@requires PHP 8.1", "@requires PHP 99.1.2", "@requires PHP >=8.1", "@requires PHP < 8",
	"@requires PHP == 8.1.0", "@requires PHP != 8.1.0", "@requires PHP <> 8.1.2", "@requires PHP = 8.1.0",
	"@requires  PHP  > 9", "@requires PHP > 8.2", "@requires PHP <= 8.2", "@requires PHP > 8.5", "@requires PHP <= 8.5",
	"@requires PHP 8.1-dev", "@requires PHP 99.0.0RC1", "@requires PHP ^8.1", "@requires PHP ~7.4.1",
	"@requires PHP ^7.4 || ^8.0", "@requires PHP 7.4|8.0", "@requires PHP >= 99\n@requires PHP < 100",
	"@requires PHP 8.1\n@requires PHP ^7.0", "@requires PHP ^7.0\n@requires PHP 8.1",
	"@requires PHP ^7.0\n@requires PHP ^8.0",
	"@requires PHPUnit 9", "@requires PHPUnit < 9.1", "@requires PHPUnit ^9.1", "@requires PHPUnit 99\n@requires PHPUnit 9",
	"@requires PHP 99\n@requires PHPUnit 99", "@requires extension json", "@requires extension none",
	"@requires extension json 99.0.0", "@requires extension json>=1.0.0", "@requires extension json < 1.0.0",
	"@requires extension json 0", "@requires extension json < 0", "@requires extension json\n@requires extension json",
	"@requires extension json >= 99\n@requires extension json < 100.0.0", "@requires extension sqlite3",
	"@requires extension none 1.0.0\n@requires extension none",
	"@requires extension json 99.0.0\n@requires extension JSON 1.0.0",
	"@requires extension json 99.0.0\n@requires extension spl 1.0.0",
	"@requires setting precision 14", "@requires setting precision 1\n@requires setting precision 14",
	"@requires setting a.b 1\n@requires setting a.c On", "@requires OS Linux", "@requires OS ^(WIN|Darwin)/x y",
	"@requires OS WIN\n@requires OS Linux", "@requires OSFAMILY Windows", "@requires OSFAMILY BSD\n@requires OSFAMILY Linux",
	"@requires OS WIN\n@requires OSFAMILY Linux", "@requires function strlen", "@requires function \\a\\none",
	"@requires function none\n@requires function strlen", "@requires function DateTime::none",
	"@requires function \\DateTime::format", "@todo drop @requires PHP 99\n@group a", "@requires php 99\n@group a",
	"@requires PHP 99 for enums\n@group a", "@requires extension none for this\n@group a", "@requires\n@group a",
	"@requires setting a /tmp\n@group a", "@requires PHP >= 8 < 9\n@group a", "@requires PHP 8.*\n@group a",
	"@group a\n#[A\\Group('a')]", "#[A\\Group('b')]\n#[A\\Ticket('a')]", "#[A\\RequiresPhp('^8.1')]",
	"#[A\\RequiresPhpExtension('json', '>= 1')]\n#[A\\RequiresPhpExtension('spl', '>= 1')]", "#[A\\TestDox(text: 'x')]",
}

// leftOnBoth holds those that convert on neither.
var leftOnBoth = []string{
	"@group Small", "@group LARGE", "@group", "@testdox", "@group a\n#[A\\Group('b')]", "@testdox a @requires PHP 99",
	"@requires PHP ^8", "@requires PHP 7 || 8", "@requires PHP 8.1 - 8.3",
	"@requires setting precision", "@requires function strlen()", "@requires PHP == 8.1", "@requires PHP != 8.1",
	"@requires PHP <> 8", "@requires PHPUnit = 11.5", "@requires PHP 8.1.2.3", "@requires extension json 99",
	"@requires extension json>=1.0", "@requires extension json < 1", "@requires extension json > 1.2",
	"@requires extension dom 20031129",
	"@requires extension json >=", "#[A\\RequiresPhp('8.1')]", "#[A\\RequiresPhp('8.*')]", "#[A\\Group('Small')]",
	"#[A\\RequiresPhpExtension('json', '>= 99')]\n#[A\\RequiresPhpExtension('json', '< 100')]",
	"#[A\\RequiresPhpExtension('json', '^1.0')]", "#[A\\RequiresPhpExtension('json', '1.0')]",
	"#[A\\RequiresPhpExtension('json', '< 0')]", "#[A\\RequiresSetting('a', '1')]\n#[A\\RequiresSetting('a', '2')]",
	"#[A\\RequiresSetting('a', '')]", "#[A\\TestDox(' a')]", "#[A\\TestDox('a @requires PHP 99')]", "#[A\\Group('a*/')]",
}

var onClass = []string{
	"@small", "@medium", "@large", "@small\n@small", "@group small", "@group medium\n@medium", "@group large",
	"@runTestsInSeparateProcesses", "@coversNothing", "@test\n@dataProvider rows\n@group a",
	"@excludeGlobalVariableFromBackup a\n@group a", "@covers \\Depot\\Box", "@covers Depot\\Box", "@covers \\Depot\\Box()",
	"@covers \\Depot\\Box and more", "@covers \\Depot\\Box\n@covers \\Depot\\Box", "@covers \\Depot\\lower_case",
	"@covers \\Depot\\Fault", "@covers \\Depot\\Size", "@covers \\Depot\\Box\n@covers Depot\\Box()",
	"@uses \\Depot\\Box\n@uses \\Depot\\Box", "@covers ::Depot\\weigh\n@covers ::\\Depot\\weigh",
	"@uses \\Depot\\Box", "@uses \\Depot\\lower_case", "@covers ::Depot\\weigh", "@covers ::\\Depot\\weigh()",
	"@uses ::Depot\\weigh",
}

var leftOnClass = []string{
	"@small\n@large", "@large\n@medium", "@small\n@group medium", "@group small\n@medium", "@group medium\n@group large",
	"@runClassInSeparateProcess", "@runClassInSeparateProcess\n@runTestsInSeparateProcesses",
	"@covers \\Depot\\Box\n@coversNothing", "@coversNothing\n@uses \\Depot\\Box", "@covers \\Depot\\Box::none",
	"@covers \\Depot\\Shuts::shut", "@covers \\Depot", "@covers \\Depot\\Gone",
}

var onMethod = []string{
	"@test", "@test that it works", "@test\n@test", "@Test\n@group a", "@before", "@after", "@beforeClass", "@afterClass",
	"@preCondition", "@postCondition", "@before\n@after", "@before 5", "@runInSeparateProcess",
	"@runTestsInSeparateProcesses\n@group a", "@dataProvider rows", "@dataprovider rows\n@group a",
	"@dataProvider Depot\\Rows::more", "@dataProvider \\Depot\\Rows::more",
	"@dataProvider rows\n@dataProvider Depot\\Rows::more\n@dataProvider rows", "@depends first", "@depends clone first",
	"@depends größe", "@depends shallowClone first", "@depends !clone first", "@depends !shallowClone first",
	"@depends b\n@depends clone a\n@depends c", "@excludeGlobalVariableFromBackup a\n@excludeGlobalVariableFromBackup b",
	"@excludeStaticPropertyFromBackup Depot\\Box a", "@excludeStaticPropertyFromBackup Depot\\Box\n@group a",
	"@excludeStaticPropertyFromBackup Depot\\Box  a\n@group a",
	"@testWith [1]", "@testWith [1]\n  [2]", "@testWith\n[1]\n[2]", "@testWith [1]\n\n[2]", "@testWith [1]\n* [2]",
	"@testWith [1]\n@testWith [2]\n[3]", "@testWith [1]\ntext\n[2]", "@see @testWith [1]\n@group a", "@testWith []",
	`@testWith [[1.0, 1e2, -0, -0.0, 0.1, 9223372036854775808], true, null]`,
	`@testWith ["\u00e9\n\t\\ \" ' $a \/ \u0000", "\ud83d\ude00", "é"]`,
	`@testWith [{}, {"a": 1, "a": 2}, {"1": 1, "": 2}]`,
	`@testWith ["a@b.c"]`, "@testWith [1]\n@dataProvider rows", "@dataProvider rows\n@testWith [1]",
	"@testWith [1]\n[2]\n#[A\\Test]", "@test\n@testWith [1]\n#[A\\Test]", "@testWith [1]\n#[A\\DataProvider('rows')]",
	"@testWith [1]\n#[A\\TestWith([1])]", "#[A\\TestWith([1])]\n#[A\\Group('a')]\n#[A\\TestWith([2])]",
	"#[A\\TestWith([1.0, ['a' => []], \"\\n\"])]",
}

var leftOnMethod = []string{
	"@small", "@medium", "@large", "@group small", "@covers \\Depot\\Box", "@uses \\Depot\\Box", "@dataProvider",
	"@dataProvider rows and more", "@depends", "@depends a b", "@testWith [1,]", "@testWith [1] text", "@testWith",
	"@testWith [1]\n[\"@group a\"]", "@testWith [1]\n#[A\\TestWith([2])]", "@testWith [1]\n#[A\\TestWithJson('[2]')]",
	"@group a\n@testWith [1]\n#[A\\Test]", "#[A\\TestWith(['a' => 1])]", "#[A\\TestWith([\\PHP_INT_MAX])]",
	"#[A\\TestWith([1])]\n#[A\\TestWith(['a @group b'])]", "@coversNothing", "@test\n@before", "@afterClass\n@test",
}

var special = []sample{
	{class: "@requires PHP => 8.1", left: always, crashes: true},
	{method: "@requires PHP => 8.1", left: always, crashes: true},
	{class: "@covers \\Depot\\Box\n@uses \\Depot\\Box", differs: "used filters"},
	{class: "@uses ::Depot\\weigh\n@covers ::Depot\\weigh", differs: "used filters"},
	{
		class:   "@covers \\Depot\\Box\n@uses \\Depot\\Box::shut\n@covers \\Depot\\Box::shut",
		differs: "used filters", left: "<11.1",
	},
	{class: "@covers \\Depot\\Crate::shut", differs: "filters targets", left: "<11.1"},
	{class: "@covers \\Depot\\Crate::lift\n@uses \\Depot\\Crate::shut", differs: "filters targets", left: "<11.1"},
	{class: "@covers \\Depot\\Crate::shut\n@covers \\Depot\\Box::shut", differs: "filters targets", left: "<11.1"},
	{class: "#[A\\RunClassInSeparateProcess]"},
	{method: "#[A\\CoversNothing]"},
	{class: "@covers \\Depot\\Crate", differs: "covered"},
	{class: "@uses \\Depot\\Crate", differs: "used"},
	{class: "@covers \\Depot\\Lid", differs: "filters", left: "<11.2"},
	{class: "@uses \\Depot\\Lid", differs: "filters", left: "<11.2"},
	{class: "@covers \\Depot\\Box::shut", differs: "filters", left: "<11.1"},
	{class: "@covers \\Depot\\Box::shut()", differs: "filters", left: "<11.1"},
	{class: "@uses \\Depot\\Box::shut", differs: "filters", left: "<11.1"},
	{class: "@covers \\Depot\\Shuts", left: always},
	{class: "@uses \\Depot\\Shuts", left: always},
	{class: "@covers \\Depot\\weigh", left: always},
	{class: "@covers \\Depot\\Crate<extended>", left: always},
	{class: "@covers \\Depot\\Box::<public>", left: always},
	{class: "@coversDefaultClass \\Depot\\Box\n@covers ::shut", left: always},
	{class: "@usesDefaultClass \\Depot\\Box\n@uses ::shut", left: always},
	{class: "#[A\\ExcludeGlobalVariableFromBackup('a')]", left: always},
	{method: "@dataProvider rows()", differs: "data"},
	{method: "@dataProvider Depot\\Rows::more ()", differs: "data"},
	{method: "@excludeStaticPropertyFromBackup \\Depot\\Box a", differs: "backup"},
	{method: "@depends \\Depot\\Rows::more", differs: "depends"},
	{method: "/** @testWith [1] */", differs: "data"},
	{method: "/** @group a*/"},
	{method: "/**\r\n * @testWith [1]\r\n\r\n *   [2]\r\n * @requires PHP 99\r\n */"},
	{method: "/** Text. */\n#[A\\TestWith([1])]"},
	{method: "#[A\\TestWith([1])]\n#[A\\DataProvider('rows')]", changesIn12: true},
	{method: "#[A\\DependsExternal(\\Depot\\Rows::class, 'more')]", left: "<10.4.2"},
	{method: "#[A\\DependsOnClass(\\Depot\\Rows::class)]", left: "<10.4.2"},
	{method: "@test\n@dataProvider rows\n@depends first", holder: "trait"},
	{method: "@test\n@dataProvider rows\n@depends first", holder: "parent"},
	{method: "@before", holder: "trait"},
	{class: "@group a", parent: "@group b\n@requires PHP 99"},
	{class: "@group a", traits: []string{"@group b"}},
	{class: "@group a", traits: []string{"@requires PHP 99\n@test"}},
	{class: "@group a", traits: []string{"#[A\\Group('b')]"}},
	{class: "@group a", traits: []string{"@ticket b"}, left: always},
	{class: "@testdox A", traits: []string{"@testdox B", "@group b"}, left: always},
	{class: "@requires PHP 8", traits: []string{"@runTestsInSeparateProcesses"}, left: always},
	{class: "@covers ::shut", traits: []string{"@coversDefaultClass \\Depot\\Box"}, left: always},
	{class: "#[A\\Group('a')]", traits: []string{"@group b"}},
	{class: "#[A\\TestDox('A')]", traits: []string{"@group b"}, left: always},
	{method: "@group a", traits: []string{"@group b"}},
}

func samples() []sample {
	all := append([]sample{}, special...)
	add := func(texts []string, like sample, onClass bool) {
		for _, text := range texts {
			if onClass {
				like.class = text
			} else {
				like.method = text
			}
			all = append(all, like)
		}
	}
	add(onBoth, sample{}, true)
	add(onBoth, sample{}, false)
	add(onClass, sample{}, true)
	add(onMethod, sample{}, false)
	add(leftOnBoth, sample{left: always}, true)
	add(leftOnBoth, sample{left: always}, false)
	add(leftOnClass, sample{left: always}, true)
	add(leftOnMethod, sample{left: always}, false)
	for _, clone := range []string{"", "clone ", "shallowClone ", "!clone "} {
		external := []string{"@depends " + clone + "Depot\\Rows::more\n@depends b", "@depends " + clone + "Depot\\Rows::class"}
		add(external, sample{differs: "all"}, false)
	}
	return all
}

// startsAsAttributes reports whether the sample is one for the way back.
func (s sample) startsAsAttributes() bool {
	own := s.class + s.method
	return strings.HasPrefix(own, "#[") || strings.HasPrefix(own, "/** Text.")
}

func metadata(text string) string {
	if text == "" || strings.HasPrefix(text, "/**") {
		return text + "\n"
	}
	var doc, attributes string
	for line := range strings.SplitSeq(text, "\n") {
		if strings.HasPrefix(line, "#[") {
			attributes += line + "\n"
		} else {
			doc += strings.TrimRight(" * "+line, " ") + "\n"
		}
	}
	if doc == "" {
		return attributes
	}
	return "/**\n" + doc + " */\n" + attributes
}

// filesWith returns the sample's class as NAME.php, and a file for each of its bases.
// The subject is the method that has the sample's metadata, and the rest are the class's other methods.
func (s sample) filesWith(name, subject, rest string) map[string]string {
	files := map[string]string{}
	const head = "<?php\nnamespace Samples;\n\nuse PHPUnit\\Framework\\Attributes as A;\n\n"
	bodies := map[string]string{s.holder: metadata(s.method) + subject}
	var uses string
	for i, text := range append([]string{""}, s.traits...) {
		if i == 0 && s.holder != "trait" {
			continue
		}
		trait := fmt.Sprint(name, "Trait", i)
		files[trait+".php"] = head + metadata(text) + "trait " + trait + "\n{\n" + bodies["trait"] + "}\n"
		uses += "use " + trait + ";\n"
	}
	parent := `\Depot\Rows`
	if s.parent != "" || s.holder == "parent" {
		declaration := "abstract class " + name + "Parent extends " + parent + "\n{\n" + bodies["parent"] + "}\n"
		parent = name + "Parent"
		files[parent+".php"] = head + metadata(s.parent) + declaration
	}
	opening := "class " + name + " extends " + parent + "\n{\n"
	files[name+".php"] = head + metadata(s.class) + opening + uses + bodies[""] + rest + "}\n"
	return files
}

// depot is the code that the samples cover, and their common parent.
const depot = `<?php
namespace Depot;

interface Shuts
{
    public function shut();
}

trait Lid
{
    public function lift() { return 1; }
}

class Box
{
    public function shut() { return 1; }
    public function open() { return 1; }
}

class Crate extends Box
{
    use Lid;

    public function stack() { return 1; }
}

class Fault extends \Exception
{
}

class lower_case
{
}

enum Size
{
}

function weigh() { return 1; }

class Rows extends \PHPUnit\Framework\TestCase
{
    public static function rows() { return [[7]]; }
    public static function more() { return [[8]]; }
}
`
