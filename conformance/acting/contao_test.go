package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

func TestContaoRegistersBothSpellings(t *testing.T) {
	const isOff = "Contao reads the annotations of any service, and the attributes only of one that is autoconfigured; "
	const isUnknown = "Contao reads the attributes only of a service that is autoconfigured, and "
	left := []string{
		`ByParameter.php: @Hook: ` + isOff + `the service by_parameter is not (config/services.yaml:22)`,
		`Child.php: @Hook: ` + isOff + `the service App\Child is not (more/imported.yaml:6)`,
		`Deaf.php: @Hook: ` + isOff,
		`Excluded.php: @Hook: ` + isOff,
		`Imported.php: @Hook: ` + isOff,
		`InDev.php: @Hook: ` + isOff,
		`Overruled.php: @Hook: ` + isOff,
		`Shared.php: @Hook: ` + isOff + `the service App\Overruled is not`,
		`Twice.php: @Hook: ` + isOff + `the service second is not`,
		`XmlInDev.php: @Hook: ` + isOff,
		`XmlOff.php: @Hook: ` + isOff,
		`InPHP.php: @Hook: ` + isUnknown + `annolint cannot tell that from a definition in PHP (config/services.php:3)`,
		`Conditional.php: @Hook: ` + isUnknown + `this "_instanceof" would pass them on to other services`,
		`Swapped.php: @Hook: ` + isUnknown + `no definition of a service of this class was found`,
		`Nowhere.php: @Hook: ` + isUnknown + `no definition of a service of this class was found`,
	}
	for minor, symfony := range map[string]string{"4.13": "5.4", "5.3": "6.4", "5.7": "7.1"} {
		t.Run(minor, func(t *testing.T) {
			trial := acting.Trial{Runtime: contao(t, minor, symfony), Script: "testdata/contao/act.php"}
			var shown acting.Shown
			trial.Name = "site"
			trial.Files = phptest.Archives(t, "testdata/contao/site.txtar")
			shown.Try(t, trial)
			acting.Prove(t, "contao", &shown)

			trial.Name = "services"
			trial.Files = phptest.Archives(t, "testdata/contao/services.txtar")
			trial.Left = left
			shown.Try(t, trial)
		})
	}
}

func contao(t *testing.T, minor, symfony string) phptest.Runtime {
	pick := func() phptest.Runtime {
		return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{
			phptest.Newest(t, "contao/core-bundle", minor+".*"),
			phptest.Newest(t, "symfony/symfony", symfony+".*"),
			phptest.Newest(t, "terminal42/service-annotation-bundle", "1.2.*"),
		}}
	}
	return phptest.Recorded(t, "contao-"+minor, pick, "testdata/project.php", "testdata/contao/absent.php")
}
