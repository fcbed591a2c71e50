package setup

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/bothreader"
	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/readers/symfony"
	"github.com/annolint/annolint/php"
)

const readerInterface = `Doctrine\Common\Annotations\Reader`

// Wiring is how a Symfony application gets the reader for both spellings.
type Wiring struct {
	changes []Change
}

// Changes returns the new class, and the entries in the services that put it in the place of Doctrine's.
func (w *Wiring) Changes() []Change { return w.changes }

// PlanWiring returns nil unless autowiring would bring the new reader to each of the project's calls.
// Calls in tests do not count: they make their own reader, and keep their findings.
func PlanWiring(j *job.Job) *Wiring {
	callers := j.Readers.FilesThatCall()
	callers = slices.DeleteFunc(callers, func(file *php.File) bool { return j.Project.IsTestFile(file.Path) })
	apps := slices.DeleteFunc(slices.Clone(j.Readers.Apps()), func(app *symfony.App) bool {
		return app.Kernel != nil && j.Project.IsTestFile(app.Kernel.File.Path)
	})
	if len(callers) == 0 || len(apps) != 1 || j.Readers.HasBothReader() {
		return nil
	}
	editor := NewEditor(j, nil)
	path := filepath.Join(apps[0].ConfigDir, "services.yaml")
	file := editor.open(path)
	if file == nil {
		return nil
	}
	services := file.Tree().Get("services")
	namespace, dir := autowiredCode(services, filepath.Dir(path))
	isOutOfReach := func(file *php.File) bool { return !discover.Within(file.Path, dir) || !takesReader(file) }
	switch {
	case namespace == "" || !slices.Contains(apps[0].Files(), path) || slices.ContainsFunc(callers, isOutOfReach):
		return nil
	case namesReaderService(j, apps[0]) || makesOwnReader(j):
		return nil
	}
	class := Change{Path: filepath.Join(dir, "Metadata", bothreader.Name+".php"), Line: 1}
	class.Summary = "a reader for both spellings, as a new file"
	class.created = bothreader.Source(namespace + "Metadata")
	entries, ok := serviceEntries(file, services, namespace+`Metadata\`+bothreader.Name)
	if _, err := os.Lstat(class.Path); err == nil || !ok {
		return nil
	}
	changes := []Change{class, entries}
	if _, isMade := editor.Make(changes); slices.Contains(isMade, false) {
		return nil
	}
	return &Wiring{changes: changes}
}

// autowiredCode returns the namespace, with its last backslash, and the directory whose classes are autowired services.
func autowiredCode(services *settings.Node, configDir string) (namespace, dir string) {
	if isAutowired, _ := settings.Truth(services.Get("_defaults", "autowire")); !isAutowired {
		return "", ""
	}
	resources := map[string]string{}
	for _, entry := range services.Entries {
		resource := entry.Value.Get("resource")
		if resource.Is(settings.Scalar) && strings.Count(entry.Key, `\`) == 1 && !strings.Contains(resource.Text, "%") {
			resources[entry.Key] = filepath.Join(configDir, strings.TrimRight(resource.Text, "/*"))
		}
	}
	if len(resources) != 1 {
		return "", ""
	}
	namespace = slices.Collect(maps.Keys(resources))[0]
	return namespace, resources[namespace]
}

// takesReader reports whether a class in the file asks for Doctrine's Reader in its constructor.
func takesReader(file *php.File) bool {
	isReader := func(parameter *php.Decl) bool {
		written := strings.TrimPrefix(file.Text(parameter.Type), "?")
		return written != "" && parameter.Scope.Resolve(written, parameter.Span.Start) == readerInterface
	}
	return slices.ContainsFunc(file.Classes, func(class *php.Decl) bool {
		constructor := class.Method("__construct")
		return constructor != nil && slices.ContainsFunc(constructor.Members, isReader)
	})
}

var readerServices = []string{"annotation_reader", "annotations.reader", "annotations.cached_reader", readerInterface}

// namesReaderService is true if a service may get Doctrine's reader by its id, which no alias would change.
func namesReaderService(j *job.Job, app *symfony.App) bool {
	return slices.ContainsFunc(app.Files(), func(path string) bool {
		text, _ := settings.ReadIn(j.Project.Sources, path)
		return slices.ContainsFunc(readerServices, func(id string) bool { return strings.Contains(text, id) })
	})
}

// makesOwnReader is true if code outside the tests may hand on a reader that is not the autowired one.
func makesOwnReader(j *job.Job) bool {
	return slices.ContainsFunc(j.Readers.OwnFiles(), func(file *php.File) bool {
		_, isMade := calls.Mention(file, `Doctrine\Common\Annotations\AnnotationReader`)
		isNamed := func(id string) bool { return id != readerInterface && strings.Contains(file.Source, id) }
		return !j.Project.IsTestFile(file.Path) && (isMade || slices.ContainsFunc(readerServices, isNamed))
	})
}

// serviceEntries go last, since a later entry replaces what a resource has defined.
func serviceEntries(file *settings.File, services *settings.Node, class string) (change Change, ok bool) {
	lines := []string{class + ":", "\targuments: ['@?annotation_reader']", readerInterface + ": '@" + class + "'"}
	edit, ok := file.Append(services, lines...)
	change = Change{Path: services.Path, Summary: "that reader in the place of Doctrine's"}
	change.edits = []settings.Edit{edit}
	change.Line = file.Line(edit.Span.Start) + 2 // after an empty line
	return change, ok
}
