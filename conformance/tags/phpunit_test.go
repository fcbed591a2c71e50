package tags

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

const phpunit = "phpunit/phpunit"

// suite holds samples, and the files of each, by the name of their class's file.
type suite struct {
	samples map[string]sample
	files   map[string][]string
}

// newSuite returns a suite and the texts of its files, which build gives for one sample.
func newSuite(all []sample, build func(s sample, name string) map[string]string) (suite, map[string]string) {
	s := suite{samples: map[string]sample{}, files: map[string][]string{}}
	files := map[string]string{"Depot.php": depot}
	for i, sample := range all {
		name := fmt.Sprint("S", i, "Test")
		own := build(sample, name)
		s.samples[name+".php"] = sample
		s.files[name+".php"] = slices.Sorted(maps.Keys(own))
		maps.Copy(files, own)
	}
	return s, files
}

func suiteOf(startsAsAttributes bool) (suite, map[string]string) {
	all := slices.DeleteFunc(samples(), func(s sample) bool { return s.startsAsAttributes() != startsAsAttributes })
	return newSuite(all, func(s sample, name string) map[string]string {
		return s.filesWith(name, "public static function subject($a, $b, $c, ...$d) {}\n", "")
	})
}

// textsOf returns all that PHPUnit's answer about a sample depends on.
func (s suite) textsOf(name string, files map[string]string) (texts []string) {
	for _, file := range s.files[name] {
		texts = append(texts, files[file])
	}
	return append(texts, phptest.Digest(files["Depot.php"]+files["phpunit.xml"]))
}

// ask returns PHPUnit's view of each sample.
func (s suite) ask(
	t *testing.T, runtime phptest.Runtime, files map[string]string, run func(dir string) map[string]view,
) map[string]view {
	t.Helper()
	inputs := map[string][]string{}
	for name := range s.samples {
		inputs[name] = s.textsOf(name, files)
	}
	return phptest.AskEach(t, runtime, "", inputs, func() map[string]view { return run(phptest.Written(t, files)) })
}

func (s suite) seenBy(t *testing.T, runtime phptest.Runtime, files map[string]string) map[string]view {
	t.Helper()
	return s.ask(t, runtime, files, func(dir string) map[string]view {
		return phptest.RunOn[map[string]view](t, runtime, "testdata/phpunit.php", dir)
	})
}

// step migrates, and checks that PHPUnit sees the same as before.
func (s suite) step(t *testing.T, runtime phptest.Runtime, files map[string]string, to php.Spelling) outcome {
	t.Helper()
	out := migrated(t, runtime.Releases[0], files, to, "phpunit")
	before := s.seenBy(t, runtime, files)
	after := s.seenBy(t, runtime, out.files)
	for name, sample := range s.samples {
		if len(before[name]) == 0 {
			t.Fatalf("PHPUnit did not see %s", name)
		}
		isAnnounced := slices.ContainsFunc(out.rules[name], func(rule string) bool {
			return rule == refusal.Differs || (rule == refusal.Dropped && strings.Contains(sample.class, "@uses"))
		})
		for _, aspect := range differences(before[name], after[name]) {
			mayDiffer := slices.Contains(strings.Fields(sample.differs), aspect) || sample.differs == "all"
			if !isAnnounced || !mayDiffer {
				const format = "to %ss, %s was %s and is %s:\n%s%s"
				t.Errorf(format, to, aspect, before[name][aspect], after[name][aspect], files[name], out.files[name])
				break
			}
		}
	}
	return out
}

// checkLeft fails for a needless refusal, and for a missing one.
func (s suite) checkLeft(t *testing.T, release phptest.Release, files map[string]string, out outcome) {
	t.Helper()
	for name, sample := range s.samples {
		mustStay := sample.left != "" && semver.ParseRequirement(sample.left).Allows(release.Version)
		stayed := out.files[name] == files[name] && sample.holder == ""
		if stayed != mustStay || stayed != (out.left[name] != "") {
			t.Errorf("stayed: %v, with the reason %q:\n%s", stayed, out.left[name], out.files[name])
		}
	}
}

func TestPHPUnitReadsTheSame(t *testing.T) {
	for _, minor := range []string{"10.5", "11.5"} {
		t.Run(minor, func(t *testing.T) {
			checkBothWays(t, recorded(t, "phpunit-reads-"+minor, phpunit, minor, "8.2.*"))
		})
	}
}

