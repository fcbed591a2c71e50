package sensio

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/internal/semver"
)

// appSettings is what the project's applications say about converters.
type appSettings struct {
	// autoConverts is true if Sensio converts typed parameters without being asked, in any environment.
	autoConverts bool
	// hasBundle is false where the bundle is not installed. Nothing then depends on its settings any more.
	hasBundle bool
	// undecided is the place of an auto_convert that is not the same in all environments, or "".
	undecided string
	// doctrineDisabled is the place that switches off Sensio's converter for entities, or "".
	doctrineDisabled string
	// autoMaps is true if Symfony's resolver looks an entity up by whichever attributes are its fields.
	autoMaps bool
	// services holds the files that may define listeners.
	services []*settings.Node
}

// mustSwitch reports whether the converters can move only by switching auto_convert off.
func (s appSettings) mustSwitch() bool { return s.autoConverts && s.hasBundle }

func readSettings(j *job.Job) (s appSettings) {
	apps := symfony.Applications(j.Project)
	valuesOf := func(key string) (all []*settings.Node) {
		for _, app := range apps {
			// The profile's readers leave the metadata if a file with these settings is not understood.
			values, _ := app.Values(key)
			all = append(all, values...)
		}
		if len(all) == 0 {
			return []*settings.Node{nil}
		}
		return all
	}
	placeOf := func(node *settings.Node) string { return fmt.Sprintf("%s:%d", j.Display(node.Path), node.Line) }

	const request = "sensio_framework_extra.request."
	converts, _ := mayBe(valuesOf(request+"converters"), true)
	values := valuesOf(request + "auto_convert")
	mayBeOn, mayBeOff := mayBe(values, true)
	s.autoConverts = converts && mayBeOn
	s.hasBundle = j.Symbols().AbsentPackage(namespace+`\ParamConverter`) == ""
	for _, value := range values {
		if value != nil && mayBeOn && mayBeOff {
			s.undecided = placeOf(value)
		}
	}
	for _, value := range valuesOf(request + "disable") {
		isDoctrine := func(name *settings.Node) bool { return name.Text == "doctrine.orm" }
		if value != nil && slices.ContainsFunc(value.Items(), isDoctrine) {
			s.doctrineDisabled = placeOf(value)
		}
	}
	bundle := j.Symbols().Versions.Of("doctrine/doctrine-bundle")
	mapsByDefault := !bundle.Known() || bundle.Before(semver.Version{3})
	_, mayNotMap := mayBe(valuesOf("doctrine.orm.controller_resolver.auto_mapping"), mapsByDefault)
	s.autoMaps = !mayNotMap
	s.services = serviceFiles(j.Project)
	return s
}

// mayBe reports whether a setting may be on, and whether it may be off. A nil value stands for the default.
func mayBe(values []*settings.Node, byDefault bool) (on, off bool) {
	for _, value := range values {
		truth, isKnown := byDefault, true
		if value != nil && value.Kind != settings.Null {
			truth, isKnown = settings.Truth(value)
		}
		on = on || truth || !isKnown
		off = off || !truth || !isKnown
	}
	return on, off
}

func serviceFiles(p *project.Project) (files []*settings.Node) {
	root := p.Composer.Root
	const glob = "{config,app/config}/**/services*.{yaml,yml,xml}"
	paths, _ := doublestar.Glob(os.DirFS(root), glob, doublestar.WithNoFollow())
	for _, path := range paths {
		// Without the file a listener counts as having the default priority, which leaves more.
		if node, fault := settings.LoadIn(p.Sources, filepath.Join(root, path)); fault == nil {
			files = append(files, node)
		}
	}
	return files
}
