package diff

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/phptest"
)

func TestGitAppliesEveryDiff(t *testing.T) {
	phptest.Need(t, "git")
	random, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	line := func() string {
		number := fmt.Sprintln(random.IntN(40))
		lines := []string{"a\n", "b\r\n", "\n", "caf\xe9\n", "c\rd\n", "-- e\n", "\\ f\n", number}
		return lines[random.IntN(len(lines))]
	}
	wanted, patch := map[string]string{}, ""
	for i := range 300 {
		before, after := "<?php\n", "<?php\n"
		for range random.IntN(40) {
			switch text := line(); random.IntN(12) {
			case 0:
				before += text
			case 1:
				after += text
			default:
				before, after = before+text, after+text
			}
		}
		before, after = before+[]string{"", "}"}[random.IntN(2)], after+[]string{"", "}"}[random.IntN(2)]
		name := fmt.Sprint([]string{"a", "b c", "é", "it's"}[i%4], i)
		if err := os.WriteFile(filepath.Join(dir, name), []byte(before), 0o644); err != nil {
			t.Fatal(err)
		}
		wanted[name], patch = after, patch+Unified(name, before, after)
	}
	git := exec.Command("git", "apply", "--whitespace=nowarn")
	git.Dir, git.Stdin = dir, strings.NewReader(patch)
	if output, err := git.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for name, want := range wanted {
		if got, _ := os.ReadFile(filepath.Join(dir, name)); string(got) != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestOddPathsAreQuotedAsGitDoes(t *testing.T) {
	if got, want := header("a/b\"\n.php"), `"a/b\042\012.php"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
