package schema

import (
	"embed"
	"encoding/json"
	"iter"
	"slices"
	"sort"
	"strings"
	"unsafe"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/memo"
)

// Each file covers one package. Its first line lists the minor versions, after "all" if every
// class of the package's namespaces has a line and "some" otherwise. The other lines hold a
// lower-case class name, the first and last version of one definition, and that as JSON.
//
//go:embed catalogue/*.tsv
var catalogueFiles embed.FS

// CatalogueFile returns the name of the file that holds a package.
func CatalogueFile(pkg string) string { return strings.ReplaceAll(pkg, "/", "+") + ".tsv" }

// shelf is the catalogue of one package. Lines are decoded on demand.
type shelf struct {
	text     string
	complete bool
	versions []config.Version
}

var shelves memo.Map[string, *shelf]

// shelfOf returns nil for a package that is not catalogued.
func shelfOf(pkg string) *shelf {
	return shelves.Get(pkg, func() *shelf {
		content, err := catalogueFiles.ReadFile("catalogue/" + CatalogueFile(pkg))
		if err != nil {
			return nil
		}
		s := &shelf{text: unsafe.String(unsafe.SliceData(content), len(content))} // the bytes are a copy that nothing else holds
		header := strings.Fields(s.text[:strings.IndexByte(s.text, '\n')])
		s.complete = header[0] == "all"
		for _, text := range header[1:] {
			version, _ := config.ParseVersion(text)
			s.versions = append(s.versions, version)
		}
		return s
	})
}

// CataloguedVersions returns the minor versions of a package that the catalogue holds, oldest first.
func CataloguedVersions(pkg string) []config.Version {
	if s := shelfOf(pkg); s != nil {
		return s.versions
	}
	return nil
}

type catalogueLine struct {
	first, last config.Version
	json        string
}

// lines yields the lines whose text starts with the prefix. They are sorted, so those are adjacent.
func (s *shelf) lines(prefix string) iter.Seq[catalogueLine] {
	return func(yield func(catalogueLine) bool) {
		// Any offset leads to the line after it, so the text can be searched by halves as it is.
		lineAfter := func(offset int) int { return offset + strings.IndexByte(s.text[offset:], '\n') + 1 }
		offset := sort.Search(len(s.text)-1, func(offset int) bool {
			rest := s.text[lineAfter(offset):]
			return rest == "" || rest >= prefix
		})
		for text := range strings.Lines(s.text[lineAfter(offset):]) {
			if !strings.HasPrefix(text, prefix) {
				return
			}
			fields := strings.SplitN(text, "\t", 4)
			first, _ := config.ParseVersion(fields[1])
			last, _ := config.ParseVersion(fields[2])
			if !yield(catalogueLine{first, last, fields[3]}) {
				return
			}
		}
	}
}

func (l catalogueLine) covers(version config.Version) bool {
	return !version.Before(l.first) && !l.last.Before(version)
}

func (l catalogueLine) class() *Class {
	class := &Class{}
	if err := json.Unmarshal([]byte(l.json), class); err != nil {
		panic(err) // a test decodes them all
	}
	return class
}

// nearest returns the catalogued version that stands for an installed one, and whether it is that one.
func (s *shelf) nearest(installed config.Version) (version config.Version, exact bool) {
	version = s.versions[0]
	for _, candidate := range s.versions {
		if !installed.Before(candidate) {
			version = candidate
		}
	}
	return version, version == installed.Minor()
}

func (s *shelf) class(name string, version config.Version) *Class {
	for line := range s.lines(strings.ToLower(name) + "\t") {
		if line.covers(version) {
			return line.class()
		}
	}
	return nil
}

var metadataMarks = []string{`"annotation":true`, `"attribute":true`}

// classesIn returns the classes at or below a namespace that have any of the marks in any of the versions.
func (s *shelf) classesIn(namespace string, versions []config.Version, marks ...string) (names []string) {
	for line := range s.lines(strings.ToLower(namespace) + `\`) {
		if slices.ContainsFunc(marks, func(mark string) bool { return strings.Contains(line.json, mark) }) && slices.ContainsFunc(versions, line.covers) {
			name, _, _ := strings.Cut(strings.TrimPrefix(line.json, `{"name":"`), `"`)
			names = append(names, strings.ReplaceAll(name, `\\`, `\`))
		}
	}
	return slices.Compact(names)
}
