package conformance

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/php"
)

func TestFixturesKeepTheirMeaning(t *testing.T) {
	dirs := []string{
		"../testdata/example",
		"../testdata/cases/convert/before",
		"../testdata/cases/own-classes/before",
		"testdata/orm",
		"testdata/own",
	}
	for _, dir := range dirs {
		t.Run(dir, func(t *testing.T) { thereAndBack(t, readTree(t, dir)) })
	}
}

func TestAttributesWrittenByOthersGoBack(t *testing.T) {
	files := readTree(t, "../testdata/cases/convert/answer")
	back := migrated(t, files, job.Options{To: php.Docblock})
	compare(t, seenByLibraries(t, files, php.Attribute), seenByLibraries(t, back, php.Docblock))
}

func TestKeepLeavesBothSpellingsWhole(t *testing.T) {
	files := readTree(t, "testdata/orm")
	before := seenByLibraries(t, files, php.Docblock)
	both := migrated(t, files, job.Options{To: php.Attribute, Keep: true})
	compare(t, before, seenByLibraries(t, both, php.Docblock))
	compare(t, before, seenByLibraries(t, both, php.Attribute))
}

func TestOwnClassesStayAnnotationsWhileUsed(t *testing.T) {
	files := readTree(t, "testdata/own")
	both := migrated(t, files, job.Options{To: php.Attribute, OwnClasses: true, Keep: true})
	compare(t, seenByLibraries(t, files, php.Docblock), seenByLibraries(t, both, php.Docblock))
}

const ownClasses = `<?php
namespace Generated;

/** @Annotation */
class Own
{
    public $first = 1;
    public $more;
}

class Target
{
}
`

func TestGeneratedMetadataGoesThereAndBack(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(7, 8))}
	files := map[string]string{"Own.php": ownClasses}
	for i := range 300 {
		files[fmt.Sprint("C", i, ".php")] = g.class(fmt.Sprint("C", i))
	}
	thereAndBack(t, files)
}
