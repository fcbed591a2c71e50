package migrate

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/prepare"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

func TestAStepThatLosesAStatementIsNotTaken(t *testing.T) {
	const lost = `@Assert\NotNull`
	const source = `<?php use Symfony\Component\Validator\Constraints as Assert;
		class A { /** @Assert\Email ` + lost + ` */ public $a; }`
	scope := phptest.Project(map[string]string{"A.php": source})
	options := job.Options{To: php.Attribute}
	j, _ := job.Load(scope, options)
	start := strings.Index(source, lost)
	file := prepare.File{File: j.Files[0], Edits: []textedit.Edit{{Span: php.Span{Start: start, End: start + len(lost)}}}}

	result := runPrepared(scope, options, []prepare.Step{{Files: []prepare.File{file}, Serves: []string{file.Path}}})

	if len(result.Diagnostics) != 1 || result.Diagnostics[0].Message != "converting this would lose "+lost {
		t.Errorf("got the findings %v", result.Diagnostics)
	}
	if len(result.Changes) != 1 || !strings.Contains(result.Changes[0].After, `#[Assert\NotNull]`) {
		t.Errorf("got the changes %v", result.Changes)
	}
}
