// Package drupal finds the module, theme or profile that a file belongs to, and reads its .info.yml. It only reads.
package drupal

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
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

// read returns nil for a file that has the suffix and is not Drupal's.
func read(path string) *Module {
	m := &Module{Name: strings.TrimSuffix(filepath.Base(path), infoSuffix), Path: path}
	text, err := textfile.ReadSettings(path)
	if err != nil {
		m.Err = err
		return m
	}
	info, fault := settings.Parse(path, text)
	if fault == nil && info.Repeated != nil {
		fault = info.Repeated.Fault("the key %s is there twice", info.Repeated.Text)
	}
	if fault != nil {
		m.Err = fmt.Errorf("%s:%d: %s", path, fault.Line, fault.Message)
		return m
	}
	requirement, core := info.Get("core_version_requirement"), info.Get("core")
	if info.Get("type") == nil && requirement == nil && core == nil {
		return nil
	}
	if dependencies := info.Get("dependencies"); dependencies != nil {
		for _, entry := range dependencies.Entries {
			m.Dependencies = append(m.Dependencies, machineName(entry.Value.Text))
		}
	}
	switch {
	case requirement != nil:
		m.setCore("core_version_requirement", requirement)
	case core != nil:
		m.setCore("core", core)
	}
	return m
}

func (m *Module) setCore(key string, value *settings.Node) {
	switch {
	case value.Text == "*":
		// Test modules say this, and mean the core that runs them.
	case strings.ContainsAny(value.Text, "0123456789"):
		// Drupal 8 is the first to have these files, so "<11" starts there.
		m.Core = semver.ParseRequirement(value.Text).Without(semver.ParseRequirement("<8"))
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
