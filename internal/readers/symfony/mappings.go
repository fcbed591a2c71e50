package symfony

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/discover"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/readers/settings"
	"github.com/annolint/annolint/php"
)

// Mapping is one directory whose classes a Doctrine manager reads.
type Mapping struct {
	Name string
	// Dir is absolute, or "" if it is not known.
	Dir string
	// Type is "" when Symfony guesses it from the classes, or when it is not understood. For a bundle without
	// a type that has mapping files, it is their format.
	Type string
	// Prefix is the namespace that the mapping applies to, or "" if it is not known.
	Prefix   string
	IsBundle bool
	// IsAutomatic is true for a bundle that auto_mapping adds, which has no entry under "mappings".
	IsAutomatic bool
	// Node is the type's value, else the mapping's entry, else the value of auto_mapping.
	Node *settings.Node
	// Fault is set when the type or the directory is not understood.
	Fault *settings.Fault

	guesser guesser
	// scanned is the directory that the guess looks at. For a bundle it need not be Dir.
	scanned  string
	listings *listings
	// carvedOut holds the longer prefixes that come first in its manager's chain of drivers.
	carvedOut []string
}

// listings holds the sorted paths in each directory. Many mappings have the same parent.
type listings = memo.Map[string, []string]

// Maps reports whether the manager's chain of drivers gives a class to this mapping.
func (m Mapping) Maps(class string) bool {
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(class, prefix) }
	return hasPrefix(m.Prefix) && !slices.ContainsFunc(m.carvedOut, hasPrefix)
}

// Unknown stands for the mappings in settings that are not understood. Any of them may lack a type.
func Unknown(extension string, v Versions, fault *settings.Fault) Mapping {
	return Mapping{Fault: fault, guesser: rulesFor(extension, v).plain}
}

var mappingTypes = []string{"annotation", "attribute", "xml", "yml", "php", "staticphp"}

// Mappings returns the mappings of "doctrine" or "doctrine_mongodb", of all managers and environments, each once.
// With a fault there may be more than those returned.
func (a *App) Mappings(extension string, v Versions) (mappings []Mapping, fault *settings.Fault) {
	fault = a.fault(extension)
	r := mappingResolver{app: a, rules: rulesFor(extension, v)}
	byName := map[string][]Mapping{}
	shared := &listings{}
	for _, env := range a.environments {
		var merged merger
		for _, block := range env.blocks[extension] {
			merged.addBlock(extension, block)
		}
		for _, mapping := range r.all(&merged) {
			if !slices.ContainsFunc(byName[mapping.Name], mapping.equal) {
				mapping.listings = shared
				byName[mapping.Name] = append(byName[mapping.Name], mapping)
				mappings = append(mappings, mapping)
			}
		}
		fault = cmp.Or(fault, merged.fault)
	}
	return mappings, fault
}

func (m Mapping) equal(other Mapping) bool {
	return m.Name == other.Name && m.Dir == other.Dir && m.Type == other.Type && m.Prefix == other.Prefix &&
		samePlace(m.Node, other.Node) && (m.Fault == nil) == (other.Fault == nil) &&
		slices.Equal(m.carvedOut, other.carvedOut)
}

// mappingResolver turns merged settings into directories, as Symfony's AbstractDoctrineExtension does.
type mappingResolver struct {
	app   *App
	rules bridgeRules
}

func (r *mappingResolver) all(merged *merger) (mappings []Mapping) {
	for _, one := range merged.managers {
		var chain []Mapping
		for _, entry := range one.mappings {
			if mapping, ok := r.configured(entry.Key, entry.Value); ok {
				chain = append(chain, mapping)
			}
		}
		if merged.mapsAutomatically(one) {
			chain = append(chain, r.automatic(merged, one)...)
		}
		carveOut(chain)
		mappings = append(mappings, chain...)
	}
	return mappings
}

// carveOut notes, for each mapping of a chain, the earlier ones that take a part of it,
// as App\Entity\New does of App\Entity.
func carveOut(chain []Mapping) {
	firsts := map[string]int{}
	for place, mapping := range slices.Backward(chain) {
		firsts[mapping.Prefix] = place
	}
	prefixes := slices.Sorted(maps.Keys(firsts))
	for place := range chain {
		m := &chain[place]
		for _, longer := range discover.WithPrefix(prefixes, m.Prefix)[1:] {
			if firsts[longer] < place {
				m.carvedOut = append(m.carvedOut, longer)
			}
		}
	}
}

func (r *mappingResolver) automatic(merged *merger, one *manager) (mappings []Mapping) {
	classes, fault := r.app.Bundles()
	merged.fault = cmp.Or(merged.fault, fault)
	for _, class := range classes {
		name := php.ShortName(class)
		if merged.names(name) {
			continue
		}
		added := Mapping{Name: name, Node: one.autoMapping, IsAutomatic: true}
		if mapping, ok := r.inBundle(added, r.app.bundleOf(class), ""); ok {
			mappings = append(mappings, mapping)
		}
	}
	return mappings
}

