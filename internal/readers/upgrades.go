package readers

import (
	"strings"

	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// Upgrades returns the version from which each reader of an annotation would see it as an attribute,
// for the packages that are older than that.
func (m *Model) Upgrades(view *project.Project, a *php.Annotation) map[string]semver.Version {
	needed := map[string]semver.Version{}
	for _, e := range m.entriesFor(view, a) {
		// Advice of its own means that an upgrade is not the way, as where only a fork has that version.
		hasOtherWay := e.Advice != "" && !strings.HasPrefix(e.Advice, "upgrade")
		if hasOtherWay || !e.isInstalled || !e.AttributesSince.Known() || !m.reaches(e, view, a.Decl) {
			continue
		}
		if version, _ := view.Symbols().Versions.Likely(e.profile, e.Package); version.Before(e.AttributesSince) {
			needed[e.Package] = semver.Later(needed[e.Package], e.AttributesSince)
		}
	}
	return needed
}

// AnnotationDrivers returns the mappings in Symfony's settings that ask for the annotation driver.
func (m *Model) AnnotationDrivers() (places []Place) {
	for _, extension := range m.project.Profiles.Mappers() {
		for _, mapping := range m.mappingsOf(extension, m.project).all {
			if mapping.Type == "annotation" {
				places = append(places, placeOf(mapping.Node))
			}
		}
	}
	return places
}

// AnnotationSwitches returns where Symfony's settings ask for Doctrine's reader, and fail without it.
func (m *Model) AnnotationSwitches() (places []Place) {
	for _, app := range m.apps() {
		values, _ := app.Values("framework.annotations", "framework.annotations.enabled")
		for _, node := range values {
			if node != nil && node.Text != "false" {
				places = append(places, placeOf(node))
			}
		}
	}
	return places
}
