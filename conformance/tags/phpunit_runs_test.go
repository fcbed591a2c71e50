package tags

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// These tests run PHPUnit itself, with coverage. To record them, PHP 8.5 needs pcov among its extensions.

const phpunitXML = `<phpunit>
    <testsuites><testsuite name="all"><directory>.</directory></testsuite></testsuites>
    <source><include><file>Depot.php</file></include></source>
    <extensions><bootstrap class="Observer"/></extensions>
</phpunit>
`

// runsAll is the body of each test. It runs all code of the depot.
const runsAll = `: void { $c = new \Depot\Crate(); ` +
	`self::assertSame(5, $c->lift() + $c->shut() + $c->open() + $c->stack() + \Depot\weigh()); }` + "\n"

var marksMethod = regexp.MustCompile(`@(test|(before|after)(Class)?|(pre|post)Condition)\b|A\\Test]`)

// runnable returns the files of a sample whose class has tests that pass.
func runnable(s sample, name string) map[string]string {
	subject := cmp.Or(s.name, "testIt")
	if s.name == "" && marksMethod.MatchString(s.method) {
		subject = "subject"
	}
	rest := metadata(s.other) + "public function testOther($a = 1)" + runsAll
	if strings.Contains(s.method, "testRows") {
		rest += "public static function testRows() { return [[1]]; }\n"
	}
	if strings.Contains(s.method, "@depends") {
		for _, needed := range []string{"first", "größe", "a", "b", "c"} {
			const body = "() { self::assertTrue(true); return new \\stdClass(); }\n"
			rest += "#[A\\Test]\npublic function " + needed + body
		}
	}
	head := "public function "
	if strings.Contains(s.method+subject, "Class") && !strings.Contains(s.method, "@depends") {
		head = "public static function "
	}
	return s.filesWith(name, head+subject+"(...$row)"+runsAll, rest)
}

func runnableSuite(all []sample) (suite, map[string]string) {
	s, files := newSuite(all, runnable)
	files["phpunit.xml"] = phpunitXML
	return s, files
}

func runner(t *testing.T, test, minor string) phptest.Runtime {
	t.Helper()
	return recorded(t, "phpunit-"+test+"-"+minor, phpunit, minor, "8.5.*", "testdata/phpunit_observer.php", childScript)
}

// run runs the classes of the suite's samples, and no others.
func (s suite) run(t *testing.T, runtime phptest.Runtime, files map[string]string) map[string]view {
	t.Helper()
	own := map[string]string{"Depot.php": files["Depot.php"], "phpunit.xml": files["phpunit.xml"]}
	for name := range s.samples {
		for _, file := range s.files[name] {
			own[file] = files[file]
		}
	}
	return s.ask(t, runtime, own, func(dir string) map[string]view {
		views := phptest.RunOn[map[string]view](t, runtime, "testdata/phpunit_run.php", map[string]string{"dir": dir})
		if views["runner"] != nil {
			t.Fatalf("%s warns about no class in particular", runtime.Releases[0])
		}
		return views
	})
}

// converted returns the suite of the samples of which nothing is left.
func (s suite) converted(out outcome) suite {
	s.samples = maps.Clone(s.samples)
	maps.DeleteFunc(s.samples, func(name string, _ sample) bool {
		return slices.ContainsFunc(s.files[name], func(file string) bool { return out.left[file] != "" })
	})
	return s
}

func (s suite) warningsOf(name string, out outcome) (text string) {
	for _, file := range s.files[name] {
		text += strings.Join(append(out.warnings[file], ""), "\n")
	}
	return text
}

func migratedTests(t *testing.T, release phptest.Release, files map[string]string, isUnsafe bool) outcome {
	t.Helper()
	sources := maps.Clone(files)
	delete(sources, "phpunit.xml")
	options := job.Options{To: php.Attribute, Only: []string{"phpunit"}, Unsafe: isUnsafe}
	out := migratedWith(t, release, sources, options)
	out.files["phpunit.xml"] = files["phpunit.xml"]
	return out
}

// 13.1 is among the later versions because it ignores some attributes that 13.3 reads again.
var laterMinors = []string{"12.5", "13.1", "13.3"}

func TestConvertedTestsRunAlikeAndWithoutAWarning(t *testing.T) {
	all := slices.Concat(samples(), namedSamples)
	for _, c := range coverageCases {
		all = append(all, c.sample)
	}
	all = slices.DeleteFunc(all, func(s sample) bool { return s.startsAsAttributes() || s.crashes })
	s, files := runnableSuite(all)
	var later []phptest.Runtime
	for _, minor := range laterMinors {
		later = append(later, runner(t, "runs", minor))
	}
	for _, minor := range []string{"10.5", "11.5"} {
		runtime := runner(t, "runs", minor)
		before := s.run(t, runtime, files)
		for _, isUnsafe := range []bool{false, true} {
			out := migratedTests(t, runtime.Releases[0], files, isUnsafe)
			after := s.run(t, runtime, out.files)
			for name := range s.samples {
				s.checkAlike(t, name, before[name], after[name], out)
			}
			for _, newer := range later {
				s.converted(out).checkLater(t, newer, after, out)
			}
		}
	}
}

