package php_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// member is a piece of a class. A docblock may stand at each ~, attributes at each ^, and each N is a new number.
type member struct {
	since semver.Version
	text  string
}

var members = []member{
	{text: `~ ^ ~ public ~ $pN ~ ;`},
	{text: `~ ^ private static $pN ~ = [ ~ 1 ~ ] ~ , ~ $qN ;`},
	{text: `~ ^ ~ const ~ CN ~ = ~ 1 ~ , DN = 2 ;`},
	{text: `~ ^ ~ public ~ function ~ mN ~ ( ~ ^ $a ~ ) ~ { ~ } ~`},
	{text: `~ ^ function mN() { ~ $f = ~ function () { ~ }; ~ if (1) ~ { ~ } ~ }`},
	{text: `~ use ~ Shared ~ ;`},
	{since: semver.Version{8, 1}, text: `~ ^ ~ public readonly ~ int ~ $pN ~ ;`},
	{since: semver.Version{8, 3}, text: `~ ^ const ~ int ~ CN = 1 ;`},
	{since: semver.Version{8, 4}, text: `~ ^ public ~ private(set) ~ int $pN ~ { ~ ^ set ~ => ~ $value ~ ; ~ } ~`},
	{since: semver.Version{8, 4}, text: `~ ^ public int $pN ~ = 1 ~ { ~ get { ~ return $this->pN; } ~ }`},
	{since: semver.Version{8, 5}, text: `~ ^ public $pN = ~ static ~ function () { ~ } ~ ;`},
	{since: semver.Version{8, 5}, text: `~ ^ const CN = ~ strlen(...) ~ ;`},
}

var (
	constructor       = `~ ^ function __construct( ~ ^ ~ public ~ int ~ $a ~ = 1 ~ , ~ ^ private $b = 2 ~ ) ~ { ~ }`
	plainAttributes   = []string{"", "", "#[A]", "#[A(1), B]", "#[A] ~ #[B]"}
	closureAttributes = []string{
		"#[A(static function () { ~ })]", "#[A( ~ static function ( ~ $x) { ~ } ~ ), B]",
		"#[A([static function () { ~ $f = ~ fn () => 1; }])] ~ #[B]", "#[A(strlen(...))]",
	}
	// From PHP 8.5 a docblock in these is the declaration's only if it has no other, which the parser does not follow.
	commentedAttributes = []string{"#[A( ~ 1)]", "#[ ~ A ~ ]"}
)

// randomClass returns the source of a class that this version of PHP compiles.
func randomClass(random *rand.Rand, name string, version semver.Version) string {
	attributes := append([]string{}, plainAttributes...)
	pieces := []string{"~ ^ ~ final ~ class ~ " + name + " ~ { ~"}
	switch {
	case version.Before(semver.Version{8, 0}):
		attributes = []string{""}
	case version.Before(semver.Version{8, 5}):
		attributes = append(attributes, commentedAttributes...)
		pieces = append(pieces, constructor)
	default:
		attributes = append(attributes, closureAttributes...)
		pieces = append(pieces, constructor)
	}
	for i := range 5 {
		m := members[random.IntN(len(members))]
		if strings.Contains(m.text, "Shared") && i > 0 || version.Before(m.since) {
			continue
		}
		pieces = append(pieces, strings.ReplaceAll(m.text, "N", fmt.Sprint(i)))
	}
	text := strings.Join(pieces, "\n") + "\n}"
	for strings.Contains(text, "^") {
		text = strings.Replace(text, "^", attributes[random.IntN(len(attributes))], 1)
	}
	for i := 0; strings.Contains(text, "~"); i++ {
		docblock := ""
		if random.IntN(4) == 0 {
			docblock = fmt.Sprintf("/** %d */", i)
		}
		text = strings.Replace(text, "~", docblock, 1)
	}
	return text
}

func TestDocblocksBelongWhereReflectionFindsThem(t *testing.T) {
	for _, constraint := range []string{"7.4.*", "8.0.*", "8.1.*", ">=8.2 <8.5", ">=8.5"} {
		t.Run(constraint, func(t *testing.T) {
			program := phptest.PHP(t, constraint)
			random := rand.New(rand.NewPCG(1, 2))
			classes := map[string]string{}
			for i := range 500 {
				name := fmt.Sprint("K", i)
				classes[name] = randomClass(random, name, program.Version)
			}
			runtime := phptest.Runtime{PHP: program}
			reflected := phptest.RunOn[map[string]map[string]string](t, runtime, "testdata/docblocks.php", classes)
			for name, source := range classes {
				compareDocblocks(t, source, reflected[name])
			}
		})
	}
}

func compareDocblocks(t *testing.T, source string, want map[string]string) {
	file := php.Parse("", "<?php "+source)
	if file.Err != nil || len(want) == 0 {
		t.Fatalf("%s\nis not read: %v", source, file.Err)
	}
	got := map[string]string{}
	for _, decl := range file.Decls {
		got[decl.String()] = file.Text(decl.Doc)
	}
	for name, docblock := range want {
		if found, isKnown := got[name]; !isKnown || found != docblock {
			t.Fatalf("%s\n%s has %q, and PHP gives it %q", source, name, found, docblock)
		}
	}
}
