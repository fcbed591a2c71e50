package migrate

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/docscan"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/plan"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/testcase"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// steps returns what must change beside the code, for the libraries of which anything converts.
func (a *attempt) steps(result *Result) (steps []Step) {
	for _, profile := range a.plan.Profiles {
		if !result.converts(profile) {
			continue
		}
		// With --keep, the driver that reads the old spelling can stay.
		hasDriver := profile.Both == profiles.BothBySetting || len(profile.Follows) > 0
		if !a.job.Keep || !hasDriver {
			steps = append(steps, a.librarySteps(profile)...)
		}
	}
	return append(steps, a.dialectSteps()...)
}

func (a *attempt) librarySteps(profile *profiles.Profile) []Step {
	steps, isLocated := a.switchSteps(profile)
	steps = append(steps, a.guessSteps(profile)...)
	var fallbacks []Step
	isSetInCode := false
	hasStep := map[readers.Place]bool{}
	for _, step := range steps {
		hasStep[step.place()] = true
	}
	for _, setting := range profile.Settings {
		if setting.Fallback && isLocated {
			continue
		}
		for _, step := range stepsOf(a.job, profile, setting) {
			switch {
			case setting.Fallback:
				fallbacks = append(fallbacks, step)
			case step.Path == "" || !hasStep[step.place()]:
				hasStep[step.place()] = true
				steps = append(steps, step)
				isSetInCode = isSetInCode || a.job.Project.Config.IsSource(step.Path)
			}
		}
	}
	if !isLocated {
		steps = append(a.stepsForUnlocated(profile, fallbacks, isSetInCode), steps...)
	}
	if left := a.firstUnconverted(profile); left != nil {
		const advice = "this is not converted yet, and is ignored once its directory is read in the new spelling"
		steps = append(steps, stepAt(left, profile, advice))
	}
	return steps
}

// stepsForUnlocated returns those of the fallback steps that can be about the classes which convert.
func (a *attempt) stepsForUnlocated(profile *profiles.Profile, fallbacks []Step, isSetInCode bool) []Step {
	converts := func(g *plan.Group) bool { return g.Profile == profile && a.decision.Converts(g) }
	first := slices.IndexFunc(a.plan.Groups, converts)
	// Any line that was found is then another directory's mapping, and changing it would break that.
	knowsMappings := a.job.Readers.KnowsMappings(profile)
	switch {
	case knowsMappings && isSetInCode:
		return nil
	case knowsMappings && first >= 0:
		advice := "no mapping in the settings covers this; if a driver reads it, that must be the " +
			a.job.To.String() + " driver"
		return []Step{stepAt(a.plan.Groups[first].Source[0], profile, advice)}
	case isSetInCode:
		return slices.DeleteFunc(fallbacks, func(step Step) bool { return step.Path == "" })
	}
	return fallbacks
}

func (s Step) place() readers.Place { return readers.Place{Path: s.Path, Line: s.Line} }

func stepAt(a *php.Annotation, profile *profiles.Profile, advice string) Step {
	file := a.Decl.File
	return Step{Library: profile.Title, Advice: advice, Path: file.Path, Line: file.Line(a.Span.Start)}
}

