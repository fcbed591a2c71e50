package profiles

import (
	"cmp"
	"embed"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/memo"
)

// The profiles are written in builtin/*.toml. Decoding TOML took a quarter of a hook's time, so the program holds
// them decoded and checked. "go test ./internal/profiles -update" writes these files and the index,
// and a test fails when they are stale.
//
//go:embed compiled/*.json
var compiledFiles embed.FS

// compiled is what one of those files holds.
type compiled struct {
	Profile
	Versioned []versioned
}

// The index says which profiles a run needs.
//
//go:embed index.json
var indexFile []byte

// summary is what the index holds of one profile.
type summary struct {
	Name         string   `json:"name"`
	OptIn        bool     `json:"optIn,omitempty"`
	Namespaces   []string `json:"namespaces,omitempty"`
	Imports      []string `json:"imports,omitempty"`
	IgnoredNames []string `json:"ignoredNames,omitempty"`
	// Tags holds the names of the plain tags, in lower case.
	Tags []string `json:"tags,omitempty"`
	// Implicit holds the namespace and the packages of a framework whose reader knows no imports.
	Implicit []string `json:"implicit,omitempty"`
	// Packages holds the library's and those of its readers, and Conditions the others whose versions matter.
	Packages   []string `json:"packages,omitempty"`
	Conditions []string `json:"conditions,omitempty"`
	// Telling holds the classes whose use in a project shows a reader.
	Telling []string `json:"telling,omitempty"`
	// Mappings is the Symfony extension that sets the library's drivers up.
	Mappings    string `json:"mappings,omitempty"`
	HiddenByAny bool   `json:"hiddenByAny,omitempty"`
}

func summarize(profile *Profile) summary {
	s := summary{
		Name:         profile.Name,
		OptIn:        profile.OptIn,
		Imports:      slices.Sorted(maps.Keys(profile.Imports)),
		IgnoredNames: profile.IgnoredNames,
		HiddenByAny:  profile.HiddenByAny,
	}
	for _, tag := range profile.Tags {
		s.Tags = append(s.Tags, strings.ToLower(tag.Name))
	}
	slices.Sort(s.Tags)
	s.Tags = slices.Compact(s.Tags)
	packages := slices.Sorted(maps.Keys(profile.Packages))
	for _, pkg := range packages {
		s.Namespaces = append(s.Namespaces, profile.Packages[pkg]...)
	}
	if profile.Implicit != nil {
		s.Implicit = append(slices.Clip(packages), profile.Implicit.Code)
	}
	conditions := profile.conditions()
	for _, reader := range profile.Readers {
		packages = append(packages, reader.Package)
		conditions = append(conditions, reader.When)
		s.Telling = slices.Concat(s.Telling, reader.Used, reader.Unused)
		s.Mappings = cmp.Or(s.Mappings, reader.Mappings)
	}
	for _, when := range conditions {
		s.Conditions = slices.AppendSeq(s.Conditions, maps.Keys(when))
	}
	s.Packages = distinct(packages)
	s.Conditions = distinct(s.Conditions)
	s.Telling = distinct(s.Telling)
	return s
}

// distinct returns the names sorted, each once, and without the empty one.
func distinct(names []string) []string {
	sorted := slices.Compact(slices.Sorted(slices.Values(names)))
	return slices.DeleteFunc(sorted, func(name string) bool { return name == "" })
}

var summaries = sync.OnceValue(func() (all []summary) {
	if err := json.Unmarshal(indexFile, &all); err != nil {
		panic(err) // a test decodes it
	}
	return all
})

// builtinByNamespace maps each namespace to the name of the profile that applies to it by default.
var builtinByNamespace = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	for _, s := range summaries() {
		if s.OptIn {
			continue
		}
		for _, namespace := range s.Namespaces {
			names[namespace] = s.Name
		}
	}
	return names
})

var decoded memo.Map[string, *Profile]

// Builtin returns the built-in profile of that name, or nil.
func Builtin(name string) *Profile {
	return decoded.Get(name, func() *Profile {
		text, err := compiledFiles.ReadFile("compiled/" + name + ".json")
		if err != nil {
			return nil
		}
		var read compiled
		if err := json.Unmarshal(text, &read); err != nil {
			panic(err) // a test decodes them all
		}
		read.versioned = read.Versioned
		return &read.Profile
	})
}

// OptIn returns the built-in profile of that name which applies only on request, or nil.
func OptIn(name string) *Profile {
	if profile := Builtin(name); profile != nil && profile.OptIn {
		return profile
	}
	return nil
}

// AllBuiltin returns every built-in profile, the opt-in ones too.
func AllBuiltin() (all []*Profile) {
	for _, s := range summaries() {
		all = append(all, Builtin(s.Name))
	}
	return all
}
