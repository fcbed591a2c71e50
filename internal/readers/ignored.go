package readers

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// An application can change which names Doctrine's reader knows. Finding out takes a search of the
// whole project, so these questions are for a tag that is about to be reported.

// simpleReaders holds what gives the ORM or the ODM a reader that knows their annotations without an import.
var simpleReaders = []string{
	"SimpleAnnotationReader", "createAnnotationMetadataConfiguration", "newDefaultAnnotationDriver",
}

// ignoringCall starts the names of both methods that add to the reader's list.
const ignoringCall = "addGlobalIgnoredName"

// HasSimpleReader reports whether the project's code may set up a reader that needs no imports.
func (m *Model) HasSimpleReader() bool {
	return slices.ContainsFunc(m.readerSetups(), func(text string) bool { return containsAny(text, simpleReaders) })
}

// IgnoresName reports whether the project's code or services may tell Doctrine's reader to pass over a tag.
func (m *Model) IgnoresName(tag string) bool {
	alias, _ := php.SplitAlias(tag)
	var quoted []string
	for _, around := range []string{"''", `""`, "[]", "><", " \n", "'\\", `"\`} {
		quoted = append(quoted, around[:1]+alias+around[1:])
	}
	return slices.ContainsFunc(m.readerSetups(), func(text string) bool {
		return strings.Contains(text, ignoringCall) && containsAny(text, quoted)
	})
}

// searchReaderSetups returns the text of each file that sets Doctrine's reader up in one of those ways.
func (m *Model) searchReaderSetups() (texts []string) {
	texts = m.codeWith(append([]string{ignoringCall}, simpleReaders...)...)
	root := m.project.Composer.Root
	const services = "{config,app/config}/**/*.{yaml,yml,xml}"
	paths, _ := doublestar.Glob(os.DirFS(root), services, doublestar.WithFilesOnly(), doublestar.WithNoFollow())
	for _, path := range paths {
		if text, _ := textfile.Read(filepath.Join(root, path)); strings.Contains(text, ignoringCall) {
			texts = append(texts, text)
		}
	}
	return texts
}

// codeWith returns the text of each of the project's PHP files that has any of the words.
func (m *Model) codeWith(words ...string) (texts []string) {
	for _, file := range m.filesWith(words...) {
		texts = append(texts, file.Source)
	}
	return texts
}

// filesWith returns the project's files that have one of the words, parsed in full.
func (m *Model) filesWith(words ...string) (files []*php.File) {
	view := m.project.For(sources.Interest{Words: words})
	for _, path := range view.ProjectPaths() {
		if file, err := view.Skim(path); err == nil && containsAny(file.Source, words) {
			files = append(files, file)
		}
	}
	return files
}

func containsAny(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
}

// AsksForAttribute reports whether the project's code may pass a class to getAttributes().
func (m *Model) AsksForAttribute(class string) bool {
	return slices.ContainsFunc(m.attributeReaders(), func(text string) bool {
		return strings.Contains(text, php.ShortName(class)+"::class") && strings.Contains(text, php.NamespaceOf(class))
	})
}
