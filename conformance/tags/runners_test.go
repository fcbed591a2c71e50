package tags

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

var runnerSamples = []struct{ runner, pkg, versions, source string }{
	{"behat", "behat/behat", ">=3.17", `class Steps implements \Behat\Behat\Context\Context {
		/**
		 * @Given /^a part "([^"]+)" at \d+\\x$/
		 * @when I add it's :twin   
		 * @Then it costs $5 at ted@example.com
		 */
		public function step() {}
		/** @BeforeScenario @crate&&~@slow */
		public function before() {}
		/** @AfterStep */
		public function after() {}
		/** @BeforeSuite */
		public static function start() {}
		/** @Transform /^\d+$/ */
		public function cast() {}
		/** @Then the parent says so */
		public function replaced() {}
	}
	class Later extends Steps { public function replaced() {} }`},
	{"codeception", "codeception/codeception", ">=5.1", `/** @group shop */
	class LoginCest {
		/**
		 * @before open
		 * @before fill
		 * @after close
		 * @group a
		 * @group b c
		 * @env firefox
		 * @prepare seed
		 * @dataProvider rows
		 * @example ["a", 1]
		 * @incomplete for now
		 */
		public function signsIn() {}
		/** @skip */
		public function waits() {}
	}`},
	{"phpbench", "phpbench/phpbench", ">=1.1", `/**
	 * @BeforeMethods({"setUp"})
	 * @Revs({1, 10})
	 * @Executor("local", depth=2)
	 * @OutputTimeUnit("seconds", precision=2)
	 */
	class HashBench {
		/**
		 * @BeforeMethods({"fill"}, extend=true)
		 * @Groups({"fast"})
		 * @Iterations(5)
		 * @ParamProviders({"sizes"})
		 * @Assert("mode(variant.time.avg) < 1 ms")
		 * @Warmup(2)
		 * @Timeout(2.5)
		 */
		public function benchMd5() {}
		/**
		 * @Subject
		 * @Skip
		 */
		public function other() {}
	}`},
}

func TestOtherRunnersSeeTheSame(t *testing.T) {
	for _, sample := range runnerSamples {
		t.Run(sample.runner, func(t *testing.T) {
			for _, release := range phptest.Releases(t, sample.pkg, sample.versions) {
				seen := func(source string) []string {
					path := filepath.Join(t.TempDir(), "A.php")
					if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
						t.Fatal(err)
					}
					runtime := phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{release}}
					input := map[string]string{"runner": sample.runner, "path": path}
					return phptest.RunOn[[]string](t, runtime, "testdata/runners.php", input)
				}
				before := "<?php\nnamespace App;\n\n" + sample.source
				after := migrated(t, release, map[string]string{"A.php": before}, php.Attribute, sample.runner).files["A.php"]
				if strings.Count(after, "#[") < 7 {
					t.Errorf("%s: too little converted:\n%s", release, after)
				}
				if old, current := seen(before), seen(after); len(old) == 0 || !slices.Equal(old, current) {
					t.Errorf("%s:\nbefore %q\n after %q\n%s", release, old, current, after)
				}
			}
		})
	}
}
