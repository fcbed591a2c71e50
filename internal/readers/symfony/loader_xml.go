package symfony

import (
	"path"
	"strings"

	"github.com/annolint/annolint/internal/readers/settings"
)

// xmlExtensions holds the namespaces that do not end in their extension's name.
var xmlExtensions = map[string]string{
	"http://symfony.com/schema/dic/symfony":              "framework",
	"http://symfony.com/schema/dic/symfony_extra":        "sensio_framework_extra",
	"http://symfony.com/schema/dic/doctrine/odm/mongodb": "doctrine_mongodb",
}

// loadXML reads <container>, or a <when> inside it.
func (l *loader) loadXML(container *settings.Node) {
	if container == nil {
		return
	}
	for _, imports := range container.Find("imports.import") {
		l.loadImports(imports)
	}
	for _, parameters := range container.Find("parameters.parameter") {
		for _, parameter := range parameters.Items() {
			if key := parameter.Get("key"); key != nil {
				l.setParameter(key.Text, xmlParameter(parameter))
			}
		}
	}
	for _, entry := range container.Entries {
		for _, element := range entry.Value.Items() {
			if extension := xmlExtension(element.Namespace); extension != "" {
				l.addBlock(extension, element)
			}
		}
	}
	for _, when := range container.Get("when").Items() {
		name := textOf(when.Get("env"))
		l.shared.addEnvironment(name)
		if name == l.name {
			l.loadXML(when)
		}
	}
}

func xmlExtension(namespace string) string {
	if namespace == "" || namespace == "http://symfony.com/schema/dic/services" {
		return ""
	}
	if name, ok := xmlExtensions[namespace]; ok {
		return name
	}
	return strings.ReplaceAll(path.Base(namespace), "-", "_")
}

// xmlParameter returns a plain value. Collections and constants are unknown.
func xmlParameter(parameter *settings.Node) *settings.Node {
	kind := textOf(parameter.Get("type"))
	value := parameter.Get("value")
	if value == nil || kind != "" && kind != "string" {
		return parameter.As(settings.Unknown, "")
	}
	return value
}

// textOf returns a scalar's text, or "" for anything else.
func textOf(node *settings.Node) string {
	if node == nil {
		return ""
	}
	return node.Text
}
