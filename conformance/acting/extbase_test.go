package acting

import (
	"testing"

	"github.com/annolint/annolint/internal/acting"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
)

func extbaseTrial(t *testing.T, runtime phptest.Runtime, samples ...string) acting.Trial {
	t.Helper()
	for i, sample := range samples {
		samples[i] = "testdata/extbase/" + sample + ".txtar"
	}
	return acting.Trial{
		Name:    "news",
		Runtime: runtime,
		Script:  "testdata/extbase/act.php",
		Files:   phptest.Archives(t, samples...),
		Locked:  map[string]string{"typo3/cms-extbase": runtime.Releases[0].Version.String()},
	}
}

func TestExtbaseValidatesAndPersistsBothSpellingsAlike(t *testing.T) {
	var shown acting.Shown
	runtime := recordedWith(t, "extbase-12.0", "typo3/cms-extbase 12.0", "typo3/cms-core 12.4")
	shown.Try(t, extbaseTrial(t, runtime, "news"))

	runtime = recordedWith(t, "extbase-13.4", "typo3/cms-extbase 13.4", "typo3/cms-core 13.4")
	trial := extbaseTrial(t, runtime, "news", "upload", "stays")
	trial.Options = job.Options{OwnClasses: true}
	trial.Left = []string{"Extbase reads a subclass only as an annotation"}
	answer := shown.Try(t, trial)
	expectIn(t, answer, `App\ArticleController`, "EmailAddressValidator", `"unchecked":true`)
	expectIn(t, answer, `App\Comment`, "NotEmptyValidator")

	runtime = recordedWith(t, "extbase-14.3", "typo3/cms-extbase 14.3", "typo3/cms-core 14.3", "typo3/cms-extbase 13.4",
		"symfony/symfony 7.1")
	answer = shown.Try(t, extbaseTrial(t, runtime, "news", "upload"))
	expectIn(t, answer, `App\Article`, "StringLengthValidator", `"lazy":true`)
	acting.Prove(t, "typo3-extbase", &shown)
}
