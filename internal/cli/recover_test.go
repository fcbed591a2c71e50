package cli

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/annolint/annolint/internal/safewrite"
)

// The first release with a journal kept no old texts, so going back needs the user's own copies.
func TestAWriteWithoutOldTextsSaysHowToGoBack(t *testing.T) {
	old := fmt.Sprintf("%x", sha256.Sum256([]byte("old")))
	enterProject(t, map[string]string{
		"my shop/it's.php":    "new",
		"my shop/B.php":       "edited",
		"my shop/.annolint-b": "new",
		"my shop/" + safewrite.JournalName: `{"temporary":".annolint-a","target":"it's.php","before":"` + old + `"}
{"temporary":".annolint-b","target":"B.php","before":"` + old + `"}
ready
`,
	})
	a := newApp(t)
	equal(t, a.run([]string{"migrate", "--write"}), exitTrouble)
	equal(t, read(t, a.stderr.Name()), `annolint: an interrupted write cannot be finished, so only some of its files have changed
annolint: the write could not be undone
annolint:   my shop/it's.php has no copy of its old text
annolint: to go back, first restore those files; if they had no uncommitted changes, run: git checkout -- 'my shop/it'\''s.php'
annolint: and then run: annolint recover --undo 'my shop'
annolint: to leave every file as it is now, run: annolint recover --keep 'my shop'
`)

	must(t, os.WriteFile("my shop/it's.php", []byte("old"), 0o644))
	a = newApp(t)
	equal(t, a.run([]string{"recover", "--undo", "my shop"}), exitClean)
	equal(t, read(t, a.stderr.Name()), "annolint: an interrupted write is now undone\nannolint:   my shop/B.php stays as you left it\n")
	equal(t, read(t, "my shop/B.php"), "edited")
	left, _ := filepath.Glob("my shop/.annolint-*")
	equal(t, len(left), 0)
}
