package schema

import (
	"embed"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/internal/tomlfile"
	"github.com/annolint/annolint/php"
)

//go:embed profiles/*.toml
var profileFiles embed.FS

// A built-in profile is decoded only when its text shows that it may matter, to keep a hook's start-up short.
var (
	builtinTexts = sync.OnceValue(func() (files []tomlfile.File) {
		entries, _ := profileFiles.ReadDir("profiles")
		for _, entry := range entries {
			content, _ := profileFiles.ReadFile("profiles/" + entry.Name())
			files = append(files, tomlfile.File{Path: strings.TrimSuffix(entry.Name(), ".toml"), Text: string(content)})
		}
		return files
	})
	builtinProfiles memo.Map[string, *Profile]
)

// builtinNamed returns nil if there is no such profile.
func builtinNamed(name string) *Profile {
	place := slices.IndexFunc(builtinTexts(), func(file tomlfile.File) bool { return file.Path == name })
	if place < 0 {
		return nil
	}
	return builtinProfiles.Get(name, func() *Profile {
		profile, err := decodeProfile(builtinTexts()[place])
		if err != nil {
			panic(err) // a test decodes them all
		}
		return profile
	})
}

// OptInProfile returns the built-in profile of that name which applies only on request, or nil.
func OptInProfile(name string) *Profile {
	if profile := builtinNamed(name); profile != nil && profile.OptIn {
		return profile
	}
	return nil
}

// BuiltinProfiles returns every built-in profile, the opt-in ones too.
func BuiltinProfiles() (all []*Profile) {
	for _, file := range builtinTexts() {
		all = append(all, builtinNamed(file.Path))
	}
	return all
}

// Profiles are a user's own profiles, which come before the built-in ones.
type Profiles []*Profile

// LoadProfiles reads the profiles that the configuration names.
func LoadProfiles(settings *config.Config) (own Profiles, err error) {
	for _, path := range settings.Profiles {
		if profile := OptInProfile(path); profile != nil {
			own = append(own, profile)
			continue
		}
		text, err := textfile.ReadSettings(settings.Abs(path))
		if err != nil {
			return nil, settings.Errorf(path, "cannot read the profile %v", err)
		}
		profile, err := decodeProfile(tomlfile.File{Path: settings.Abs(path), Text: text})
		if err != nil {
			return nil, err
		}
		own = append(own, profile)
	}
	return own, nil
}

// All returns every profile that applies.
func (own Profiles) All() []*Profile { return own.mentioning("") }

// mentioning returns the user's profiles, and the built-in ones whose text holds any of the texts.
func (own Profiles) mentioning(texts ...string) []*Profile {
	found := slices.Clone(own)
	for _, builtin := range builtinTexts() {
		if !slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(builtin.Text, text) }) {
			continue
		}
		if profile := builtinNamed(builtin.Path); !profile.OptIn && !own.replace(builtin.Path) {
			found = append(found, profile)
		}
	}
	return found
}

// For returns the profile whose namespaces hold the class, or nil.
func (own Profiles) For(class string) *Profile {
	for _, profile := range own {
		if profile.PackageOf(class) != "" {
			return profile
		}
	}
	for namespace := class; namespace != ""; namespace = php.NamespaceOf(namespace) {
		if name := builtinNamespaces()[namespace]; name != "" && !own.replace(name) {
			return builtinNamed(name)
		}
	}
	return nil
}

func (own Profiles) replace(builtin string) bool {
	return slices.ContainsFunc(own, func(p *Profile) bool { return p.Name == builtin || p.Extends == builtin })
}

// builtinNamespaces maps each namespace to its profile, going by the quotes in the text. A test compares it with the decoded profiles.
var builtinNamespaces = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	for _, file := range builtinTexts() {
		_, section, found := strings.Cut(file.Text, "\n[packages]\n")
		if section, _, _ = strings.Cut(section, "\n\n"); !found {
			_, section, _ = strings.Cut(file.Text, "\nnamespace = ")
			section, _, _ = strings.Cut(section, "\n")
		}
		for i, namespace := range strings.Split(section, "'") {
			if i%2 == 1 && !strings.Contains(file.Text, "\nopt-in = true") {
				names[namespace] = file.Path
			}
		}
	}
	return names
})

// AnswersTo reports whether the name is the profile's own, an alias, or one of its packages.
func (p *Profile) AnswersTo(name string) bool {
	name = strings.ToLower(name)
	return name == p.Name || slices.Contains(p.Aliases, name) || p.Packages[name] != nil
}
