// Package symfony finds a project's Symfony applications, and says what their settings are in each environment.
// It only reads, and never runs PHP.
package symfony

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

const kernelClass = `Symfony\Component\HttpKernel\Kernel`

// App is one application, with its settings read. It does not change, and is safe for concurrent use.
type App struct {
	// Dir is %kernel.project_dir%.
	Dir string
	// ConfigDir is usually Dir/config, or Dir/app/config.
	ConfigDir string
	// Kernel is nil for an application that is known only by its directories.
	Kernel *php.Decl

	project       *project.Project
	environments  []*environment
	bundleClasses []string
	bundlesFault  *settings.Fault
	bundles       memo.Map[string, bundle]
	// isGlance is true when only the GlancedSections are read.
	isGlance bool
}

// Applications returns the project's applications. Looking for kernels skims all of the project's files.
func Applications(p *project.Project) []*App {
	var apps, testApps []*App
	for _, kernel := range concreteHeirs(p, kernelClass) {
		app := appOfKernel(p, kernel)
		switch {
		case !isTestFile(p, kernel.File.Path):
			apps = append(apps, app)
		case len(app.Files()) > 0:
			testApps = append(testApps, app)
		}
	}
	if len(apps) == 0 {
		apps = ApplicationsByLayout(p)
	}
	for _, app := range testApps {
		// A test's kernel in an application's directory is that application under test.
		if !slices.ContainsFunc(apps, func(other *App) bool { return other.Dir == app.Dir }) {
			apps = append(apps, app)
		}
	}
	return apps
}

// ApplicationsByLayout returns the directories with config/packages or app/config, at the root or one level below.
// It reads none of the project's classes.
func ApplicationsByLayout(p *project.Project) []*App { return applicationsByLayout(p, false) }

func applicationsByLayout(p *project.Project, isGlance bool) (apps []*App) {
	root := p.Composer.Root
	dirs := []string{root}
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		dir := filepath.Join(root, entry.Name())
		if !discover.InDependency(p.Composer, dir) && !strings.HasPrefix(entry.Name(), ".") {
			dirs = append(dirs, dir)
		}
	}
	for _, dir := range dirs {
		app := &App{Dir: dir, ConfigDir: filepath.Join(dir, "config"), project: p, isGlance: isGlance}
		if !isDir(filepath.Join(app.ConfigDir, "packages")) {
			app.ConfigDir = filepath.Join(dir, "app", "config")
			if !hasOldLayout(app.ConfigDir) {
				continue
			}
		}
		app.load()
		apps = append(apps, app)
	}
	return apps
}

// Files returns the settings files that any environment loads, sorted.
func (a *App) Files() (paths []string) {
	for _, env := range a.environments {
		paths = append(paths, env.files...)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// Environments returns the names of the environments that the application has settings for.
func (a *App) Environments() (names []string) {
	for _, env := range a.environments {
		names = append(names, env.name)
	}
	return names
}

func appOfKernel(p *project.Project, kernel *php.Decl) *App {
	app := &App{Kernel: kernel, project: p}
	kernelDir := filepath.Dir(kernel.File.Path)
	app.Dir = pathFromMethod(p, kernel, "getProjectDir", nil)
	if app.Dir == "" {
		app.Dir = nearestManifest(kernelDir)
	}
	app.ConfigDir = pathFromMethod(p, kernel, "getConfigDir", map[string]string{"getprojectdir": app.Dir})
	if app.ConfigDir == "" {
		app.ConfigDir = filepath.Join(app.Dir, "config")
		if old := filepath.Join(kernelDir, "config"); hasOldLayout(old) {
			app.ConfigDir = old
		}
	}
	app.load()
	return app
}

// nearestManifest is Symfony's own getProjectDir.
func nearestManifest(start string) string {
	for dir := start; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if exists(filepath.Join(dir, "composer.json")) {
			return dir
		}
	}
	return start
}

// concreteHeirs returns the project's classes that extend one at any remove, and can be created, sorted by file.
func concreteHeirs(p *project.Project, base string) (classes []*php.Decl) {
	seen := map[*php.Decl]bool{}
	for queue := []string{base}; len(queue) > 0; queue = queue[1:] {
		for _, heir := range p.Heirs(queue[0]) {
			if seen[heir] || heir.Name == "" {
				continue
			}
			seen[heir] = true
			queue = append(queue, heir.Name)
			if heir.Modifiers&php.Abstract == 0 {
				classes = append(classes, heir)
			}
		}
	}
	slices.SortStableFunc(classes, func(a, b *php.Decl) int { return strings.Compare(a.File.Path, b.File.Path) })
	return classes
}

func isTestFile(p *project.Project, path string) bool {
	relative, _ := filepath.Rel(p.Composer.Root, filepath.Dir(path))
	dirs := strings.Split(strings.ToLower(relative), string(filepath.Separator))
	return slices.Contains(dirs, "tests") || slices.Contains(dirs, "test")
}
