package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annolint/annolint/internal/compare"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/gittree"
	"github.com/annolint/annolint/internal/heap"
	"github.com/annolint/annolint/internal/workspace"
)

// side is one tree of a comparison: a directory, the working tree, or a revision in a temporary directory.
type side struct {
	name string
	// dir stands for the working directory.
	dir string
	// scratch is the temporary directory, and workTree the top of the repository that it is a copy from.
	scratch, workTree string
	submodules        []string
	tree              *compare.Tree
}

type sides struct{ before, after *side }

func (s sides) remove() {
	for _, one := range []*side{s.before, s.after} {
		if one.scratch != "" {
			os.RemoveAll(one.scratch)
		}
	}
}

// inWorkTree returns where a file of a revision is, or was, in the work tree.
func (s sides) inWorkTree(path string) string {
	for _, one := range []*side{s.before, s.after} {
		if one.scratch != "" && discover.Within(path, one.scratch) {
			return filepath.Join(one.workTree, strings.TrimPrefix(path, one.scratch))
		}
	}
	return path
}

func (a *app) readSides(c *cli.Context, w *workspace.Workspace) (sides, error) {
	s := sides{before: &side{name: c.Args().Get(0)}, after: &side{name: c.Args().Get(1)}}
	if err := errors.Join(s.before.locate(w), s.after.locate(w)); err != nil {
		return s, err
	}
	for _, one := range []*side{s.after, s.before} {
		if err := one.read(c); err != nil {
			return s, one.explain(err)
		}
		for _, err := range one.tree.Errors {
			a.trouble(one.explain(err))
		}
	}
	if s.before.tree.FileCount()+s.after.tree.FileCount() == 0 {
		return s, errors.New("neither side has a PHP file; vendor/, git-ignored and excluded files do not count")
	}
	return s, nil
}

// explain names a revision's file as git does, since its temporary path means nothing to the user.
func (s *side) explain(err error) error {
	if s.scratch == "" {
		return err
	}
	return errors.New(strings.ReplaceAll(err.Error(), s.scratch+string(filepath.Separator), s.name+":"))
}

func (s *side) locate(w *workspace.Workspace) error {
	if s.name == "" {
		s.dir = w.Dir
		return nil
	}
	if info, err := os.Stat(w.Abs(s.name)); err == nil && info.IsDir() {
		s.dir = w.Abs(s.name)
		return nil
	}
	revision, err := gittree.Find(w.Dir, s.name)
	if err != nil {
		return fmt.Errorf("%s is no directory, and %w", s.name, err)
	}
	if s.scratch, err = os.MkdirTemp("", "annolint-compare-"); err != nil {
		return err
	}
	s.workTree = revision.Root
	s.dir = filepath.Join(s.scratch, revision.Prefix)
	isWanted := func(path string) bool {
		return w.Config.IsSource(filepath.Base(path)) || slices.Contains(settingsExtensions, filepath.Ext(path))
	}
	export, err := revision.Export(s.scratch, isWanted)
	if err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	for _, path := range export.Submodules {
		relative, _ := filepath.Rel(s.dir, filepath.Join(s.scratch, path))
		s.submodules = append(s.submodules, relative)
	}
	for _, path := range export.Files {
		if filepath.Base(path) == "composer.json" {
			s.lendVendor(filepath.Dir(path))
		}
	}
	// The marker makes the copy a repository to the walk, which then obeys its .gitignore files and none above.
	return errors.Join(os.MkdirAll(s.dir, 0o700), os.Mkdir(filepath.Join(s.scratch, ".git"), 0o700))
}

// settingsExtensions are those of the files beside PHP that decide who reads metadata.
var settingsExtensions = []string{".php", ".yaml", ".yml", ".xml", ".dist", ".json", ".lock", ".toml", ".gitignore"}

// lendVendor gives a revision the installed packages, if they are the ones that it has locked.
// Without them it has the catalogue, and the other classes are compared as they are written.
func (s *side) lendVendor(project string) {
	installed := filepath.Join(s.workTree, project, "vendor")
	locked, _ := os.ReadFile(filepath.Join(s.scratch, project, "composer.lock"))
	current, _ := os.ReadFile(filepath.Join(s.workTree, project, "composer.lock"))
	isUnlocked := locked == nil
	if _, err := os.Stat(installed); err == nil && (isUnlocked || bytes.Equal(locked, current)) {
		// This fails where the revision has a vendor/ of its own, or links cannot be made.
		_ = os.Symlink(installed, filepath.Join(s.scratch, project, "vendor"))
	}
}

func (s *side) read(c *cli.Context) error {
	settings, err := loadSettings(c.String("config"), s.dir)
	if err != nil {
		return err
	}
	w, err := workspace.New(settings, s.dir, c.Int("jobs"))
	if err != nil {
		return err
	}
	w.FindsConfigs = c.String("config") == ""
	w.IsRevision = s.scratch != ""
	var paths []string
	if settings.Dir != s.dir || !w.FindsConfigs {
		paths = []string{s.dir}
	}
	if err := w.Open(paths); err != nil {
		return err
	}
	heap.Prepare(w.FileCount())
	s.tree = compare.Read(s.dir, w.Projects, s.submodules)
	s.tree.Errors = append(s.tree.Errors, w.Errors...)
	return nil
}
