package services

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/internal/sources"
)

// settingsFile is what one YAML or XML file says about services.
type settingsFile struct {
	sections []section
	imports  []string
}

// load passes over a file about other things, even if that cannot be parsed.
func load(files *sources.Files, path string) (file settingsFile) {
	format := settings.Format(path)
	if format != "yaml" && format != "xml" {
		return file
	}
	text, fault := settings.ReadIn(files, path)
	isRelevant := func(word string) bool { return strings.Contains(text, word) }
	if fault == nil && !slices.ContainsFunc([]string{"services", "imports", "parameters"}, isRelevant) {
		return file
	}
	var root *settings.Node
	if fault == nil {
		root, fault = settings.Parse(path, text)
	}
	if fault != nil {
		return settingsFile{sections: []section{{fault: fault}}}
	}
	for _, part := range environmentsOf(root) {
		s := yamlSection(part)
		if format == "xml" {
			s = xmlSection(part)
		}
		s.root = files.Composer.Root
		file.sections = append(file.sections, s)
		file.imports = append(file.imports, importsOf(part, s.root)...)
	}
	return file
}

// environmentsOf returns the file's own level, and each part that holds for one environment.
func environmentsOf(root *settings.Node) []*settings.Node {
	parts := append([]*settings.Node{root}, root.Get("when").Items()...)
	for _, entry := range root.Entries {
		if strings.HasPrefix(entry.Key, "when@") {
			parts = append(parts, entry.Value)
		}
	}
	return parts
}

func importsOf(part *settings.Node, root string) (paths []string) {
	imports := part.Get("imports")
	for _, item := range cmp.Or(imports.Get("import"), imports).Items() {
		resource := cmp.Or(item.Get("resource"), item)
		if dir, pattern, isKnown := locate(resource, root); isKnown {
			paths = slices.Concat(paths, matches(dir, pattern), matches(dir, pattern+"/**"))
		}
	}
	return paths
}

// locate returns a pattern of paths, and the directory that it starts from. isKnown is false if it has a parameter.
func locate(node *settings.Node, root string) (dir, pattern string, isKnown bool) {
	dir = filepath.Dir(node.Path)
	pattern, isFromRoot := strings.CutPrefix(node.Text, "%kernel.project_dir%/")
	if isFromRoot {
		dir = root
	}
	return dir, pattern, node.Kind == settings.Scalar && !strings.Contains(pattern, "%")
}

func yamlSection(part *settings.Node) section {
	s := section{parameters: map[string]string{}}
	if parameters := part.Get("parameters"); parameters != nil {
		for _, parameter := range parameters.Entries {
			s.parameters[parameter.Key] = parameter.Value.Text
		}
	}
	services := part.Get("services")
	if services == nil {
		return s
	}
	s.instanceOf = services.Get("_instanceof")
	defaults := services.Get("_defaults")
	for _, service := range services.Entries {
		node := service.Value
		isAlias := node.Is(settings.Scalar) || node.Get("alias") != nil
		if isAlias || service.Key == "_defaults" || service.Key == "_instanceof" {
			continue
		}
		e := newEntry(service.Key, node, defaults, "tags")
		if node.Get("resource") != nil {
			e.id = cmp.Or(textOf(node.Get("namespace")), e.id)
		}
		e.remedy = `write "autoconfigure: true" in that definition, or under "_defaults" of its file`
		s.entries = append(s.entries, e)
	}
	return s
}

func xmlSection(part *settings.Node) section {
	s := section{parameters: map[string]string{}}
	for _, parameter := range part.Get("parameters", "parameter").Items() {
		s.parameters[textOf(parameter.Get("key"))] = textOf(parameter.Get("value"))
	}
	services := part.Get("services")
	nodes := slices.Concat(services.Get("prototype").Items(), services.Get("service").Items())
	slices.SortFunc(nodes, func(a, b *settings.Node) int { return a.Span.Start - b.Span.Start })
	for _, node := range nodes {
		if node.Get("alias") != nil {
			continue
		}
		e := newEntry(textOf(cmp.Or(node.Get("id"), node.Get("namespace"))), node, services.Get("defaults"), "tag")
		e.remedy = `write autoconfigure="true" in that definition, or in the <defaults> of its file`
		s.entries = append(s.entries, e)
	}
	return s
}

func newEntry(id string, node, defaults *settings.Node, tagsKey string) entry {
	e := entry{id: id, node: node, autoconfigure: cmp.Or(node.Get("autoconfigure"), defaults.Get("autoconfigure"))}
	for _, tag := range slices.Concat(node.Get(tagsKey).Items(), defaults.Get(tagsKey).Items()) {
		isIgnoring := textOf(cmp.Or(tag.Get("name"), tag)) == ignoringTag || tag.Get(ignoringTag) != nil
		e.ignoresAttributes = e.ignoresAttributes || isIgnoring
	}
	return e
}

// textOf takes a node that may be nil.
func textOf(node *settings.Node) string {
	if node == nil {
		return ""
	}
	return node.Text
}
