package migrate_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

// FuzzRoundTrip checks that there and back no run fails its own check, breaks the file, or leaves work for a second.
func FuzzRoundTrip(f *testing.F) {
	phptest.Seed(f, "../../testdata/cases/*/before/*.php")
	f.Fuzz(func(t *testing.T, source string) {
		if php.Parse("", source).Err != nil {
			return
		}
		files := map[string]string{"A.php": source}
		for _, to := range []php.Spelling{php.Attribute, php.Docblock} {
			options := job.Options{To: to, OwnClasses: true, Partial: true}
			result := migrate.Run(phptest.Project(files), options)
			for _, d := range result.Diagnostics {
				// A class that a panic blocks has the cause in its message, and no help.
				if d.Help == refusal.ReportFault || strings.Contains(d.Message, "internal error") {
					t.Fatalf("to %s: %s\n%s", to, d.Message, files["A.php"])
				}
			}
			files = phptest.Changed(files, result.Changes)
			if err := php.Parse("", files["A.php"]).Err; err != nil || len(result.Errors) > 0 {
				t.Fatalf("to %s: %v %v\n%s", to, err, result.Errors, files["A.php"])
			}
			if again := migrate.Run(phptest.Project(files), options); len(again.Changes) > 0 {
				t.Fatalf("to %s, a second run changes\n%s\ninto\n%s", to, files["A.php"], again.Changes[0].After)
			}
		}
	})
}
