package readers

import (
	"path/filepath"
	"slices"

	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/php"
)

// stateSet is some states of one reader. Among thousands of mappings, it finds those of a file without a search.
type stateSet struct {
	all []state
	// These hold places in all. The directory "" is for the states that apply everywhere.
	byDir   map[string][]int
	byValue map[valuePlace][]int
}

type valuePlace struct {
	path string
	span php.Span
}

func newStateSet(states []state) *stateSet {
	set := &stateSet{all: states, byDir: map[string][]int{}, byValue: map[valuePlace][]int{}}
	for place, s := range states {
		if len(s.dirs) == 0 {
			set.byDir[""] = append(set.byDir[""], place)
		}
		for _, dir := range s.dirs {
			set.byDir[dir] = append(set.byDir[dir], place)
		}
		if s.node != nil {
			value := valuePlace{s.node.Path, s.node.Span}
			set.byValue[value] = append(set.byValue[value], place)
		}
	}
	return set
}

// placesCovering returns, in order, those of the states that apply to a file.
func (set *stateSet) placesCovering(path string) []int {
	places := slices.Clone(set.byDir[""])
	for previous := ""; path != previous; previous, path = path, filepath.Dir(path) {
		places = append(places, set.byDir[path]...)
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func (set *stateSet) covering(path string) (states []state) {
	for _, place := range set.placesCovering(path) {
		states = append(states, set.all[place])
	}
	return states
}

// stateSetsOf returns how a reader is set up in the applications around a file, also for other directories.
func (m *Model) stateSetsOf(e entry, view *project.Project, path string) []*stateSet {
	switch {
	case e.Mappings != "":
		return []*stateSet{m.mappingsOf(e.Mappings, view).states}
	case e.Switch != nil:
		return m.switchSets(e.Switch, path)
	}
	return nil
}
