package prepare_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/prepare"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/php"
)

func FuzzMovingTagsKeepsTheCode(f *testing.F) {
	f.Add(`@coversDefaultClass \A`, "@covers ::b\n * @uses C words")
	f.Add("@covers A::<public> @uses B", "@covers\n@covers ::")
	f.Add("@uses A", "@covers A\n * @covers ?")
	f.Fuzz(func(t *testing.T, onClass, onMethod string) {
		if strings.Contains(onClass+" "+onMethod, "*/") {
			t.Skip()
		}
		source := "<?php /** " + onClass + ` */ class ATest extends \PHPUnit\Framework\TestCase { /** ` + onMethod + " */ function a() {} }"
		settings := config.Config{Versions: map[string]config.Version{"phpunit/phpunit": {11, 5}}}
		j, _ := job.Load(phptest.ProjectWith(map[string]string{"A.php": source}, settings), job.Options{To: php.Attribute, Unsafe: true})
		for _, file := range prepare.Merged(prepare.Steps(j)) {
			edited := php.Parse("A.php", file.Edited())
			if edited.Err != nil || len(edited.Decls) != 2 {
				t.Errorf("the code has changed:\n%s", file.Edited())
			}
		}
	})
}
