package symfony

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/textfile"
)

// guesser is one version of the bridge's guess. It has a fixed answer or two patterns; the zero value does not guess.
type guesser struct {
	fixed                 string
	attribute, annotation *regexp.Regexp
}

// Guess returns the type that Symfony uses, and the file that decides it. That is "" if the type is set, if the
// version has only one answer, or if no file matches. textOf, which may be nil, stands in for files on disk.
func (m Mapping) Guess(textOf func(path string) (text string, replaced bool)) (typ string, decidedBy string) {
	if m.guesser.fixed != "" {
		return m.guesser.fixed, ""
	}
	if m.guesser.attribute == nil {
		return m.Type, ""
	}
	for _, path := range m.scannedFiles() {
		text, replaced := "", false
		if textOf != nil {
			text, replaced = textOf(path)
		}
		if !replaced {
			// PHP, too, goes on after a file that it cannot read.
			text, _ = textfile.Read(path)
		}
		if vote := m.Vote(text); vote != "" {
			return vote, path
		}
	}
	return "attribute", ""
}

// Vote returns what the guess makes of one file's text: "attribute", "annotation" or "".
func (m Mapping) Vote(text string) string {
	switch {
	case m.guesser.attribute == nil:
		return ""
	case m.guesser.attribute.MatchString(text):
		return "attribute"
	case m.guesser.annotation.MatchString(text):
		return "annotation"
	}
	return ""
}

// Scans reports whether the guess looks at the file, unless an earlier one decides.
func (m Mapping) Scans(path string) bool {
	if m.guesser.attribute == nil || m.scanned == "" {
		return false
	}
	isScanned := func(path, prefix string) bool {
		rest, ok := strings.CutPrefix(path, prefix)
		return ok && !strings.Contains(rest, string(filepath.Separator)+".")
	}
	return isScanned(path, m.scanPrefix()) || isScanned(realPath(path), realPath(m.scanned))
}

// scanPrefix returns what the scanned paths start with. Symfony resolves every link in it. Only the last one changes
// which files are found, and keeping the others keeps the paths as the project spells them.
func (m Mapping) scanPrefix() string {
	if info, err := os.Lstat(m.scanned); err == nil && !info.IsDir() {
		return realPath(m.scanned)
	}
	return m.scanned
}

// scannedFiles lists the files in Symfony's order. Its glob has no slash before the star, so src/Entity brings in
// src/EntityListener too.
func (m Mapping) scannedFiles() (paths []string) {
	prefix := m.scanPrefix()
	if !exists(prefix) {
		return nil
	}
	parent := filepath.Dir(prefix)
	entries, _ := os.ReadDir(parent)
	var matches []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), filepath.Base(prefix)) {
			matches = append(matches, filepath.Join(parent, entry.Name()))
		}
	}
	slices.SortStableFunc(matches, compareNaturally)
	for _, match := range matches {
		if isDir(match) {
			paths = append(paths, filesBelow(match)...)
		} else {
			paths = append(paths, match)
		}
	}
	return paths
}
