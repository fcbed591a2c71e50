package migrate

import (
	"testing"

	"github.com/annolint/annolint/internal/migrate/convert"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/selfcheck"
	"github.com/annolint/annolint/php"
)

func TestAMismatchOfTheWholeFileStandsAtTheMetadata(t *testing.T) {
	file := php.Parse("A.php", "<?php #[Mark] class A {}")
	mark := file.Decls[0].Attributes[0]
	group := &plan.Group{Input: convert.Input{Source: []*php.Annotation{mark}}}
	printed := printedFile{request: request{file: file, converting: []*plan.Group{group}}}

	printed.blame(selfcheck.Mismatch{Reason: refusal.At(php.Span{}, "it would change its namespaces")})

	if got := printed.refused[group].At; got != mark.NameSpan {
		t.Errorf("got the place %v, want %v", got, mark.NameSpan)
	}
}