// configured reads one entry of "mappings". ok is false for one that maps nothing.
func (r *mappingResolver) configured(name string, entry *settings.Node) (m Mapping, ok bool) {
	if textOf(entry) == "false" || textOf(entry.Get("mapping")) == "false" {
		return Mapping{}, false
	}
	m = Mapping{Name: name, Node: entry, Prefix: textOf(entry.Get("prefix"))}
	m.readType(entry)
	dir, isBundle := entry.Get("dir"), entry.Get("is_bundle")
	for _, value := range []*settings.Node{entry, dir} {
		if value.Is(settings.Unknown) || value.Is(settings.List) && !isEmpty(value) {
			m.Fault = value.Fault("the directory of the mapping %s is not known", name)
			return m, true
		}
	}
	// Symfony takes a relative directory from the working directory, which is the project's for bin/console.
	path := filepath.Clean(textOf(dir))
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.app.Dir, path)
	}
	inBundle, known := settings.Truth(isBundle)
	if isBundle == nil || !known {
		inBundle = textOf(dir) == "" || !filepath.IsAbs(dir.Text) && !isDir(path)
	}
	switch {
	case inBundle:
		found, ok := r.app.bundleNamed(name)
		if ok {
			return r.inBundle(m, found, textOf(dir))
		}
		m.Fault = entry.Fault("the mapping %s is for a bundle that is not registered", name)
	case textOf(dir) == "":
		m.Fault = entry.Fault("the mapping %s has no dir", name)
	default:
		m.Dir = path
		r.prepareGuess(&m)
	}
	return m, true
}

func (m *Mapping) readType(entry *settings.Node) {
	given := entry.Get("type")
	if entry.Kind == settings.Scalar && entry.Text != "true" {
		given = entry
	}
	if truth, known := settings.Truth(given); known && !truth {
		return
	}
	m.Node = given
	if slices.Contains(mappingTypes, given.Text) {
		m.Type = given.Text
		return
	}
	m.Fault = given.Fault("the type of the mapping %s is not known", m.Name)
}

// prepareGuess completes a mapping that is no bundle's.
func (r *mappingResolver) prepareGuess(m *Mapping) {
	switch {
	case m.Type != "" || m.Fault != nil:
	case r.rules.needsType:
		m.Fault = m.Node.Fault("the mapping %s has no type, which this version of Symfony needs", m.Name)
	default:
		m.guesser = r.rules.plain
		m.scanned = m.Dir
	}
}

// inBundle completes a bundle's mapping. ok is false if the bundle has no source, or nothing to map.
func (r *mappingResolver) inBundle(m Mapping, found bundle, dir string) (completed Mapping, ok bool) {
	if found.classDir == "" {
		return m, false
	}
	root := found.classDir
	if r.rules.usesBundlePath {
		root = found.root
	}
	m.IsBundle = true
	m.Prefix = cmp.Or(m.Prefix, php.NamespaceOf(found.class)+`\`+r.rules.object)
	if m.Type == "" && m.Fault == nil {
		detected := r.detect(&m, root) || r.rules.retriesInClassDir && r.detect(&m, found.classDir)
		if !detected {
			return m, false
		}
	}
	switch {
	case dir != "":
		m.Dir = filepath.Join(root, dir)
	case m.Type == "xml" || m.Type == "yml" || m.Type == "php":
		m.Dir = r.filesDir(root)
	case r.rules.retriesInClassDir:
		m.Dir = filepath.Join(found.classDir, r.rules.object)
	default:
		m.Dir = filepath.Join(root, r.rules.object)
	}
	return m, true
}

// filesDir returns where a bundle keeps its mapping files.
func (r *mappingResolver) filesDir(root string) string {
	if dir := filepath.Join(root, "config", "doctrine"); r.rules.knowsConfigDir && isDir(dir) {
		return dir
	}
	return filepath.Join(root, "Resources", "config", "doctrine")
}

// detect looks for a bundle's mapping files or classes, and reports whether it has either.
func (r *mappingResolver) detect(m *Mapping, root string) bool {
	for _, format := range []string{"xml", "yml", "php"} {
		if len(glob(r.filesDir(root), "*."+r.rules.fileSuffix+"."+format)) > 0 {
			m.Type = format
			return true
		}
	}
	classes := filepath.Join(root, r.rules.object)
	if !exists(classes) {
		return false
	}
	m.guesser = r.rules.bundle
	m.scanned = classes
	if r.rules.scansWholeBundle {
		m.scanned = root
	}
	return true
}
