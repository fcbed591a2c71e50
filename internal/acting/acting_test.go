package acting

import (
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/profiles"
)

// failures counts the errors of a test that is meant to fail.
type failures struct {
	testing.TB
	count int
}

func (f *failures) Errorf(string, ...any) { f.count++ }

func TestOnlyAnEqualEffectIsShown(t *testing.T) {
	var shown Shown
	observer := &failures{TB: t}
	shown.Observe(observer, "Acts", "403", "403", "200")
	shown.Observe(observer, "Idle", "200", "200", "200")
	shown.Observe(observer, "Lost", "403", "200", "200")
	listing := &profiles.Profile{Tested: []string{"Acts", "Idle", "Lost"}}
	if got := shown.Unproven(listing); !slices.Equal(got, []string{"Idle", "Lost"}) || observer.count != 1 {
		t.Errorf("unproven are %q, after %d errors", got, observer.count)
	}
}

func TestAGeneralReaderTakesThreeClasses(t *testing.T) {
	var shown Shown
	for _, class := range []string{"A", "B", "B", "C"} {
		observer := &failures{TB: t}
		shown.Observe(t, class, "403", "403", "200")
		Prove(observer, "symfony-validator", &shown)
		if isProven := observer.count == 0; isProven != (class == "C") {
			t.Errorf("after %q there are %d errors", shown.classes, observer.count)
		}
	}
}

const constrained = `<?php
use Symfony\Component\Validator\Constraints as Assert;

class Order
{
    /**
     * @Assert\Email
     * @Assert\Url
     */
    public $contact;
}
`

func TestATrialShowsWhatActsInBothSpellings(t *testing.T) {
	phptest.Need(t, "php")
	for pattern, want := range map[string]struct {
		shown  []string
		errors int
	}{
		`/Email/`:         {shown: []string{`Symfony\Component\Validator\Constraints\Email`}},
		`/@Assert.Email/`: {errors: 1},
		`/class/`:         {},
	} {
		var shown Shown
		observer := &failures{TB: t}
		shown.Try(observer, Trial{
			Runtime: phptest.Runtime{PHP: phptest.PHP(t, ">=8")},
			Script:  "testdata/search.php",
			Files:   map[string]string{"Order.php": constrained, "pattern.txt": pattern},
			Locked:  map[string]string{"symfony/validator": "6.4.0"},
		})
		if !slices.Equal(shown.classes, want.shown) || observer.count != want.errors {
			t.Errorf("a library that looks for %s shows %q, with %d errors", pattern, shown.classes, observer.count)
		}
	}
}