// switchSteps returns a step for each setting that must change with what converts of a library.
// It also reports whether the settings that pick its spelling were found, be they right already.
func (a *attempt) switchSteps(profile *profiles.Profile) (steps []Step, isLocated bool) {
	isListed := map[Step]bool{}
	for _, g := range a.plan.Groups {
		if g.Profile != profile || !a.decision.Converts(g) {
			continue
		}
		isLocated = isLocated || g.Located
		for _, change := range g.Switches {
			step := Step{Library: profile.Title, Advice: change.Advice, Path: change.Path, Line: change.Line}
			step.isVague = change.Path == "" && change.IsDefault()
			if change.Node != nil && change.Node.Env != "" {
				step.Advice += "; do so wherever " + change.Node.Env + " is set, too"
			}
			if !isListed[step] {
				isListed[step] = true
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
		if !a.decision.Converts(g) || !g.Source[0].Plain || g.Library.HasTags() || len(g.Replacements) > 0 {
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
	converting := a.convertingByDriver(profile)
	isShared := func(driver readers.Driver) bool { return converting[driver] != nil }
	for _, g := range a.staying(profile) {
		drivers := a.driversOf(g)
		// Without a known driver, it may be read by any.
		if len(drivers) == 0 || slices.ContainsFunc(drivers, isShared) {
			return g.Fresh
		}
	}
	return nil
}

func appliesTo(j *job.Job, profile *profiles.Profile, setting profiles.Setting) bool {
	release := j.Symbols().Versions.Main(profile)
	isForOtherDirection := setting.To != "" && setting.To != j.To.String()+"s"
	if j.Symbols().Lacks(profile, release.Package) {
		return false
	}
	return !isForOtherDirection && release.Reached(setting.Since) && !release.Passed(setting.Until)
}

func stepsOf(j *job.Job, profile *profiles.Profile, setting profiles.Setting) (steps []Step) {
	if !appliesTo(j, profile, setting) {
		return nil
	}
	step := Step{Library: profile.Title, Advice: setting.Advice, IsReminder: setting.Reminder}
	for _, path := range settingFiles(j.Project, setting.Files) {
		for _, line := range matchingLines(textOf(j.Project, path, setting.Mentions), profile, setting) {
			found := step
			found.Path, found.Line = path, line
			steps = append(steps, found)
		}
	}
	if len(steps) == 0 && setting.Always {
		step.isVague = setting.Fallback
		return []Step{step}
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
	text, _ := sources.TextOf(p.Sources, path)
	return textfile.Normalized(text)
}

func matchingLines(text string, profile *profiles.Profile, setting profiles.Setting) (numbers []int) {
	if !strings.Contains(text, setting.Mentions) {
		return nil
	}
	pattern := profiles.Pattern(setting.Pattern)
	under := enclosure{key: setting.Under}
	isOfLibrary := map[string]bool{}
	for i, line := range strings.Split(text, "\n") {
		if !under.next(line) || !strings.Contains(line, setting.Mentions) || isComment(line) {
			continue
		}
		match := pattern.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		class := ""
		if group := pattern.SubexpIndex("class"); group >= 0 {
			class = match[group]
		}
		if _, isKnown := isOfLibrary[class]; !isKnown {
			isOfLibrary[class] = mayBeOfLibrary(class, text, profile)
		}
		if isOfLibrary[class] {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}

func isComment(line string) bool {
	text := strings.TrimSpace(line)
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//")
}

// mayBeOfLibrary is false for a name that the code qualifies or imports as another library's class.
// The ORM, the ODM and JMS Serializer each have an AnnotationDriver.
func mayBeOfLibrary(name, code string, profile *profiles.Profile) bool {
	if name == "" {
		return true
	}
	full, isQualified := strings.CutPrefix(name, `\`)
	if !isQualified {
		alias, _ := php.SplitAlias(name)
		last := regexp.QuoteMeta(alias)
		imported := regexp.MustCompile(`(?m)^use \\?([\w\\]+)(?:\\| as )` + last + `;`).FindStringSubmatch(code)
		if imported != nil {
			full = imported[1]
		}
	}
	parts := strings.SplitN(profile.Namespace, `\`, 3)
	library := strings.Join(parts[:min(len(parts), 2)], `\`)
	return !strings.Contains(full, `\`) || strings.HasPrefix(full, library)
}

// enclosure follows, line by line, whether a key of a YAML map or a PHP array encloses the text.
// The key "" always does.
type enclosure struct {
	key    string
	isOpen bool
	// indent is that of the key's line.
	indent int
}

// next reports whether the key encloses the next line, or stands on it.
func (e *enclosure) next(line string) bool {
	text := strings.TrimLeft(line, " \t")
	indent := len(line) - len(text)
	isInside := e.isOpen && indent > e.indent
	if e.key != "" && text != "" && text[0] != '#' && !isInside {
		isInArray := strings.Contains(text, "'"+e.key+"'") || strings.Contains(text, `"`+e.key+`"`)
		e.isOpen = isInArray || strings.Contains(text, e.key+":")
		e.indent = indent
	}
	return e.key == "" || e.isOpen
}

// adviseOnProviders points to the fix for the data providers that the next PHPUnit rejects.
func (r *Result) adviseOnProviders(j *job.Job) {
	profile := j.Symbols().Profiles.Named("phpunit")
	if j.To != php.Attribute || !r.converts(profile) {
		return
	}
	wrong := map[*php.Decl]bool{}
	for _, file := range j.Files {
		for _, use := range testcase.UsesIn(j.Symbols(), file) {
			if use.Method != nil && use.IsWrong() && j.Covers(file) {
				wrong[use.Method] = true
			}
		}
	}
	if len(wrong) > 0 {
		const format = "PHPUnit 11 rejects a data provider that is not public and static, and the tests have %d; " +
			"annolint lint --fix --select data-provider repairs those that need no instance"
		r.Steps = append(r.Steps, Step{Library: profile.Title, Advice: fmt.Sprintf(format, len(wrong))})
	}
}
