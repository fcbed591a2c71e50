package symfony

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
)

const (
	// stockFormats is what MicroKernelTrait loads.
	stockFormats = ".{php,yaml}"
	// anyFormat is what a kernel that is not followed may load.
	anyFormat = ".{php,xml,yaml,yml}"
)

// maxEnvironments bounds the work, since each one loads every file. Real applications have fewer than ten.
const maxEnvironments = 64

var importWord = regexp.MustCompile(`\bimports?\b`)

// environment is what the application loads with one value of APP_ENV.
type environment struct {
	name string
	// blocks holds each extension's settings in the order of loading, with their parameters resolved.
	blocks map[string][]*settings.Node
	doubts []doubt
	files  []string
	// absent is true if the kernel needs a file for this environment, such as config_test.yml, that is not there.
	absent bool
}

// doubt is something that could not be loaded, and which extensions it may concern.
type doubt struct {
	fault *settings.Fault
	// extension is set when it is known to be just that one.
	extension string
	// text is the code or file in question. Without either, every extension is in doubt.
	text string
}

func (d doubt) concerns(extension string) bool {
	if d.extension != "" {
		return d.extension == extension
	}
	// A name is spelt in several ways: doctrine_mongodb, doctrine-mongodb, DoctrineMongodbConfig.
	squeeze := strings.NewReplacer("_", "", "-", "")
	text := squeeze.Replace(strings.ToLower(d.text))
	if text == "" || importWord.MatchString(text) || strings.Contains(text, squeeze.Replace(extension)) {
		return true
	}
	for namespace, name := range xmlExtensions {
		if name == extension && strings.Contains(d.text, namespace+`"`) {
			return true
		}
	}
	return false
}

// fault returns the first doubt about an extension.
func (a *App) fault(extension string) *settings.Fault {
	for _, env := range a.environments {
		for _, doubt := range env.doubts {
			if doubt.concerns(extension) {
				return doubt.fault
			}
		}
	}
	return nil
}

// load reads the three usual environments, and any other that the settings name.
func (a *App) load() {
	a.bundleClasses, a.bundlesFault = a.readBundles()
	shared := &library{
		sources:  a.project.Sources,
		files:    map[string]*file{},
		names:    []string{"dev", "prod", "test"},
		isGlance: a.isGlance,
	}
	usual := len(shared.names)
	for place := 0; place < len(shared.names) && place < maxEnvironments; place++ {
		a.environments = append(a.environments, loadEnvironment(a, shared, shared.names[place]))
		if place == usual-1 {
			a.findEnvironments(shared)
		}
	}
	isAbsent := func(env *environment) bool { return env.absent }
	if present := slices.DeleteFunc(slices.Clone(a.environments), isAbsent); len(present) > 0 {
		a.environments = present
	}
}

// findEnvironments adds those that have files of their own. A file that is loaded already, such as an imported
// services_mail.yaml, only looks like one of those.
func (a *App) findEnvironments(shared *library) {
	for _, path := range glob(a.ConfigDir, "{services,config}_*"+anyFormat) {
		_, name, _ := strings.Cut(filepath.Base(path), "_")
		if shared.files[path] == nil {
			shared.addEnvironment(strings.TrimSuffix(name, filepath.Ext(name)))
		}
	}
	for _, dir := range glob(a.ConfigDir, "packages/*") {
		paths := filesBelow(dir)
		isLoaded := slices.ContainsFunc(paths, func(path string) bool { return shared.files[path] != nil })
		if len(paths) > 0 && !isLoaded {
			shared.addEnvironment(filepath.Base(dir))
		}
	}
}

func hasOldLayout(dir string) bool {
	return !isDir(filepath.Join(dir, "packages")) && len(glob(dir, "config{,_*}"+anyFormat)) > 0
}

// loadLayout loads what Symfony's own kernels do, once.
func (l *loader) loadLayout() {
	if l.layoutLoaded {
		return
	}
	l.layoutLoaded = true
	dir := l.app.ConfigDir
	packages := filepath.Join(dir, "packages")
	patterns := []string{"packages/*", "packages/" + l.name + "/**/*", "services", "services_" + l.name}
	formats := anyFormat
	if l.hasStockKernel {
		patterns[1] = "packages/" + l.name + "/*"
		formats = stockFormats
	} else if hasOldLayout(dir) {
		patterns = []string{"config"}
		if len(glob(dir, "config_{dev,prod,test}"+anyFormat)) > 0 {
			patterns = []string{"config_" + l.name}
			l.absent = len(glob(dir, patterns[0]+anyFormat)) == 0
		}
	}
	l.checkListable(packages)
	l.checkListable(filepath.Join(packages, l.name))
	for _, pattern := range patterns {
		for _, path := range l.shared.glob(dir, pattern+formats) {
			l.loadFile(path)
		}
	}
}
