package conformance

import (
	"os"
	"slices"
	"testing"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

const guardedApplication = `<?php
namespace App;

use Doctrine\Common\Annotations\Reader;

/** @Annotation */
class StaffOnly
{
    public $enforced = true;
}

class Shop
{
    #[\JetBrains\PhpStorm\Pure]
    public function browse() {}

    /** @StaffOnly */
    #[\ReturnTypeWillChange]
    public function refund() {}

    /** @StaffOnly(enforced=false) */
    public function preview() {}
}

/** @StaffOnly */
class Admin
{
    public function purge() {}
}

class AccessListener
{
    public function __construct(private Reader $reader) {}

    public function refuses(string $controller, string $action): bool
    {
        $check = $this->reader->getMethodAnnotation(new \ReflectionMethod($controller, $action), StaffOnly::class)
            ?? $this->reader->getClassAnnotation(new \ReflectionClass($controller), StaffOnly::class);

        return $check?->enforced ?? false;
    }
}
`

func TestPrintedReaderKeepsAnAccessListenerWorking(t *testing.T) {
	reader, err := os.ReadFile("../internal/bothreader/reader.php")
	if err != nil {
		t.Fatal(err)
	}
	before := map[string]string{"App.php": guardedApplication, "Reader.php": string(reader)}
	after := migrated(t, before, job.Options{To: php.Attribute, OwnClasses: true})
	refused := func(files map[string]string, swap bool) []string {
		return phptest.Run[[]string](t, "testdata/guard.php", map[string]any{"files": encoded(files), "swap": swap})
	}
	want := []string{"refund", "purge"}
	runs := map[string][]string{
		"before":          refused(before, false),
		"before, swapped": refused(before, true),
		"after, swapped":  refused(after, true),
	}
	for name, got := range runs {
		if !slices.Equal(got, want) {
			t.Errorf("%s: refuses %v, want %v", name, got, want)
		}
	}
	open := refused(after, false)
	if len(open) != 0 {
		t.Errorf("Doctrine's own reader still refuses %v, so the test shows nothing", open)
	}
}
