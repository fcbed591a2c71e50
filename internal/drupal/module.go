// Package drupal finds the module, theme or profile that a file belongs to, and reads its .info.yml. It only reads.
package drupal

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textfile"
)

const infoSuffix = ".info.yml"

// Module is what one .info.yml says.
type Module struct {
	// Name is the machine name, and Path the absolute path of the .info.yml.
	Name, Path string
	// Dependencies holds machine names, without their projects and versions.
	Dependencies []string
	// Core holds the versions of Drupal that it runs on, or is nil if it does not say.
	Core semver.Requirement
	// CoreKey is the key that says so: "core_version_requirement" or "core".
	CoreKey string
	// CoreLine is the line of that key's value.
	CoreLine int
	// Err is why the file cannot be understood, and starts with its path and line. Core is then unknown.
	Err error
	// Parent is the module whose directory holds this one's, or nil.
	Parent *Module
}

// info is the part of an .info.yml that matters here. Nodes keep "10.0" from becoming a number.
type info struct {
	Type         yaml.Node `yaml:"type"`
	Requirement  yaml.Node `yaml:"core_version_requirement"`
	Core         yaml.Node `yaml:"core"`
	Dependencies yaml.Node `yaml:"dependencies"`
}

// read returns nil for a file that has the suffix and is not Drupal's.
func read(path string) *Module {
	m := &Module{Name: strings.TrimSuffix(filepath.Base(path), infoSuffix), Path: path}
	text, err := textfile.ReadSettings(path)
	if err != nil {
		m.Err = err
		return m
	}
	var data info
	if err := yaml.Unmarshal([]byte(text), &data); err != nil {
		m.Err = placed(path, err)
		return m
	}
	if data.Type.IsZero() && data.Requirement.IsZero() && data.Core.IsZero() {
		return nil
	}
	for _, entry := range data.Dependencies.Content {
		m.Dependencies = append(m.Dependencies, machineName(entry.Value))
	}
	switch {
	case !data.Requirement.IsZero():
		m.setCore("core_version_requirement", &data.Requirement)
	case !data.Core.IsZero():
		m.setCore("core", &data.Core)
	}
	return m
}

func (m *Module) setCore(key string, value *yaml.Node) {
	if value.Alias != nil {
		value = value.Alias
	}
	switch {
	case value.Value == "*":
		// Test modules say this, and mean the core that runs them.
	case strings.ContainsAny(value.Value, "0123456789"):
		// Drupal 8 is the first to have these files, so "<11" starts there.
		m.Core = semver.ParseRequirement(value.Value).Without(semver.ParseRequirement("<8"))
		m.CoreKey = key
		m.CoreLine = value.Line
	default:
		m.Err = fmt.Errorf(`%s:%d: %s is not a constraint such as "^10.3 || ^11"`, m.Path, value.Line, key)
	}
}

// machineName returns "views" for "drupal:views (>=10.1)".
func machineName(dependency string) string {
	name, _, _ := strings.Cut(dependency, "(")
	return strings.TrimSpace(name[strings.IndexByte(name, ':')+1:])
}

var lineInError = regexp.MustCompile(`line (\d+): (.*)`)

// placed rewords an error of the YAML library, which leaves out the line when it is the first.
func placed(path string, err error) error {
	if match := lineInError.FindStringSubmatch(err.Error()); match != nil {
		return fmt.Errorf("%s:%s: %s", path, match[1], match[2])
	}
	return fmt.Errorf("%s:1: %s", path, strings.TrimPrefix(err.Error(), "yaml: "))
}
