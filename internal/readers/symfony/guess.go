package symfony

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/discover"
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

// FileSet holds some files under their own names and under their real ones.
type FileSet struct {
	paths []string
	real  func() (sorted []string, pathsOf map[string][]string)
}

// NewFileSet takes absolute paths, and sorts them.
func NewFileSet(paths []string) *FileSet {
	slices.Sort(paths)
	return &FileSet{paths: paths, real: sync.OnceValues(func() ([]string, map[string][]string) {
		pathsOf := map[string][]string{}
		for _, path := range paths {
			real := realPath(path)
			pathsOf[real] = append(pathsOf[real], path)
		}
		return slices.Sorted(maps.Keys(pathsOf)), pathsOf
	})}
}

// ScannedAmong returns, sorted, the files that the guess looks at, unless an earlier one decides.
func (m Mapping) ScannedAmong(files *FileSet) []string {
	if m.guesser.attribute == nil || m.scanned == "" {
		return nil
	}
	visible := func(sorted []string, prefix string) []string {
		return slices.DeleteFunc(slices.Clone(discover.WithPrefix(sorted, prefix)), func(path string) bool {
			return strings.Contains(path[len(prefix):], string(filepath.Separator)+".")
		})
	}
	scanned := visible(files.paths, m.scanPrefix())
	sorted, pathsOf := files.real()
	for _, real := range visible(sorted, realPath(m.scanned)) {
		scanned = append(scanned, pathsOf[real]...)
	}
	slices.Sort(scanned)
	return slices.Compact(scanned)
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
	siblings := m.listings.Get(parent, func() (paths []string) {
		entries, _ := os.ReadDir(parent)
		for _, entry := range entries {
			paths = append(paths, filepath.Join(parent, entry.Name()))
		}
		return paths
	})
	matches := slices.Clone(discover.WithPrefix(siblings, prefix))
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
