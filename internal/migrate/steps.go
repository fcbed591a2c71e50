package migrate

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// steps returns what must change beside the code, for the libraries of which anything converts.
func (a *attempt) steps(tallies []Tally) (steps []Step) {
	for _, profile := range a.plan.Profiles {
		converts := func(tally Tally) bool { return tally.Name == profile.Name && tally.Converted > 0 }
		if !slices.ContainsFunc(tallies, converts) {
			continue
		}
		switches, isLocated := a.switchSteps(profile)
		steps = slices.Concat(steps, switches, a.guessSteps(profile))
		for _, setting := range profile.Settings {
			if !setting.Fallback || !isLocated {
				steps = append(steps, stepsOf(a.job, profile, setting)...)
			}
		}
		if left := a.firstUnconverted(profile); left != nil {
			steps = append(steps, Step{
				Library: profile.Title,
				Advice:  "this is not converted yet, and is ignored once its directory is read in the new spelling",
				Path:    left.Decl.File.Path,
				Line:    left.Decl.File.Line(left.Span.Start),
			})
		}
	}
	return append(steps, a.dialectSteps()...)
}

// switchSteps returns a step for each setting that must change with what converts of a library.
// It also reports whether the settings that pick its spelling were found, be they right already.
func (a *attempt) switchSteps(profile *profiles.Profile) (steps []Step, isLocated bool) {
	for _, g := range a.plan.Groups {
		if g.Profile != profile || !a.decision.Converts(g) {
			continue
		}
		isLocated = isLocated || g.Located
		for _, change := range g.Switches {
			step := Step{Library: profile.Title, Advice: change.Advice, Path: change.Path, Line: change.Line}
			if !slices.Contains(steps, step) {
				steps = append(steps, step)
			}
		}
	}
	slices.SortFunc(steps, func(a, b Step) int { return cmp.Or(cmp.Compare(a.Path, b.Path), a.Line-b.Line) })
	return steps, isLocated
}

func (a *attempt) dialectSteps() (steps []Step) {
	const advice = "its reader does not see attributes, " +
		"so the code that reads them must change to reflection's getAttributes()"
	for _, g := range a.plan.Groups {
		if !a.decision.Converts(g) || !g.Source[0].Plain || g.Library.HasTags() {
			continue
		}
		name, _ := docscan.DialectOf(a.job.Project.Config, g.Decl.File.Path)
		if step := (Step{Library: name, Advice: advice}); !slices.Contains(steps, step) {
			steps = append(steps, step)
		}
	}
	return steps
}

// firstUnconverted returns metadata that stays in the old spelling although one setting picks it, or nil.
func (a *attempt) firstUnconverted(profile *profiles.Profile) *php.Annotation {
	if profile.Both != profiles.BothBySetting {
		return nil
	}
	for _, g := range a.plan.Groups {
		stays := g.Profile == profile && g.Fresh != nil && !a.decision.Converts(g)
		if stays && a.job.Project.IsProjectFile(g.Decl.File.Path) {
			return g.Fresh
		}
	}
	return nil
}

func stepsOf(j *job.Job, profile *profiles.Profile, setting profiles.Setting) (steps []Step) {
	release := j.Symbols().Versions.Main(profile)
	isForOtherDirection := setting.To != "" && setting.To != j.To.String()+"s"
	if isForOtherDirection || !release.Reached(setting.Since) || release.Passed(setting.Until) {
		return nil
	}
	for _, path := range settingFiles(j.Project, setting.Files) {
		for _, line := range matchingLines(textOf(j.Project, path, setting.Mentions), setting) {
			steps = append(steps, Step{Library: profile.Title, Advice: setting.Advice, Path: path, Line: line})
		}
	}
	if len(steps) == 0 && setting.Always {
		return []Step{{Library: profile.Title, Advice: setting.Advice}}
	}
	return steps
}

func settingFiles(p *project.Project, globs []string) (paths []string) {
	root := p.Composer.Root
	for _, glob := range globs {
		// The project's files are listed already, without vendor/.
		if glob == "**/*.php" {
			paths = append(paths, p.ProjectPaths()...)
			continue
		}
		matches, _ := doublestar.Glob(os.DirFS(root), glob, doublestar.WithFilesOnly(), doublestar.WithNoFollow())
		for _, match := range matches {
			paths = append(paths, filepath.Join(root, match))
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// textOf returns a file's text, or "" if it is known not to have the text that a setting mentions.
func textOf(p *project.Project, path, mentions string) string {
	if p.Config.IsSource(path) {
		file, _ := p.Skim(path)
		if file != nil && (!file.Outline || strings.Contains(mentions, readers.AnnotationStem)) {
			return file.Source
		}
	}
	text, _ := textfile.ReadSettings(path)
	return text
}

func matchingLines(text string, setting profiles.Setting) (numbers []int) {
	if !strings.Contains(text, setting.Mentions) {
		return nil
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !strings.Contains(line, setting.Mentions) || strings.HasPrefix(strings.TrimSpace(line), "#") {
			continue
		}
		if profiles.Pattern(setting.Pattern).MatchString(line) && isUnder(lines[:i+1], setting.Under) {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}

// isUnder reports whether the YAML key encloses the last line, or stands on it.
func isUnder(lines []string, key string) bool {
	depth := math.MaxInt
	for _, line := range slices.Backward(lines) {
		text := strings.TrimLeft(line, " \t")
		indent := len(line) - len(text)
		if text == "" || text[0] == '#' || indent >= depth {
			continue
		}
		if key == "" || strings.Contains(text, key+":") {
			return true
		}
		depth = indent
	}
	return false
}
