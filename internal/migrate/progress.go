package migrate

import (
	"slices"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// progress says in which directories an attempt converts a library's metadata, and where it leaves none.
// Each of thousands of settings may ask, so an answer costs only the files of its directory, and is kept.
type progress struct {
	*profiles.Profile
	switching *switching
	// counts picks the metadata that a setting is about.
	counts func(*php.Annotation) bool
	// converting holds the files in which anything converts, sorted.
	converting []string
	isDone     map[string]bool
}

func (s *switching) progressOf(profile *profiles.Profile, counts func(*php.Annotation) bool) *progress {
	p := &progress{Profile: profile, switching: s, counts: counts, isDone: map[string]bool{}}
	for _, g := range s.plan.Groups {
		if g.Profile == profile && s.decision.Converts(g) {
			p.converting = append(p.converting, g.Decl.File.Path)
		}
	}
	slices.Sort(p.converting)
	return p
}

func (p *progress) convertsIn(dirs ...string) bool {
	hasAny := func(dir string) bool { return dir != "" && len(discover.Below(p.converting, dir)) > 0 }
	return slices.ContainsFunc(dirs, hasAny)
}

// isDoneIn reports whether the directories are the project's, and hold nothing that needs the old spelling.
// Without directories, it looks at all of the project.
func (p *progress) isDoneIn(dirs ...string) bool {
	project := p.switching.job.Project
	if len(dirs) == 0 {
		return p.isDoneAmong("", project.ProjectPaths())
	}
	for _, dir := range dirs {
		isOwn := project.IsProjectFile(dir) && discover.Within(dir, project.Composer.Root)
		if !isOwn || !p.isDoneAmong(dir, discover.Below(project.ProjectPaths(), dir)) {
			return false
		}
	}
	return true
}

func (p *progress) isDoneAmong(dir string, paths []string) bool {
	isDone, isKnown := p.isDone[dir]
	if !isKnown {
		isDone = !slices.ContainsFunc(paths, p.mayNeedOldSpelling)
		p.isDone[dir] = isDone
	}
	return isDone
}

func (p *progress) mayNeedOldSpelling(path string) bool {
	project := p.switching.job.Project
	file, err := project.Skim(path)
	return err != nil || slices.ContainsFunc(project.Docblocks().Scan(file).Decls, p.needsOldSpelling)
}

func (p *progress) needsOldSpelling(decl *php.Decl) bool {
	to := p.switching.job.To
	stays := false
	for _, a := range decl.Annotations {
		switch {
		case a.Class == "" || !p.counts(a):
		case a.Spelling == to && p.Both == profiles.BothBySetting:
			return false // it has both spellings
		case a.Spelling != to && !p.switching.goes[a]:
			stays = true
		}
	}
	return stays
}
