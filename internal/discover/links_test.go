package discover

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func (r tree) link(t *testing.T, name, target string) {
	t.Helper()
	if err := os.Symlink(target, r.path(name)); err != nil {
		t.Skip(err)
	}
}

func TestAWalkCollectsTheLinksThatMayLeadToCode(t *testing.T) {
	root := newTree(t, nil, "shared/a.php", "README.md")
	for name, target := range map[string]string{
		"dir": "shared", "b.php": "shared/a.php", "legacy": "shared", "libs": "shared",
		"index.md": "README.md", "gone.php": "absent", "self": "self",
	} {
		root.link(t, name, target)
	}
	finder := root.finder()
	files, _ := finder.Find([]string{root.path(".")})
	root.check(t, files, "shared/a.php")
	root.check(t, finder.Links, "b.php dir")
	root.check(t, finder.ExcludedLinks, "legacy")
}

func TestLookThrough(t *testing.T) {
	root := newTree(t, nil,
		"shared/a.php", "shared/run.php", "shared/composer.json", "shared/vendor/x.php", "far/b.php")
	root.link(t, "link", "shared")
	root.link(t, "shared/loop", ".")
	root.link(t, "shared/on", "../far")
	inRun := func(real string) bool { return filepath.Base(real) == "run.php" }
	link := root.finder().LookThrough(root.path("link"), inRun)
	root.check(t, link.Files, "link/a.php link/on/b.php")
	if len(link.Gaps) > 0 {
		t.Errorf("got the gaps %v", link.Gaps)
	}
}

func TestLookThroughIsBounded(t *testing.T) {
	root := newTree(t, map[string]string{"composer.json": `{"autoload": {"classmap": ["src"]}}`}, "big/0", "src/a.php")
	for i := range maxEntries {
		// Hard links are the quickest entries to make.
		if err := os.Link(root.path("big/0"), root.path(fmt.Sprint("big/", i+1))); err != nil {
			t.Skip(err)
		}
	}
	root.link(t, "uploads", "big")
	root.link(t, "src/Shared", "../big")
	isCutShort := func(gap Gap) bool { return gap.Cause == ErrTooMany }
	for name, want := range map[string]bool{"uploads": false, "src/Shared": true} {
		gaps := root.finder().LookThrough(root.path(name), nil).Gaps
		if slices.ContainsFunc(gaps, isCutShort) != want {
			t.Errorf("%s: got the gaps %v", name, gaps)
		}
	}
}
