package workspace

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/catalogue"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/suggest"
	"github.com/annolint/annolint/internal/textfile"
)

// VersionNotices returns a line for each key under [versions] that names no package, and so has no effect.
func (w *Workspace) VersionNotices() (notices []string) {
	for _, settings := range w.Configs() {
		for _, name := range slices.Sorted(maps.Keys(settings.Versions)) {
			if advice := w.adviceOnPackage(settings, name); advice != "" {
				const format = "warning: %q under [versions] matches no package; %s"
				notices = append(notices, settings.Errorf(name, format, name, advice).Error())
			}
		}
	}
	return notices
}

// adviceOnPackage returns "" for a name that is known. It looks in the cheapest places first, for a hook's sake.
func (w *Workspace) adviceOnPackage(settings *config.Config, name string) string {
	if name == "php" {
		return `write php = "` + settings.Versions[name].String() + `" at the top of the file`
	}
	projects := w.composersUnder(settings)
	hasPackage := func(records *composer.Project) bool {
		return records.Name == name || records.Requires(name) || records.Installed(name).Known()
	}
	if slices.ContainsFunc(projects, hasPackage) || catalogue.Of(name) != nil {
		return ""
	}
	known := describedPackages(w.Profiles)
	for _, scope := range w.Projects {
		known = append(known, describedPackages(scope.Profiles)...)
	}
	known = append(known, requiredIn(settings.Dir)...)
	for _, records := range projects {
		known = append(known, requiredIn(records.Root)...)
		for _, locked := range records.Packages {
			known = append(known, locked.Name)
		}
	}
	if slices.Contains(known, name) {
		return ""
	}
	return suggest.Question(suggest.Nearest(name, known))
}

// describedPackages returns the packages whose versions matter to the profiles.
func describedPackages(set profiles.Set) []string {
	// This one stands for all of Symfony's components.
	return append(set.Packages(), "symfony/symfony")
}

// composersUnder returns the Composer data that the run has read of the projects which a configuration may serve.
func (w *Workspace) composersUnder(settings *config.Config) (projects []*composer.Project) {
	for root, records := range w.composers {
		isRelated := discover.Within(root, settings.Dir) || discover.Within(settings.Dir, root)
		if records != nil && (isRelated || settings == w.Config) {
			projects = append(projects, records)
		}
	}
	return projects
}

// requiredIn returns the packages that the composer.json in a directory requires, if there is a sound one.
func requiredIn(dir string) []string {
	var manifest struct {
		Require    map[string]string `json:"require"`
		RequireDev map[string]string `json:"require-dev"`
	}
	text, _ := textfile.ReadSettings(filepath.Join(dir, "composer.json"))
	_ = json.Unmarshal([]byte(text), &manifest)
	return slices.AppendSeq(slices.Collect(maps.Keys(manifest.Require)), maps.Keys(manifest.RequireDev))
}
