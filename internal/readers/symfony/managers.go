package symfony

import (
	"cmp"
	"slices"

	"github.com/annolint/annolint/internal/readers/settings"
)

// manager is an entity or document manager, with all of an environment's blocks merged.
type manager struct {
	name        string
	autoMapping *settings.Node
	mappings    []settings.Entry
	// places holds those of the mappings, by name.
	places map[string]int
}

// merger merges blocks as Doctrine's bundles do. It keeps the first thing that it does not understand.
type merger struct {
	managers []*manager
	fault    *settings.Fault
}

func (m *merger) addBlock(extension string, block *settings.Node) {
	if !m.isMap(block) {
		return
	}
	if extension == "doctrine_mongodb" {
		m.addManagers(m.named(block, "document_manager"))
		return
	}
	for _, orm := range block.Get("orm").Items() {
		if !m.isMap(orm) {
			continue
		}
		if orm.Get("entity_managers") != nil || orm.Get("entity_manager") != nil {
			m.addManagers(m.named(orm, "entity_manager"))
			continue
		}
		// The keys of the only manager may stand directly under "orm".
		m.addManager(cmp.Or(textOf(orm.Get("default_entity_manager")), "default"), orm)
	}
}

func (m *merger) isMap(node *settings.Node) bool {
	if node.Kind != settings.Map && !isEmpty(node) {
		m.notUnderstood(node)
	}
	return node.Kind == settings.Map
}

func (m *merger) notUnderstood(node *settings.Node) {
	if m.fault == nil {
		m.fault = node.Fault("this value may hold Doctrine's mappings, and is not understood")
	}
}

// named returns the children under a plural key, or those that name themselves, as in <mapping name="App"/>.
func (m *merger) named(parent *settings.Node, singular string) (children []settings.Entry) {
	items := parent.Get(singular).Items()
	if plural := parent.Get(singular + "s"); plural.Is(settings.Map) {
		children = slices.Clone(plural.Entries)
	} else {
		items = append(items, plural.Items()...)
	}
	for _, item := range items {
		name := cmp.Or(item.Get("name"), item.Get("id"))
		if name.Is(settings.Scalar) {
			children = append(children, settings.Entry{Key: name.Text, Value: item})
		} else if !isEmpty(item) {
			m.notUnderstood(item)
		}
	}
	return children
}

func (m *merger) addManagers(entries []settings.Entry) {
	for _, entry := range entries {
		if m.isMap(entry.Value) {
			m.addManager(entry.Key, entry.Value)
		}
	}
}

func (m *merger) addManager(name string, node *settings.Node) {
	place := slices.IndexFunc(m.managers, func(other *manager) bool { return other.name == name })
	if place < 0 {
		place = len(m.managers)
		m.managers = append(m.managers, &manager{name: name, places: map[string]int{}})
	}
	merged := m.managers[place]
	merged.autoMapping = cmp.Or(node.Get("auto_mapping"), merged.autoMapping)
	for _, entry := range m.named(node, "mapping") {
		// A later mapping replaces an earlier one whole.
		if earlier, isKnown := merged.places[entry.Key]; isKnown {
			merged.mappings[earlier] = entry
		} else {
			merged.places[entry.Key] = len(merged.mappings)
			merged.mappings = append(merged.mappings, entry)
		}
	}
}

// names reports whether any manager has a mapping of that name.
func (m *merger) names(mapping string) bool {
	return slices.ContainsFunc(m.managers, func(one *manager) bool {
		_, isKnown := one.places[mapping]
		return isKnown
	})
}

// mapsAutomatically reads auto_mapping. Symfony takes "~" for true.
func (m *merger) mapsAutomatically(one *manager) bool {
	truth, known := settings.Truth(one.autoMapping)
	if !known {
		m.notUnderstood(one.autoMapping)
	}
	return truth || one.autoMapping.Is(settings.Null)
}
