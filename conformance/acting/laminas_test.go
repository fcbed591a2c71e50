package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/phptest"
)

func TestLaminasBuildsTheSameFormsFromBothSpellings(t *testing.T) {
	var shown acting.Shown
	for _, minor := range []string{"3.0", "3.21"} {
		answer := shown.Try(t, acting.Trial{
			Name: "signup",
			Runtime: recordedWith(t, "laminas-form-"+minor, "laminas/laminas-form "+minor, "laminas/laminas-stdlib 3.19",
				"laminas/laminas-eventmanager 3.13", "laminas/laminas-inputfilter 2.30", "doctrine/annotations 1.14"),
			Script: "testdata/laminas/act.php",
			Files:  phptest.Archives(t, "testdata/laminas/signup.txtar"),
		})
		expectIn(t, answer, `App\Signup`, `"name":"EmailAddress"`, `"required":false`)
	}
	acting.Prove(t, "laminas-form", &shown)
}
