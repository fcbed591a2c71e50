package tags

import (
	"fmt"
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

// suite holds samples by the name of their class's file.
type suite map[string]sample

func suiteOf(startsAsAttributes bool) (suite, map[string]string) {
	s := suite{}
	files := map[string]string{"Depot.php": depot}
	for i, sample := range samples() {
		if sample.startsAsAttributes() == startsAsAttributes {
			name := fmt.Sprint("S", i, "Test")
			s[name+".php"] = sample
			sample.addFiles(files, name)
		}
	}
	return s, files
}

func seenByPHPUnit(t *testing.T, release phptest.Release, files map[string]string) map[string]view {
	t.Helper()
	constraint := ">=8.2"
	if release.Version[0] >= 12 {
		constraint = ">=8.4"
	}
	runtime := phptest.Runtime{PHP: phptest.PHP(t, constraint), Releases: []phptest.Release{release}}
	return phptest.RunOn[map[string]view](t, runtime, "testdata/phpunit.php", written(t, files))
}

// step migrates, and checks that PHPUnit sees the same as before.
func (s suite) step(t *testing.T, release phptest.Release, files map[string]string, to php.Spelling) outcome {
	t.Helper()
	out := migrated(t, release, files, to, "phpunit")
	before := seenByPHPUnit(t, release, files)
	after := seenByPHPUnit(t, release, out.files)
	for name, sample := range s {
		if len(before[name]) == 0 {
			t.Fatalf("PHPUnit did not see %s", name)
		}
		isAnnounced := slices.Contains(out.rules[name], refusal.Differs)
		for _, aspect := range differences(before[name], after[name]) {
			if !isAnnounced || sample.differs != aspect && sample.differs != "all" {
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
	for name, sample := range s {
		mustStay := sample.left != "" && semver.ParseRequirement(sample.left).Allows(release.Version)
		stayed := out.files[name] == files[name] && sample.holder == ""
		if stayed != mustStay || stayed != (out.left[name] != "") {
			t.Errorf("stayed: %v, with the reason %q:\n%s", stayed, out.left[name], out.files[name])
		}
	}
}

func TestPHPUnitRunsTheSameTests(t *testing.T) {
	for _, release := range phptest.Releases(t, "phpunit/phpunit", ">=10 <12") {
		t.Run(filepath.Base(release.Dir), func(t *testing.T) {
			phptest.Need(t, "PharIo/Version", "SebastianBergmann/CodeUnit")
			s, files := suiteOf(false)
			there := s.step(t, release, files, php.Attribute)
			s.checkLeft(t, release, files, there)
			back := s.step(t, release, there.files, php.Docblock)
			for name, reason := range back.left {
				_, isSample := s[name]
				if isSample && there.left[name] == "" && !strings.Contains(reason, "before 10.4.2") {
					t.Errorf("does not go back: %s\n%s", reason, there.files[name])
				}
			}

			s, files = suiteOf(true)
			s.checkLeft(t, release, files, s.step(t, release, files, php.Docblock))
		})
	}
}

func TestConvertedTestsHoldOnLaterPHPUnits(t *testing.T) {
	from := phptest.Newest(t, "phpunit/phpunit", "^11")
	phptest.Need(t, "PharIo/Version", "SebastianBergmann/CodeUnit")
	s, files := suiteOf(false)
	out := migrated(t, from, files, php.Attribute, "phpunit")
	want := seenByPHPUnit(t, from, out.files)
	for _, release := range phptest.Releases(t, "phpunit/phpunit", ">=12") {
		t.Run(filepath.Base(release.Dir), func(t *testing.T) {
			got := seenByPHPUnit(t, release, out.files)
			for name, sample := range s {
				if out.left[name] != "" || sample.changesIn12 || len(sample.traits) > 0 && sample.class == "" {
					continue
				}
				for _, aspect := range differences(want[name], got[name]) {
					if !isNewIn(release, aspect, want[name], got[name]) {
						t.Errorf("%s was %s and is %s:\n%s", aspect, want[name][aspect], got[name][aspect], out.files[name])
					}
				}
			}
		})
	}
}

// isNewIn reports whether a difference is one that a later PHPUnit makes for any attribute, converted or not.
func isNewIn(release phptest.Release, aspect string, was, is view) bool {
	switch aspect {
	case "covered", "used", "filters":
		return true // another package works these out; "targets" holds what it is given
	case "backupSettings":
		return strings.ReplaceAll(is[aspect], "false", "NULL") == was[aspect] // "disabled" overrules the configuration
	case "shouldAllTestMethodsOfTestClassBeRunInSingleSeparateProcess":
		return release.Version[0] >= 13 // the feature is gone
	case "warnings":
		return strings.Contains(strings.ToLower(is[aspect]), "incomplete") // it wants 8.1.0 for 8.1
	}
	return false
}

func TestEveryTagOfPHPUnitHasASample(t *testing.T) {
	_, files := suiteOf(false)
	release := phptest.Release{Package: "phpunit/phpunit", Version: semver.Version{11, 5, 56}}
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
		if tag.Attribute != "" && tag.Leave == "" && !profiles.Pattern(`#\[(A\\)?`+attribute+`\b`).MatchString(after.String()) {
			t.Errorf("no sample becomes %s", attribute)
		}
	}
}

// This needs no PHPUnit: it pins which samples convert.
func TestSamplesConvertOrStay(t *testing.T) {
	for _, version := range []semver.Version{{10, 0, 0}, {10, 5, 64}, {11, 1, 0}, {11, 5, 56}} {
		release := phptest.Release{Package: "phpunit/phpunit", Version: version}
		s, files := suiteOf(false)
		s.checkLeft(t, release, files, migrated(t, release, files, php.Attribute, "phpunit"))
		s, files = suiteOf(true)
		s.checkLeft(t, release, files, migrated(t, release, files, php.Docblock, "phpunit"))
	}
}
