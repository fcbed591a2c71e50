package acting

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

func TestNextcloudsMiddlewaresActOnBothSpellings(t *testing.T) {
	const hasLooseBrackets = `Nextcloud ignores these arguments, because "(" does not follow the name`
	const disagrees = `@BruteForceProtection: Nextcloud's BruteForceMiddleware obeys the attribute only if ` +
		`throttle() gets no other "action" than 'door'`
	left := map[string][]string{
		"tags": nil,
		"traps": {
			"BlankBeforeController.php: @AuthorizedAdminSetting: " + hasLooseBrackets,
			"BlankAfterController.php: @AnonRateThrottle: " + hasLooseBrackets,
			"ClosingController.php: @UserRateThrottle: " + hasLooseBrackets,
			"WindowsController.php: @AnonRateThrottle: Nextcloud ignores the arguments of a tag in a file with",
			"OtherCaseController.php: @BruteForceProtection: Nextcloud takes another tag of this docblock for",
			"OtherCaseController.php: @Bruteforceprotection was never imported",
			"HiddenController.php: ",
			"OtherActionController.php: " + disagrees,
			"VariableController.php: " + disagrees,
			"HeirController.php: " + disagrees,
			"HelperController.php: " + disagrees,
		},
		"middleware": {
			"the app's ControllerMethodReflector reads this only as an annotation (src/CrewMiddleware.php:9)",
		},
	}
	var shown acting.Shown
	for _, minor := range []string{"28.0", "29.0", "30.0", "31.0", "32.0", "34.0"} {
		t.Run(minor, func(t *testing.T) {
			scripts := []string{"testdata/stubs.php", "testdata/nextcloud/visit.php"}
			runtime := recorded(t, "nextcloud", "nextcloud/server", minor, scripts...)
			version := runtime.Releases[0].Version.String()
			for name, left := range left {
				shown.Try(t, acting.Trial{
					Name:    name,
					Runtime: runtime,
					Script:  "testdata/nextcloud/act.php",
					Files:   nextcloudApp(t, name, version),
					Locked:  map[string]string{"nextcloud/ocp": version},
					Left:    left,
				})
			}
		})
	}
	acting.Prove(t, "nextcloud", &shown)
}

// nextcloudApp fills in the version, and the white space that editors and git would take out of an archive.
func nextcloudApp(t *testing.T, name, version string) map[string]string {
	files := phptest.Archives(t, "testdata/nextcloud/app.txtar", "testdata/nextcloud/"+name+".txtar")
	for path, text := range files {
		if strings.Contains(path, "Windows") {
			text = strings.ReplaceAll(text, "\n", "\r\n")
		}
		files[path] = strings.NewReplacer("<blank>", " ", "<version>", version).Replace(text)
	}
	return files
}
