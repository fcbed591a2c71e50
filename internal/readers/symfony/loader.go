package symfony

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/sources"
)

// maxLoads bounds the files and functions that one environment follows, since imports can multiply.
// The largest applications load a few thousand.
const maxLoads = 20_000

// library is what the environments of an application share while they load.
type library struct {
	sources *sources.Files
	files   map[string]*file
	// names holds the environments that are known so far.
	names    []string
	isGlance bool
	// Each environment asks for much the same paths.
	realPaths memo.Map[string, string]
	globs     memo.Map[[2]string, []string]
}

func (s *library) realPath(path string) string {
	return s.realPaths.Get(path, func() string { return realPath(path) })
}

func (s *library) glob(dir, pattern string) []string {
	return s.globs.Get([2]string{dir, pattern}, func() []string { return glob(dir, pattern) })
}

// file is a parsed settings file. It has a tree, a script or a fault.
type file struct {
	text   string
	tree   *settings.Node
	script *settings.Script
	fault  *settings.Fault
}

func (s *library) addEnvironment(name string) {
	if name != "" && !slices.Contains(s.names, name) {
		s.names = append(s.names, name)
	}
}

func (s *library) open(path string) *file {
	if known := s.files[path]; known != nil {
		return known
	}
	opened := &file{}
	s.files[path] = opened
	opened.text, opened.fault = settings.ReadIn(s.sources, path)
	if s.isGlance && settings.Format(path) == "yaml" {
		opened.text = withoutOtherSections(opened.text)
	}
	switch {
	case opened.fault != nil:
	case settings.Format(path) == "php":
		opened.script, opened.fault = settings.ParseScript(path, opened.text)
	case strings.TrimSpace(opened.text) != "":
		opened.tree, opened.fault = settings.Parse(path, opened.text)
	}
	return opened
}

// loader builds one environment.
type loader struct {
	*environment
	app        *App
	shared     *library
	parameters map[string]*settings.Node
	// open holds the files that are being loaded.
	open  []string
	loads int
	// unsure is the place of a call that may or may not happen, while what it names is loaded.
	unsure       *settings.Node
	layoutLoaded bool
	// hasStockKernel is true when MicroKernelTrait alone decides which files load.
	hasStockKernel bool
}

func loadEnvironment(app *App, shared *library, name string) *environment {
	env := &environment{name: name, blocks: map[string][]*settings.Node{}}
	l := &loader{environment: env, app: app, shared: shared, parameters: kernelParameters(app, name)}
	l.loadKernel()
	for _, blocks := range env.blocks {
		for place, block := range blocks {
			blocks[place] = l.resolve(block)
		}
	}
	return env
}

func (l *loader) doubtAll(fault *settings.Fault) { l.doubts = append(l.doubts, doubt{fault: fault}) }

// doubtFile records a fault for the extensions that its file mentions.
func (l *loader) doubtFile(fault *settings.Fault) {
	l.doubts = append(l.doubts, doubt{fault: fault, text: l.shared.open(fault.Path).text})
}

func (l *loader) checkListable(dir string) {
	_, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrPermission) {
		l.doubtAll(&settings.Fault{Path: dir, Message: "the directory cannot be read"})
	}
}

// mayLoad counts one more file or function against the limit.
func (l *loader) mayLoad(path string) bool {
	l.loads++
	if l.loads == maxLoads {
		l.doubtAll(&settings.Fault{Path: path, Message: "the settings import too many files"})
	}
	return l.loads < maxLoads
}

func (l *loader) loadFile(path string) {
	// A file that imports itself, as through a glob, adds nothing new.
	resolved := l.shared.realPath(path)
	if slices.Contains(l.open, resolved) || isDir(path) || !l.mayLoad(path) {
		return
	}
	l.open = append(l.open, resolved)
	l.files = append(l.files, path)
	opened := l.shared.open(path)
	switch {
	case opened.fault != nil:
		l.doubtFile(opened.fault)
	case opened.script != nil:
		l.loadScript(opened.script, path)
	case settings.Format(path) == "xml":
		l.loadXML(opened.tree)
	default:
		l.loadTree(opened.tree)
	}
	l.open = l.open[:len(l.open)-1]
}

