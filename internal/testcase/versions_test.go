package testcase

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/semver"
)

var oldest = semver.Version{8, 1, 0}

// PHP itself compares. The versions start at the oldest, and have each kind of pre-release.
func TestACompletedComparisonHoldsForTheSameVersions(t *testing.T) {
	versions := []string{"8.1.0", "8.1.9", "8.1.10-dev"}
	for _, release := range []string{"8.2.0", "8.2.1", "8.10.0", "9.0.0", "9.1.0"} {
		for _, ending := range []string{"-dev", "alpha1", "beta2", "RC3", "", "-1ubuntu2"} {
			versions = append(versions, release+ending)
		}
	}
	var written, completed []string
	for _, operator := range []string{">=", ">", "<", "<="} {
		for _, bound := range []string{"7", "8", "8.0", "8.1", "8.2", "8.10", "9", "9.0", "8.2-dev", "8.2RC1", "9beta1"} {
			requirement := operator + " " + bound
			complete := Completed(requirement, oldest)
			if !IsIncomplete(requirement) || complete == "" || IsIncomplete(complete) {
				t.Fatalf("%q is completed as %q", requirement, complete)
			}
			if ForReleases(requirement) != ForReleases(complete) {
				t.Errorf("%q and %q count as different", requirement, complete)
			}
			written = append(written, requirement)
			completed = append(completed, complete)
		}
	}
	met := func(requirements []string) []string {
		input := map[string][]string{"requirements": requirements, "versions": versions}
		return phptest.Run[[]string](t, "testdata/compare.php", input)
	}
	before, after := met(written), met(completed)
	for i := range written {
		if before[i] != after[i] {
			t.Errorf("%q holds for %s\n%q holds for %s", written[i], before[i], completed[i], after[i])
		}
	}
	if !strings.Contains(strings.Join(before, " "), "8.2.0RC3") {
		t.Error("no requirement holds for a pre-release")
	}
}

func TestOnlyABoundAboveTheOldestNamesAPreRelease(t *testing.T) {
	for requirement, want := range map[string]string{
		">= 8.1": ">= 8.1.0", ">8": ">= 8.0.0", "<= 8.1": "< 8.1.0", "< 8.2": "< 8.2.0-dev", "> 9": ">= 9.0.0-dev",
		"== 8.1": "", "!= 8.1": "", "<> 8": "", ">= 8.1.2.3": "", ">= 8.": "",
	} {
		if got := Completed(requirement, oldest); got != want {
			t.Errorf("%q is completed as %q, want %q", requirement, got, want)
		}
	}
}

func TestComparisonsThatHoldForOtherReleasesDiffer(t *testing.T) {
	for _, pair := range [][2]string{
		{"> 8.1", "> 8.1.0"}, {"<= 8.1", "<= 8.1.0"}, {">= 8.1", ">= 8.2"}, {">= 8.1", "< 8.1"}, {"== 8.1", "== 8.1.0"},
		{"^8.1", "^8.2"}, {"<= 8.1.0-dev", "<= 8.1.0"},
	} {
		if ForReleases(pair[0]) == ForReleases(pair[1]) {
			t.Errorf("%q count as equal", pair)
		}
	}
}
