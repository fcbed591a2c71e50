package tags

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// Each test runner runs a small suite before and after, and without each kind of tag.

const childScript = "testdata/child.php"

// runnerWith returns a runner's recorded runtime, with the packages that it needs beyond Debian's.
func runnerWith(t *testing.T, name, pkg, minor string, needs ...string) phptest.Runtime {
	t.Helper()
	return phptest.Recorded(t, name+"-"+minor, func() phptest.Runtime {
		runtime := runtimeOf(t, phptest.Newest(t, pkg, minor+".*"), "8.2.*")
		for _, need := range needs {
			pkg, constraint, _ := strings.Cut(need, ":")
			needed := runtimeOf(t, phptest.Newest(t, pkg, constraint), "8.2.*")
			runtime.Releases = append(runtime.Releases, needed.Releases...)
		}
		return runtime
	}, childScript)
}

func trialOf(t *testing.T, name string, runtime phptest.Runtime) acting.Trial {
	t.Helper()
	return acting.Trial{
		Name:    name,
		Runtime: runtime,
		Script:  "testdata/runners/" + name + ".php",
		Files:   phptest.Archives(t, "testdata/runners/"+name+".txtar"),
	}
}

const (
	symfony = symfonyPackage + ":6.4.*"
	gherkin = "behat/gherkin:^4.16"
)

func TestBehatRunsTheSame(t *testing.T) {
	var shown acting.Shown
	for minor, gherkin := range map[string]string{"3.18": "behat/gherkin:4.11.*", "3.27": gherkin} {
		answer := shown.Try(t, trialOf(t, "behat", runnerWith(t, "behat", "behat/behat", minor, gherkin, symfony)))
		if string(answer["status"]) != "0" {
			t.Errorf("on %s the sample fails: %s", minor, answer)
		}
	}
	acting.Prove(t, "behat", &shown)
}

func TestCodeceptionRunsTheSame(t *testing.T) {
	var shown acting.Shown
	needs := []string{gherkin, symfony, "codeception/stub:^4.1", "codeception/lib-asserts:^2.2", phpunit + ":10.5.*"}
	for _, minor := range []string{"5.1", "5.3"} {
		runtime := runnerWith(t, "codeception", "codeception/codeception", minor, needs...)
		if all := string(shown.Try(t, trialOf(t, "codeception", runtime))["all"]); strings.Contains(all, "test.error") {
			t.Errorf("on %s the sample fails: %s", minor, all)
		}
	}
	acting.Prove(t, "codeception", &shown)
}

func TestPHPBenchRunsTheSame(t *testing.T) {
	var shown acting.Shown
	needs := []string{symfony, "phpbench/container:^2.2", "webmozart/glob:^4.6"}
	shown.Try(t, trialOf(t, "phpbench", runnerWith(t, "phpbench", "phpbench/phpbench", "1.7", needs...)))
	acting.Prove(t, "phpbench", &shown)
}

func TestPHPUnitActsOnEachAttribute(t *testing.T) {
	var shown acting.Shown
	trial := trialOf(t, "phpunit", runner(t, "acts", "11.5"))
	trial.Script = "testdata/phpunit_run.php"
	for file, seen := range shown.Try(t, trial) {
		if profiles.Pattern(`Failed|Errored|Risky|warnings`).Match(seen) {
			t.Errorf("%s does not pass: %s", file, seen)
		}
	}
	observeClassProcess(t, &shown, trial.Runtime)
	observeLegacy(t, &shown)
	acting.Prove(t, "phpunit", &shown)
}

const attributes = `PHPUnit\Framework\Attributes\`

// observeClassProcess takes the way back, since migrate no longer writes this attribute.
func observeClassProcess(t *testing.T, shown *acting.Shown, runtime phptest.Runtime) {
	const class = "<?php\nnamespace Samples;\n%s\nclass ATest extends \\PHPUnit\\Framework\\TestCase\n{\n" +
		"public function testIt() { $this->assertTrue($this->isAlone()); }\n" +
		"public function testAgain() { $this->assertTrue($this->isAlone()); }\n" +
		"private function isAlone() { static $calls = 0; return 1 === ++$calls; }\n}\n"
	run := func(source string) string {
		files := map[string]string{"ATest.php": source, "Depot.php": depot, "phpunit.xml": phpunitXML}
		return phptest.Ask(t, runtime, "class process", files, func() string {
			input := map[string]string{"dir": phptest.Written(t, files)}
			return phptest.RunOn[map[string]view](t, runtime, "testdata/phpunit_run.php", input)["ATest.php"]["ends"]
		})
	}
	attribute := fmt.Sprintf(class, `#[\`+attributes+"RunClassInSeparateProcess]")
	files := map[string]string{"ATest.php": attribute}
	tag := migrated(t, runtime.Releases[0], files, php.Docblock, "phpunit").files["ATest.php"]
	if !strings.Contains(tag, "@runClassInSeparateProcess") {
		t.Fatalf("it does not go back:\n%s", tag)
	}
	shown.Observe(t, attributes+"RunClassInSeparateProcess", run(tag), run(attribute), run(fmt.Sprintf(class, "")))
}

// observeLegacy runs the tag where it has its effect, with Symfony's bridge on PHPUnit 9.
func observeLegacy(t *testing.T, shown *acting.Shown) {
	const class = "<?php\nclass OldTest extends \\PHPUnit\\Framework\\TestCase\n{\n%s\n" +
		"public function testIt() { $this->assertTrue(@trigger_error('It is old.', E_USER_DEPRECATED)); }\n}\n"
	fails := func(runtime phptest.Runtime, source string) string {
		return fmt.Sprint(phptest.Ask(t, runtime, "legacy", source, func() bool {
			input := map[string]string{"dir": phptest.Written(t, map[string]string{"OldTest.php": source})}
			return phptest.RunOn[bool](t, runtime, "testdata/runners/legacy.php", input)
		}))
	}
	old := runnerWith(t, "phpunit-legacy", phpunit, "9.6", symfony)
	current := runnerWith(t, "phpunit-legacy", phpunit, "11.5")
	tag := fmt.Sprintf(class, "/** @group legacy */")
	locked := map[string]config.Version{phpunit: current.Releases[0].Version, "symfony/phpunit-bridge": {7, 3}}
	files := map[string]string{"OldTest.php": tag}
	scope := phptest.ProjectLocking(files, config.Config{PHP: config.Version{8, 2}}, locked)
	result := migrate.Run(scope, job.Options{To: php.Attribute})
	attribute := phptest.Changed(files, result.Changes)["OldTest.php"]
	neither := fails(current, fmt.Sprintf(class, ""))
	if fails(old, fmt.Sprintf(class, "")) != neither {
		t.Error("without the group, only one version fails")
	}
	shown.Observe(t, attributes+"IgnoreDeprecations", fails(old, tag), fails(current, attribute), neither)
}
