package symfony

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
)

// Parameters can multiply each other. A block's values beyond these limits, which are far from real ones, are unknown.
const (
	maxResolved = 200_000
	maxText     = 1 << 16
)

var (
	parameterUse = regexp.MustCompile(`%%|%[^%\s]+%`)
	// placeholder is what a configure script replaces in a template such as static.yaml.in.
	placeholder = regexp.MustCompile(`@\w+@`)
)

func kernelParameters(app *App, env string) map[string]*settings.Node {
	rootDir := filepath.Dir(app.ConfigDir)
	if app.Kernel != nil {
		rootDir = filepath.Dir(app.Kernel.File.Path)
	}
	scalar := func(text string) *settings.Node {
		return &settings.Node{Kind: settings.Scalar, Text: strings.ReplaceAll(text, "%", "%%")}
	}
	return map[string]*settings.Node{
		"kernel.project_dir": scalar(app.Dir),
		"kernel.root_dir":    scalar(rootDir),
		"kernel.environment": scalar(env),
		"kernel.debug":       scalar(strconv.FormatBool(env != "prod")),
	}
}

func (l *loader) setParameters(parameters *settings.Node) {
	if parameters.Is(settings.Map) {
		for _, entry := range parameters.Entries {
			l.setParameter(entry.Key, entry.Value)
		}
	}
}

func (l *loader) setParameter(name string, value *settings.Node) {
	isPlaceholder := strings.HasSuffix(value.Path, ".in") && placeholder.MatchString(value.Text)
	// The parameter env(NAME) is only a default for the environment variable.
	if l.unsure != nil || isPlaceholder || strings.HasPrefix(name, "env(") {
		value = value.As(settings.Unknown, "")
	}
	l.parameters[name] = value
}

// resolve returns a copy of a value as an extension sees it: with parameters replaced, and "-" in keys as "_".
func (l *loader) resolve(value *settings.Node) *settings.Node {
	r := resolver{parameters: l.parameters}
	return r.value(value)
}

type resolver struct {
	parameters map[string]*settings.Node
	// open holds the parameters that are being resolved.
	open  []string
	count int
}

func (r *resolver) value(node *settings.Node) *settings.Node {
	r.count++
	switch {
	case r.count > maxResolved:
		return node.As(settings.Unknown, "")
	case node.Kind == settings.Scalar && strings.Contains(node.Text, "%"):
		return r.text(node)
	case len(node.Entries) == 0:
		return node
	}
	resolved := *node
	resolved.Entries = slices.Clone(node.Entries)
	for place := range resolved.Entries {
		entry := &resolved.Entries[place]
		entry.Value = r.value(entry.Value)
		if !strings.Contains(entry.Key, "_") {
			entry.Key = strings.ReplaceAll(entry.Key, "-", "_")
		}
	}
	return &resolved
}

func (r *resolver) text(node *settings.Node) *settings.Node {
	if node.Text != "%%" && parameterUse.FindString(node.Text) == node.Text {
		value := r.parameter(node.Text, node)
		whole := node.As(value.Kind, value.Text)
		whole.Entries = value.Entries
		return whole
	}
	known := true
	length := 0
	text := parameterUse.ReplaceAllStringFunc(node.Text, func(use string) string {
		if use == "%%" {
			return "%"
		}
		value := r.parameter(use, node)
		length += len(value.Text)
		known = known && value.Kind == settings.Scalar && length <= maxText
		if !known {
			return ""
		}
		return value.Text
	})
	switch {
	case !known:
		return node.As(settings.Unknown, "")
	case text == node.Text:
		return node
	}
	return node.As(settings.Scalar, text)
}

// parameter returns the value of a use such as "%name%".
func (r *resolver) parameter(use string, at *settings.Node) *settings.Node {
	name := strings.Trim(use, "%")
	value := r.parameters[name]
	if value == nil || slices.Contains(r.open, name) {
		return at.As(settings.Unknown, "")
	}
	r.open = append(r.open, name)
	value = r.value(value)
	r.open = r.open[:len(r.open)-1]
	return value
}
