package symfony

import (
	"path/filepath"
	"strings"

	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/settings"
)

// RouteImport is an import of routes from classes, with the type "annotation" or "attribute".
type RouteImport struct {
	Type *settings.Node
	// Dir is the file or directory that holds the classes, or "" if it is not known.
	Dir string
}

const routeFiles = "{rout*,routes/**/*,routing/**/*}" + anyFormat

// RouteImports returns those of the applications, of their kernels, and of the project's own bundles.
func RouteImports(p *project.Project, apps []*App) []RouteImport {
	search := routeSearch{
		bundles: &App{project: p, Dir: p.Composer.Root},
		seen:    map[string]bool{},
		isFound: map[importPlace]bool{},
	}
	for _, app := range apps {
		search.app = app
		search.visitAll(glob(app.ConfigDir, routeFiles))
		if app.Kernel != nil {
			search.visitKernel()
		}
	}
	search.app = search.bundles
	roots := []string{p.Composer.Root}
	for _, base := range []string{bundleClass, abstractBundleClass} {
		for _, class := range concreteHeirs(p, base) {
			dir := filepath.Dir(class.File.Path)
			roots = append(roots, dir, filepath.Dir(dir))
		}
	}
	for _, root := range roots {
		search.visitAll(glob(root, "{config,Resources/config}/"+routeFiles))
	}
	return search.found
}

type routeSearch struct {
	// app is the one whose routes are searched, and bundles stands in for it in a bundle's own files.
	app, bundles *App
	seen         map[string]bool
	found        []RouteImport
	isFound      map[importPlace]bool
}

type importPlace struct {
	kind nodePlace
	dir  string
}

func (s *routeSearch) visitAll(paths []string) {
	for _, path := range paths {
		if s.seen[path] || isDir(path) || !s.app.project.IsProjectFile(path) {
			continue
		}
		s.seen[path] = true
		if settings.Format(path) == "php" {
			s.visitScript(path)
		} else if tree, fault := settings.LoadIn(s.app.project.Sources, path); fault == nil {
			s.visitTree(tree)
		}
	}
}

// visitTree takes any map with a "resource" for an import, at whichever depth "when" has put it.
func (s *routeSearch) visitTree(node *settings.Node) {
	if resource := node.Get("resource"); resource != nil {
		if resource.Is(settings.Map) {
			resource = resource.Get("path")
		}
		s.visitImport(resource, node.Get("type"))
		return
	}
	for _, entry := range node.Entries {
		s.visitTree(entry.Value)
	}
}

func (s *routeSearch) visitImport(resource, kind *settings.Node) {
	dir, pattern := s.locate(resource)
	if !kind.Is(settings.Scalar) || kind.Text != "annotation" && kind.Text != "attribute" {
		if dir != "" && settings.Format(pattern) != "" {
			s.visitAll(glob(dir, pattern))
		}
		return
	}
	found := RouteImport{Type: kind}
	if dir != "" {
		// Of a glob, the directory before its first wildcard counts.
		if wildcard := strings.IndexAny(pattern, globCharacters); wildcard >= 0 {
			pattern = filepath.Dir(pattern[:wildcard] + "x")
		}
		found.Dir = filepath.Join(dir, pattern)
	}
	if place := (importPlace{placeOf(kind), found.Dir}); !s.isFound[place] {
		s.isFound[place] = true
		s.found = append(s.found, found)
	}
}

func (s *routeSearch) locate(resource *settings.Node) (dir, pattern string) {
	if !resource.Is(settings.Scalar) {
		return "", ""
	}
	if class := s.app.project.Symbols().Decl(strings.TrimPrefix(resource.Text, `\`)); class != nil {
		return filepath.Split(class.File.Path)
	}
	name := strings.ReplaceAll(resource.Text, "%kernel.project_dir%", s.app.Dir)
	if strings.Contains(strings.TrimPrefix(name, s.app.Dir), "%") {
		return "", ""
	}
	return (&loader{app: s.app}).locate(name, filepath.Dir(resource.Path))
}

func (s *routeSearch) visitScript(path string) {
	text, _ := settings.ReadIn(s.app.project.Sources, path)
	script, fault := settings.ParseScript(path, text)
	if fault != nil {
		return
	}
	if closure := script.Run(s, nil).Closure(); closure != nil {
		closure.Run(s, nil)
	}
}

func (s *routeSearch) visitKernel() {
	for _, class := range s.app.project.Symbols().Lineage(s.app.Kernel) {
		method := class.Method("configureRoutes")
		script, fault := settings.NewScript(class.File)
		if method != nil && fault == nil && s.app.project.IsProjectFile(class.File.Path) {
			script.Method(method).Run(s, nil)
		}
	}
}

// Call implements settings.Host. The type is the second argument of a configurator's import, and the third of a builder's.
func (s *routeSearch) Call(call settings.Call) *settings.Node {
	switch strings.ToLower(call.Name) {
	case "getprojectdir":
		return call.At.As(settings.Scalar, s.app.Dir)
	case "import":
		kind := call.Arg(1)
		if call.Arg(2).Is(settings.Scalar) && strings.HasPrefix(textOf(kind), "/") {
			kind = call.Arg(2)
		}
		s.visitImport(call.Arg(0), kind)
	}
	return nil
}

// Escape implements settings.Host.
func (s *routeSearch) Escape(_, _ *settings.Node) {}
