package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

func TestFlowActsOnBothSpellings(t *testing.T) {
	left := []string{
		`Crate.php: @Flow\Entity: Flow's driver for the ORM reads it only as an annotation`,
		`Weight.php: @Flow\ValueObject: Flow's driver for the ORM reads it only as an annotation`,
		`Weight.php: @Flow\Proxy: Flow's driver for the ORM reads this only as an annotation`,
		`@Flow\SkipCsrfProtection: Flow's CSRF protection reads this only as an annotation`,
		`@Flow\Internal: Flow's command line reads this only as an annotation`,
		`@Flow\FlushesCaches: Flow's command line reads this only as an annotation`,
	}
	leftByVersion := map[string][]string{
		"9.0": {
			`CrateController.php: @Flow\Validate: the attribute would not mean the same with this "options"`,
			`CrateController.php: @Flow\Validate: the attribute would not mean the same with this "argumentName"`,
			`@Flow\MapRequestBody: the attribute would not mean the same with this "argumentName"`,
			`@Flow\IgnoreValidation: the attribute would not mean the same with this "argumentName"`,
			`Promoted.php: @Flow\Inject: Flow 9, on a promoted property, reads this only as an annotation`,
		},
	}
	for _, minor := range []string{"7.2", "8.3", "9.0"} {
		t.Run(minor, func(t *testing.T) {
			runtime := flow(t, minor)
			var shown acting.Shown
			shown.Try(t, acting.Trial{
				Name:    "counter",
				Runtime: runtime,
				Script:  "testdata/flow/act.php",
				Files:   phptest.Archives(t, "testdata/flow/counter.txtar"),
				Locked:  map[string]string{"neos/flow": runtime.Releases[0].Version.String()},
				Left:    append(leftByVersion[minor], left...),
			})
			acting.Prove(t, "neos-flow", &shown)
		})
	}
}

func flow(t *testing.T, minor string) phptest.Runtime {
	pick := func() phptest.Runtime {
		return phptest.Runtime{PHP: phptest.PHP(t, "8.2.*"), Releases: []phptest.Release{
			phptest.Newest(t, "neos/flow-development-collection", minor+".*"),
			phptest.Newest(t, "doctrine/annotations", "1.14.*"),
			phptest.Newest(t, "laminas/laminas-code", "4.13.*"),
		}}
	}
	scripts := []string{"testdata/project.php", "testdata/stubs.php", "testdata/flow/framework.php"}
	return phptest.Recorded(t, "flow-"+minor, pick, scripts...)
}
