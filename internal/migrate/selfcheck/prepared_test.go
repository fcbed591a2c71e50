package selfcheck_test

import (
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/migrate/selfcheck"
	"github.com/annolint/annolint/php"
)

func TestAPreparingEditMayMoveATagButNotLoseIt(t *testing.T) {
	const before = `<?php class Box {} class Crate extends Box {}
/**
 * @coversDefaultClass \Crate
 */
class CrateTest extends PHPUnit\Framework\TestCase {
	/**
	 * @covers ::open
	 * @uses \Lid
	 * @group slow
	 * @\Doctrine\ORM\Mapping\PreFlush
	 */
	function testOpens() {}
}`
	moved := strings.NewReplacer("@covers ::open", "", `@uses \Lid`, "",
		`@coversDefaultClass \Crate`, "@covers \\Crate\n * @uses \\Lid").Replace(before)
	s := sampleOf(before, php.Attribute)
	j, _ := s.planned()
	for _, c := range []struct{ old, text, named, want string }{
		{"", "", "", ""},
		{`@covers \Crate`, `@covers \Box`, "", ""},
		{`@covers \Crate`, `@coversDefaultClass \Crate`, "", "@covers ::open"},
		{`@uses \Lid`, "", "", `@uses \Lid`},
		{`@uses \Lid`, `@see \Lid`, "", `@uses \Lid`},
		{`@uses \Lid`, "", `@uses \Lid`, ""},
		{`@uses \Lid`, "", "@group slow", `@uses \Lid`},
		{"@group slow", "@group fast", "", "@group slow"},
		{`@\Doctrine\ORM\Mapping\PreFlush`, "", "", `@\Doctrine\ORM\Mapping\PreFlush`},
	} {
		file := selfcheck.Preparation{Before: j.Files[0], Text: strings.Replace(moved, c.old, c.text, 1)}
		if c.named != "" {
			file.Notices = []refusal.Notice{{Rule: refusal.Dropped, At: spanOf(s, c.named)}}
		}
		got := ""
		if _, why := selfcheck.WhyPreparedLoses(j, []selfcheck.Preparation{file}); why != nil {
			got = strings.TrimPrefix(why.Message, "converting this would lose ")
		}
		if got != c.want {
			t.Errorf("with %q for %q: lost is %q, want %q", c.text, c.old, got, c.want)
		}
	}
}