// loadTree reads a YAML file, or the array that a PHP file returns, in Symfony's order.
func (l *loader) loadTree(tree *settings.Node) {
	if tree == nil || isEmpty(tree) {
		return
	}
	if tree.Kind != settings.Map {
		l.doubtFile(tree.Fault("the settings are not a map with known keys"))
		return
	}
	l.loadImports(tree.Get("imports"))
	l.setParameters(tree.Get("parameters"))
	for _, entry := range tree.Entries {
		name, isConditional := strings.CutPrefix(entry.Key, "when@")
		switch {
		case isConditional:
			l.shared.addEnvironment(name)
		case name != "imports" && name != "parameters" && name != "services":
			l.addBlock(name, entry.Value)
		}
	}
	l.loadTree(tree.Get("when@" + l.name))
}

func isEmpty(node *settings.Node) bool {
	return node.Kind == settings.Null || node.Kind == settings.List && len(node.Entries) == 0
}

func (l *loader) addBlock(extension string, block *settings.Node) {
	if l.unsure != nil {
		fault := l.unsure.Fault("it is not known whether these settings of %s apply", extension)
		l.doubts = append(l.doubts, doubt{fault: fault, extension: extension})
		return
	}
	l.blocks[extension] = append(l.blocks[extension], block)
}

func (l *loader) loadImports(imports *settings.Node) {
	for _, item := range imports.Items() {
		switch item.Kind {
		case settings.Null:
		case settings.Map:
			ignoresErrors, _ := settings.Truth(item.Get("ignore_errors"))
			if resource := item.Get("resource"); resource != nil {
				l.loadImport(resource, filepath.Dir(item.Path), ignoresErrors)
			}
		default:
			l.loadImport(item, filepath.Dir(item.Path), false)
		}
	}
}

// loadImport loads a file, a directory or a glob. dir is what a relative name starts from.
func (l *loader) loadImport(resource *settings.Node, dir string, optional bool) {
	name := l.resolve(resource)
	if name.Kind != settings.Scalar {
		l.doubtAll(resource.Fault("the name of the imported file is not known"))
		return
	}
	dir, pattern := l.locate(name.Text, dir)
	path := filepath.Join(dir, pattern)
	switch {
	case dir == "":
	case exists(path) && !isDir(path):
		l.loadFile(path)
	case isDir(path):
		l.checkListable(path)
		l.loadFiles(filesBelow(path))
	case strings.ContainsAny(pattern, globCharacters):
		l.loadFiles(glob(dir, pattern))
	case optional || l.unsure != nil:
	case exists(path + ".dist"):
		// Installing the application makes the file from its template.
		l.loadFile(path + ".dist")
	case exists(path + ".in"):
		l.loadFile(path + ".in")
	default:
		l.doubtAll(resource.Fault("the imported file %s does not exist", name.Text))
	}
}

func (l *loader) loadFiles(paths []string) {
	for _, path := range paths {
		if settings.Format(path) != "" {
			l.loadFile(path)
		}
	}
}

// locate splits an import into a directory and a pattern. The directory is "" for a bundle that has no source.
func (l *loader) locate(name, dir string) (base, pattern string) {
	if inBundle, ok := strings.CutPrefix(name, "@"); ok {
		bundleName, rest, _ := strings.Cut(inBundle, "/")
		found, _ := l.app.bundleNamed(bundleName)
		return found.root, rest
	}
	if !filepath.IsAbs(name) {
		return dir, name
	}
	// The application's own directory may have a bracket in its name.
	if rest, ok := strings.CutPrefix(name, l.app.Dir+"/"); ok {
		return l.app.Dir, rest
	}
	volume := filepath.VolumeName(name)
	return volume + string(filepath.Separator), name[len(volume)+1:]
}
