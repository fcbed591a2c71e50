package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/baseline"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/report"
	"github.com/annolint/annolint/internal/safewrite"
	"github.com/annolint/annolint/lint"
)

const defaultBaseline = "annolint-baseline.json"

// baselines holds those of a run by their paths: the run's own, and one for each project that has another.
type baselines struct {
	byPath map[string]*baseline.Baseline
	main   string
	// ofProject holds the path by the project's root and configuration.
	ofProject map[*project.Project]string
}

func (r *lintRun) loadBaselines() error {
	w := r.workspace
	r.baselines = baselines{byPath: map[string]*baseline.Baseline{}, ofProject: map[*project.Project]string{}}
	fromFlag := r.flags.String("baseline")
	switch {
	case fromFlag != "":
		r.baselines.main = w.Abs(fromFlag)
	case w.Config.Lint.Baseline != "":
		r.baselines.main = w.Config.Abs(w.Config.Lint.Baseline)
	case w.Config.Path() != "":
		r.baselines.main = w.Config.Abs(defaultBaseline)
	default:
		root := w.RootOf(w.Dir)
		r.baselines.main = cmp.Or(baselineBetween(w.Dir, root), filepath.Join(root, defaultBaseline))
	}
	isNamed := fromFlag != "" || w.Config.Lint.Baseline != ""
	if err := r.loadBaseline(r.baselines.main, isNamed); err != nil || fromFlag != "" {
		return err
	}
	for _, scope := range w.Projects {
		path := ownBaseline(scope)
		if path == "" || isNamed && scope.Config == w.Config {
			continue
		}
		r.baselines.ofProject[scope.Project] = path
		if err := r.loadBaseline(path, false); err != nil {
			return err
		}
	}
	return nil
}

// baselineBetween returns the nearest default file from a directory up to the root, or "".
func baselineBetween(dir, root string) string {
	for ; discover.Within(dir, root); dir = filepath.Dir(dir) {
		if path := filepath.Join(dir, defaultBaseline); exists(path) {
			return path
		}
		if dir == root {
			break
		}
	}
	return ""
}

// ownBaseline returns the existing file that a run inside the project would use, or "".
func ownBaseline(scope project.Scope) string {
	candidates := []string{filepath.Join(scope.Composer.Root, defaultBaseline)}
	if scope.Config.Path() != "" {
		configured := scope.Config.Abs(cmp.Or(scope.Config.Lint.Baseline, defaultBaseline))
		// Of two files, the one that lies deeper is more the project's own.
		if discover.Within(scope.Config.Dir, scope.Composer.Root) {
			candidates = slices.Insert(candidates, 0, configured)
		} else {
			candidates = append(candidates, configured)
		}
	}
	if i := slices.IndexFunc(candidates, exists); i >= 0 {
		return candidates[i]
	}
	return ""
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func (r *lintRun) loadBaseline(path string, isNamed bool) error {
	if r.baselines.byPath[path] != nil {
		return nil
	}
	recorded, err := baseline.Load(path)
	if errors.Is(err, fs.ErrNotExist) {
		// The default file is optional. A named one that is missing is probably a mistake.
		if isNamed && !r.flags.Bool("write-baseline") {
			return fmt.Errorf("%w; --write-baseline creates it", err)
		}
		recorded, err = baseline.New(path), nil
	}
	r.baselines.byPath[path] = recorded
	return err
}

// pathsFor returns those that apply to a project. The first is the one that records its findings.
func (b baselines) pathsFor(scope project.Scope) []string {
	return slices.Compact([]string{cmp.Or(b.ofProject[scope.Project], b.main), b.main})
}

// filter returns the findings that the project's baselines do not hold, and by path those that each baseline was shown.
func (b baselines) filter(scope project.Scope, found []*lint.Diagnostic) (left []*lint.Diagnostic, shown byBaseline) {
	shown = byBaseline{}
	for _, path := range b.pathsFor(scope) {
		shown[path] = found
		found = b.byPath[path].Filter(found)
	}
	return found, shown
}

// byBaseline holds findings by the path of a baseline.
type byBaseline map[string][]*lint.Diagnostic

func (all byBaseline) add(more byBaseline) {
	for path, diagnostics := range more {
		all[path] = append(all[path], diagnostics...)
	}
}

func (r *lintRun) writeBaselines() error {
	for _, path := range slices.Sorted(maps.Keys(r.baselines.byPath)) {
		diagnostics, isUsed := r.shown[path]
		if !isUsed && len(r.shown) > 0 {
			continue
		}
		recorded := r.baselines.byPath[path]
		recorded.Record(diagnostics, r.supersedes)
		text, err := recorded.Encode()
		if err != nil {
			return err
		}
		if err := safewrite.File(path, text); err != nil {
			return err
		}
		r.say("Recorded %s in %s.", count(len(diagnostics), "finding"), r.workspace.Display(path))
	}
	return nil
}

// supersedes reports whether this run replaces what a baseline holds for a file and a rule.
// A run on some paths, or with some rules, must keep the other entries unless their file is gone.
func (r *lintRun) supersedes(path, rule string) bool {
	if _, err := os.Stat(path); err != nil {
		return true
	}
	return r.covers(path, rule)
}

func (r *lintRun) covers(path, rule string) bool {
	if !discover.WithinAny(path, r.workspace.Given) {
		return false
	}
	selection := r.selections[r.workspace.ConfigOf(path)]
	return selection != nil && selection.Covers(rule)
}

// baselineUse returns what the baselines did in this run, or nil if they did nothing.
func (r *lintRun) baselineUse() *report.BaselineUse {
	// A rule that compares files says nothing about a file that is checked without the others.
	isChecked := func(path, id string) bool {
		compares := func(rule *lint.Rule) bool { return rule.ID == id && rule.Compare != nil }
		return r.covers(path, id) && (r.flags.NArg() == 0 || !slices.ContainsFunc(r.rules, compares))
	}
	use := report.BaselineUse{Hidden: r.hidden}
	for path, recorded := range r.baselines.byPath {
		use.Stale += recorded.Stale(r.shown[path], isChecked)
	}
	if use == (report.BaselineUse{}) {
		return nil
	}
	return &use
}
