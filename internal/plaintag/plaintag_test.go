package plaintag_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/plaintag"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/php"
)

const testCase = `class A extends \PHPUnit\Framework\TestCase`

// tagsIn describes PHPUnit's tags in a file: the text that each covers, and what it stands for.
func tagsIn(t *testing.T, source string) string {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": "<?php " + source})
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, decl := range scope.Docblocks().Scan(file).Decls {
		for _, tag := range plaintag.On(scope.Symbols(), profiles.Builtin("phpunit"), decl) {
			meaning := tag.Leave
			if meaning == "" {
				call := &php.Value{Kind: php.Object, Object: tag}
				meaning = strings.TrimPrefix(call.String(), `new PHPUnit\Framework\Attributes\`)
			}
			found = append(found, file.Text(tag.Span)+" is "+meaning)
		}
	}
	return strings.Join(found, "; ")
}

func TestATagStandsForItsAttribute(t *testing.T) {
	for doc, want := range map[string]string{
		"@test that it works":                     "@test is Test()",
		"@group slow":                             "@group slow is Group('slow')",
		"@dataProvider \\B::rows":                 `@dataProvider \B::rows is DataProviderExternal(B::class, 'rows')`,
		"@testWith [1]\r\n * [\"a\"]\r\n * prose": "@testWith [1] is TestWith([1]); \r\n * [\"a\"] is TestWith(['a'])",
		"@small":                       "@small is only a class can have a size as an attribute; move it there",
		"@see @test":                   "",
		"@test()":                      "",
		"@Test":                        "",
		"@runTestsInSeparateProcesses": "",
	} {
		if got := tagsIn(t, testCase+" { /** "+doc+" */ function f() {} }"); got != want {
			t.Errorf("%q: got %q, want %q", doc, got, want)
		}
	}
}

func TestTagsCountOnlyInClassesThatTheLibraryReads(t *testing.T) {
	const body = " { /** @test */ function f() {} }"
	for source, want := range map[string]bool{
		testCase + " {} class B extends A" + body:           true,
		`class BTest extends \Lost\Base` + body:             true,
		`class B extends \Lost\Base` + body:                 false,
		"class BTest" + body:                                false,
		testCase + " { use T; } trait T" + body:             true,
		"class B { use TestParts; } trait TestParts" + body: false,
		"trait TestParts" + body:                            true,
	} {
		if got := tagsIn(t, source); (got == "@test is Test()") != want {
			t.Errorf("%s: got %q", source, got)
		}
	}
}

func TestPHPUnitsTagsCountFromVersion10OrOnRequest(t *testing.T) {
	for _, c := range []struct {
		version   config.Version
		requested []string
		want      bool
	}{
		{config.Version{9, 6}, nil, false},
		{config.Version{10, 0}, nil, true},
		{config.Version{9, 6}, []string{"PHPUnit"}, true},
	} {
		scope := phptest.Project(nil)
		scope.Config.Versions = map[string]config.Version{"phpunit/phpunit": c.version}
		found := plaintag.Profiles(symbols.New(scope.Sources, nil), c.requested)
		isPHPUnit := func(profile *profiles.Profile) bool { return profile.Name == "phpunit" }
		if got := slices.ContainsFunc(found, isPHPUnit); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
