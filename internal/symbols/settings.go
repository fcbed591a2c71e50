package symbols

import "github.com/annolint/annolint/internal/readers/settings"

type settingsFile struct {
	root   *settings.Node
	exists bool
}

// SettingsAt reads a settings file once for all who ask. The root is nil for a file that does not parse.
func (t *Table) SettingsAt(path string) (root *settings.Node, exists bool) {
	file := t.settings.Get(path, func() settingsFile {
		text, fault := settings.ReadIn(t.Files, path)
		if fault != nil {
			return settingsFile{}
		}
		root, _ := settings.Parse(path, text)
		return settingsFile{root: root, exists: true}
	})
	return file.root, file.exists
}
