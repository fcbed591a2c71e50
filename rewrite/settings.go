package rewrite

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/schema"
)

// Step is something beside the code that must change with it.
type Step struct {
	Library, Advice string
	// Path is empty when the place was not found.
	Path string
	Line int
}

func (m *migration) steps(tallies map[string]*Tally) (steps []Step) {
	for _, profile := range m.profiles {
		if tally := tallies[profile.Name]; tally == nil || tally.Converted == 0 {
			continue
		}
		release := m.before.MainRelease(profile)
		for _, setting := range profile.Settings {
			if setting.To != "" && setting.To != m.To.String()+"s" || !release.Reached(setting.Since) || release.Passed(setting.Until) {
				continue
			}
			found := m.findSetting(setting)
			if len(found) == 0 && setting.Always {
				found = []Step{{}}
			}
			for _, step := range found {
				step.Library, step.Advice = profile.Title, setting.Advice
				steps = append(steps, step)
			}
		}
		if outside := m.countOutside(profile); outside != nil {
			steps = append(steps, *outside)
		}
	}
	for _, g := range m.groups() {
		if !m.converts(g) || !g.source[0].Plain || g.library.profile != nil && len(g.library.profile.Tags) > 0 {
			continue
		}
		name, _ := m.before.DialectOf(g.decl.File.Path)
		step := Step{Library: name, Advice: "its reader does not see attributes, so the code that reads them must change to reflection's getAttributes()"}
		if !slices.Contains(steps, step) {
			steps = append(steps, step)
		}
	}
	return steps
}

// countOutside points at a part of the library that this run leaves in the old spelling, where one setting picks it.
func (m *migration) countOutside(profile *schema.Profile) *Step {
	for _, g := range m.groups() {
		if g.library.profile == profile && profile.Both == schema.BothBySetting && g.fresh != nil && !m.converts(g) && m.before.IsProjectFile(g.decl.File.Path) {
			return &Step{Library: profile.Title, Path: g.decl.File.Path, Line: g.decl.File.Line(g.fresh.Span.Start),
				Advice: "this is not converted yet, and is ignored once its directory is read in the new spelling"}
		}
	}
	return nil
}

func (m *migration) findSetting(setting schema.Setting) (steps []Step) {
	if len(setting.Files) == 0 {
		return nil
	}
	pattern, root := regexp.MustCompile(setting.Pattern), m.before.Composer.Root
	var paths []string
	for _, glob := range setting.Files {
		if glob == "**/*.php" {
			paths = append(paths, m.before.ProjectPaths()...)
			continue
		}
		matches, _ := doublestar.Glob(os.DirFS(root), glob, doublestar.WithFilesOnly(), doublestar.WithNoFollow())
		for _, match := range matches {
			paths = append(paths, filepath.Join(root, match))
		}
	}
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		text := m.textOf(path, setting.Mentions)
		if !strings.Contains(text, setting.Mentions) {
			continue
		}
		lines := strings.Split(text, "\n")
		for i, line := range lines {
			if strings.Contains(line, setting.Mentions) && !strings.HasPrefix(strings.TrimSpace(line), "#") && pattern.MatchString(line) && isUnder(lines[:i+1], setting.Under) {
				steps = append(steps, Step{Path: path, Line: i + 1})
			}
		}
	}
	return steps
}

func (m *migration) textOf(path, mentions string) string {
	if m.before.Config.IsSource(path) {
		if file, _ := m.before.Skim(path); file != nil && (!file.Outline || strings.Contains(mentions, readerWord)) {
			return file.Source
		}
	}
	text, _ := textfile.ReadSettings(path)
	return text
}

// isUnder reports whether the YAML key encloses the last line, or stands on it.
func isUnder(lines []string, key string) bool {
	depth := len(lines[len(lines)-1]) + 1
	for _, line := range slices.Backward(lines) {
		text := strings.TrimLeft(line, " \t")
		if indent := len(line) - len(text); text != "" && text[0] != '#' && indent < depth {
			if depth = indent; key == "" || strings.Contains(text, key+":") {
				return true
			}
		}
	}
	return false
}
