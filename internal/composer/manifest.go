package composer

import (
	"maps"
	"strings"

	"github.com/annolint/annolint/internal/semver"
)

// Manifest is what one composer.json says about versions.
type Manifest struct {
	// Path is absolute.
	Path string
	// Name is the package's own name.
	Name string

	kind, version                           string
	platformPHP                             semver.Version
	requires, conflicts, replaces, provides map[string]string
}

// manifestJSON is the part of composer.json that matters here.
type manifestJSON struct {
	Name        string            `json:"name"`
	Type        string            `json:"type"`
	Version     string            `json:"version"`
	Require     map[string]string `json:"require"`
	RequireDev  map[string]string `json:"require-dev"`
	Conflict    map[string]string `json:"conflict"`
	Replace     map[string]string `json:"replace"`
	Provide     map[string]string `json:"provide"`
	Autoload    Autoload          `json:"autoload"`
	AutoloadDev Autoload          `json:"autoload-dev"`
	Extra       installers        `json:"extra"`
	Config      struct {
		VendorDir string `json:"vendor-dir"`
		Lock      *bool  `json:"lock"`
		Platform  struct {
			PHP string `json:"php"`
		} `json:"platform"`
	} `json:"config"`
}

// ReadManifest reads the composer.json at an absolute path. A missing or broken one says nothing.
func ReadManifest(path string) (Manifest, error) {
	var m manifestJSON
	err := readJSON(path, &m)
	return m.manifest(path), err
}

func (m *manifestJSON) manifest(path string) Manifest {
	// Where both name a package, "require" counts.
	requires := map[string]string{}
	maps.Copy(requires, m.RequireDev)
	maps.Copy(requires, m.Require)
	platformPHP, _ := semver.Parse(m.Config.Platform.PHP)
	return Manifest{
		Path:        path,
		Name:        m.Name,
		kind:        m.Type,
		version:     m.Version,
		platformPHP: platformPHP,
		requires:    requires,
		conflicts:   m.Conflict,
		replaces:    m.Replace,
		provides:    m.Provide,
	}
}

func (m *Manifest) release() semver.Version {
	version, _ := semver.Parse(m.version)
	return version
}

// Requires reports whether "require" or "require-dev" names the package.
func (m *Manifest) Requires(name string) bool { return m.requires[name] != "" }

// NamesPackages reports whether it has a constraint on anything but PHP and its extensions.
func (m *Manifest) NamesPackages() bool {
	for _, constraints := range []map[string]string{m.requires, m.conflicts} {
		for name := range constraints {
			if strings.Contains(name, "/") {
				return true
			}
		}
	}
	return false
}

// RequiresFrom reports whether any package of a vendor is required.
func (m *Manifest) RequiresFrom(vendor string) bool {
	for name := range m.requires {
		if strings.HasPrefix(name, vendor+"/") {
			return true
		}
	}
	return false
}

// frameworks holds the packages whose version a Symfony component is taken to have, the surest first.
var frameworks = []string{"symfony/symfony", "symfony/framework-bundle", "symfony/http-kernel"}

// Allowed returns the versions of a package, or of "php", that can be installed
// with this one, and the package whose constraint says so. That is "" if none does.
func (m *Manifest) Allowed(name string) (allowed semver.Requirement, statedFor string) {
	statedFor = m.constraining(name)
	constraint := m.requires[statedFor]
	allowed = semver.ParseRequirement(constraint)
	allowed = allowed.Without(semver.ParseRequirement(m.conflicts[statedFor]))
	allowed = allowed.Without(semver.ParseRequirement(m.conflicts[name]))
	// A branch such as "dev-main" is no range, and neither is a conflict with a single release.
	isRange := constraint == "*" || strings.ContainsAny(constraint, "0123456789")
	if !isRange && !allowed.Lowest().Known() {
		return nil, ""
	}
	return allowed, statedFor
}

// constraining returns the package itself, or the framework for a component that "require" does not name.
func (m *Manifest) constraining(name string) string {
	if m.Requires(name) || !followsFramework(name) {
		return name
	}
	for _, framework := range frameworks {
		if m.Requires(framework) {
			return framework
		}
	}
	return name
}

// followsFramework tells Symfony's components from its packages that are released on their own.
func followsFramework(name string) bool {
	part, isSymfonys := strings.CutPrefix(name, "symfony/")
	switch part {
	case "framework-bundle", "security-bundle", "twig-bundle":
		return true
	case "symfony", "flex", "phpunit-bridge":
		return false
	}
	isApart := strings.HasSuffix(part, "-bundle") || strings.HasSuffix(part, "contracts")
	return isSymfonys && !isApart && !strings.HasPrefix(part, "polyfill") && !strings.HasPrefix(part, "ux-")
}