// checkAlike fails for a difference in one version that no finding describes.
func (s suite) checkAlike(t *testing.T, name string, before, after view, out outcome) {
	t.Helper()
	said := s.warningsOf(name, out)
	fail := func(what string) {
		t.Errorf("%s:\nbefore %v\n after %v\n%s%s", what, before, after, said, s.textsOf(name, out.files))
	}
	lost := without(before["covered"], after["covered"])
	gained := without(after["covered"], before["covered"])
	switch {
	case before["ends"] == "":
		fail("nothing ran")
	case strings.Contains(said, "the attribute works as it was meant"):
	case before["ends"] != after["ends"] && !strings.Contains(said, "gives its version as just"):
		fail("the tests end in another way")
	case len(without(after["warnings"], before["warnings"])) > 0:
		fail("there is a new warning")
	case len(lost) > 0 && !saysLess.MatchString(said):
		fail("less is covered, and no finding says so")
	case len(gained) > 0 && !saysMore.MatchString(said):
		fail("more is covered, and no finding says so")
	}
}

var (
	saysLess = regexp.MustCompile(`no longer counts as covered|becomes @see, because|gives its version as just`)
	saysMore = regexp.MustCompile(`more .*may count as covered|stands for the parent classes|becomes @see, because|` +
		`counts for coverage as the others`)
)

// without returns the words of a text that another lacks.
func without(text, other string) []string {
	others := strings.Fields(other)
	return slices.DeleteFunc(strings.Fields(text), func(word string) bool { return slices.Contains(others, word) })
}

// checkLater fails if a later PHPUnit warns about what was written, or runs it in another way.
func (s suite) checkLater(t *testing.T, runtime phptest.Runtime, want map[string]view, out outcome) {
	t.Helper()
	got := s.run(t, runtime, out.files)
	for name, sample := range s.samples {
		lost := without(want[name]["covered"], got[name]["covered"])
		// From 11.1, a class stands for its parents too. Of the depot's, only Crate has one.
		hasParent := strings.Contains(sample.class+sample.method+sample.other, "Crate")
		isWider := len(lost) == 0 && hasParent
		isAlike := got[name]["ends"] == want[name]["ends"] && (got[name]["covered"] == want[name]["covered"] || isWider)
		if got[name]["warnings"] != "" || !isAlike {
			const format = "on %s:\n was %v\n is  %v\n%s"
			t.Errorf(format, runtime.Releases[0], want[name], got[name], s.textsOf(name, out.files))
		}
	}
}

func TestCoverageDiffersAsTheFindingsSay(t *testing.T) {
	var all []sample
	for _, c := range coverageCases {
		all = append(all, c.sample)
	}
	s, files := runnableSuite(all)
	runtime := runner(t, "covers", "11.5")
	out := migratedTests(t, runtime.Releases[0], files, true)
	before := s.run(t, runtime, files)
	after := s.run(t, runtime, out.files)
	for i, c := range coverageCases {
		name := fmt.Sprint("S", i, "Test.php")
		said := s.warningsOf(name, out)
		got := byTest(before[name]) + " -> " + byTest(after[name])
		_, isConverted := s.converted(out).samples[name]
		if got != c.covered || !isConverted || !strings.Contains(said, c.says) {
			const format = "covered %s, want %s, with %q among:\n%s%s"
			t.Errorf(format, got, c.covered, c.says, said, s.textsOf(name, out.files))
		}
	}
}

// byTest returns what the subject covers, and after a slash what the other test does.
func byTest(v view) string {
	covered := map[string][]string{}
	for fact := range strings.FieldsSeq(v["covered"]) {
		test, function, _ := strings.Cut(fact, ":")
		covered[test] = append(covered[test], function)
	}
	text := strings.Join(covered["testIt"], " ") + " / " + strings.Join(covered["testOther"], " ")
	return strings.TrimSpace(strings.ReplaceAll(text, "lift open shut stack weigh", "all"))
}

// This shows that the runs can fail, and that each refusal has a cause.
func TestLaterPHPUnitsWarnAboutWhatIsNotWritten(t *testing.T) {
	s, files := runnableSuite(warnedSamples)
	warned := map[string]bool{}
	for _, minor := range laterMinors {
		for name, v := range s.run(t, runner(t, "warns", minor), files) {
			warned[name] = warned[name] || v["warnings"] != ""
		}
	}
	for name := range s.samples {
		if !warned[name] {
			t.Errorf("no version warns about:\n%s", files[name])
		}
	}
}

func TestSamplesWithANameStay(t *testing.T) {
	s, files := runnableSuite(namedSamples)
	release := phptest.Release{Package: phpunit, Version: semver.Version{11, 5, 56}}
	s.checkLeft(t, release, files, migratedTests(t, release, files, false))
}