func TestEveryPHPUnitReadsTheSame(t *testing.T) {
	for _, release := range phptest.Releases(t, phpunit, ">=10 <12") {
		t.Run(filepath.Base(release.Dir), func(t *testing.T) { checkBothWays(t, runtimeOf(t, release, "8.2.*")) })
	}
}

func checkBothWays(t *testing.T, runtime phptest.Runtime) {
	release := runtime.Releases[0]
	s, files := suiteOf(false)
	there := s.step(t, runtime, files, php.Attribute)
	s.checkLeft(t, release, files, there)
	back := s.step(t, runtime, there.files, php.Docblock)
	for name, reason := range back.left {
		_, isSample := s.samples[name]
		if isSample && there.left[name] == "" && !strings.Contains(reason, "before 10.4.2") {
			t.Errorf("does not go back: %s\n%s", reason, there.files[name])
		}
	}

	s, files = suiteOf(true)
	s.checkLeft(t, release, files, s.step(t, runtime, files, php.Docblock))
}

func TestLaterPHPUnitsReadTheSame(t *testing.T) {
	from := recorded(t, "phpunit-reads-later-11.5", phpunit, "11.5", "8.5.*")
	s, files := suiteOf(false)
	out := migrated(t, from.Releases[0], files, php.Attribute, "phpunit")
	maps.DeleteFunc(s.samples, func(name string, sample sample) bool {
		return out.left[name] != "" || sample.changesIn12 || (len(sample.traits) > 0 && sample.class == "")
	})
	want := s.seenBy(t, from, out.files)
	for _, minor := range []string{"12.5", "13.3"} {
		t.Run(minor, func(t *testing.T) {
			got := s.seenBy(t, recorded(t, "phpunit-reads-later-"+minor, phpunit, minor, "8.5.*"), out.files)
			for name := range s.samples {
				for _, aspect := range differences(want[name], got[name]) {
					if !isNewIn(minor, aspect, want[name], got[name]) {
						t.Errorf("%s was %s and is %s:\n%s", aspect, want[name][aspect], got[name][aspect], out.files[name])
					}
				}
			}
		})
	}
}

// isNewIn reports whether a difference is one that a later PHPUnit makes for any attribute, converted or not.
func isNewIn(minor, aspect string, was, is view) bool {
	switch aspect {
	case "covered", "used", "filters":
		return true // another package works these out; "targets" holds what it is given
	case "backup":
		return was[aspect] == "" && !strings.Contains(is[aspect], "true") // "disabled" overrules the configuration
	case "classProcess":
		return strings.HasPrefix(minor, "13.") // the feature is gone
	}
	return false
}

func TestEveryTagOfPHPUnitHasASample(t *testing.T) {
	_, files := suiteOf(false)
	release := phptest.Release{Package: phpunit, Version: semver.Version{11, 5, 56}}
	out := migrated(t, release, files, php.Attribute, "phpunit")
	var before, after strings.Builder
	for name := range files {
		before.WriteString(files[name])
		after.WriteString(out.files[name])
	}
	for _, tag := range profiles.Builtin("phpunit").Tags {
		if !strings.Contains(before.String(), "@"+tag.Name) {
			t.Errorf("no sample has @%s", tag.Name)
		}
		attribute := php.ShortName(tag.Attribute)
		isWritten := tag.Attribute != "" && tag.Leave == "" && attribute != "RunClassInSeparateProcess"
		if isWritten && !profiles.Pattern(`#\[(A\\)?`+attribute+`\b`).MatchString(after.String()) {
			t.Errorf("no sample becomes %s", attribute)
		}
	}
}

// This needs no PHPUnit: it pins which samples convert.
func TestSamplesConvertOrStay(t *testing.T) {
	for _, version := range []semver.Version{{10, 0, 0}, {10, 5, 64}, {11, 1, 0}, {11, 5, 56}} {
		release := phptest.Release{Package: phpunit, Version: version}
		s, files := suiteOf(false)
		s.checkLeft(t, release, files, migrated(t, release, files, php.Attribute, "phpunit"))
		s, files = suiteOf(true)
		s.checkLeft(t, release, files, migrated(t, release, files, php.Docblock, "phpunit"))
	}
}
