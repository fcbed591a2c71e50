// Package catalogue holds the definitions of the profiled libraries' classes in each of their
// versions, so that annolint works without vendor/. It reads only its embedded data, which
// cmd/catalogue generates.
package catalogue

import (
	"embed"
	"encoding/json"
	"iter"
	"slices"
	"sort"
	"strings"
	"unsafe"

	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/semver"
)

// Each file covers one package. Its first line lists the versions, after "all" if every
// class of the package's namespaces has a line and "some" otherwise. The other lines hold a
// lower-case class name, the first and last version of one definition, and that as JSON.
//
//go:embed data/*.tsv
var files embed.FS

// FileName returns the name of the file that holds a package.
func FileName(pkg string) string { return strings.ReplaceAll(pkg, "/", "+") + ".tsv" }

// Shelf is the catalogue of one package. Its lines are decoded on demand.
type Shelf struct {
	// Versions holds each minor version, and each patch that changed a definition, oldest first.
	// One stands for all releases up to the next.
	Versions []semver.Version
	// Complete is true when a class without a line does not exist.
	Complete bool
	text     string
}

var shelves memo.Map[string, *Shelf]

// Of returns the catalogue of a package, or nil if there is none.
func Of(pkg string) *Shelf {
	return shelves.Get(pkg, func() *Shelf {
		content, err := files.ReadFile("data/" + FileName(pkg))
		if err != nil {
			return nil
		}
		// The bytes are a copy that nothing else holds, so they need no second one.
		return newShelf(unsafe.String(unsafe.SliceData(content), len(content)))
	})
}

func newShelf(text string) *Shelf {
	firstLine, _, _ := strings.Cut(text, "\n")
	header := strings.Fields(firstLine)
	shelf := &Shelf{Complete: header[0] == "all", text: text}
	for _, written := range header[1:] {
		version, _ := semver.Parse(written)
		shelf.Versions = append(shelf.Versions, version)
	}
	return shelf
}

// Versions returns the minor versions of a package that the catalogue holds, oldest first.
func Versions(pkg string) (minors []semver.Version) {
	if shelf := Of(pkg); shelf != nil {
		for _, version := range shelf.Versions {
			minors = append(minors, version.Minor())
		}
	}
	return slices.Compact(minors)
}

// Within returns the catalogued versions of one minor version, oldest first.
func (s *Shelf) Within(minor semver.Version) []semver.Version {
	isOutside := func(version semver.Version) bool { return version.Minor() != minor }
	return slices.DeleteFunc(slices.Clone(s.Versions), isOutside)
}

// Nearest returns the catalogued version that stands for an installed one, and whether it has that minor version.
func (s *Shelf) Nearest(installed semver.Version) (version semver.Version, exact bool) {
	version = s.Versions[0]
	for _, candidate := range s.Versions {
		if !installed.Before(candidate) {
			version = candidate
		}
	}
	return version, version.Minor() == installed.Minor()
}

// Class returns a fresh copy of a class's definition in one catalogued version, or nil.
func (s *Shelf) Class(name string, version semver.Version) *classdef.Class {
	for line := range s.lines(strings.ToLower(name) + "\t") {
		if line.covers(version) {
			return line.class()
		}
	}
	return nil
}

// Knows reports whether any catalogued version has the class.
func (s *Shelf) Knows(name string) bool {
	for range s.lines(strings.ToLower(name) + "\t") {
		return true
	}
	return false
}

// MetadataIn returns the classes at or below a namespace that are annotations or attributes in any of the versions.
func (s *Shelf) MetadataIn(namespace string, versions []semver.Version) []string {
	return s.classesIn(namespace, func(l line) bool {
		return (l.isAnnotation() || l.isAttribute()) && slices.ContainsFunc(versions, l.covers)
	})
}

// OnlyAnnotationsIn returns the classes at or below a namespace that in some version are annotations and no attributes.
func (s *Shelf) OnlyAnnotationsIn(namespace string) []string {
	return s.classesIn(namespace, func(l line) bool { return l.isAnnotation() && !l.isAttribute() })
}

func (s *Shelf) classesIn(namespace string, fits func(line) bool) (names []string) {
	for line := range s.lines(strings.ToLower(namespace) + `\`) {
		if fits(line) {
			names = append(names, line.name())
		}
	}
	return slices.Compact(names)
}

// lines yields the lines whose text starts with the prefix. They are sorted, so those are adjacent.
func (s *Shelf) lines(prefix string) iter.Seq[line] {
	return func(yield func(line) bool) {
		// Any offset leads to the line after it, so the text can be searched by halves as it is.
		after := func(offset int) string {
			_, rest, _ := strings.Cut(s.text[offset:], "\n")
			return rest
		}
		offset := sort.Search(len(s.text)-1, func(offset int) bool {
			rest := after(offset)
			return rest == "" || rest >= prefix
		})
		for text := range strings.Lines(after(offset)) {
			if !strings.HasPrefix(text, prefix) || !yield(parseLine(text)) {
				return
			}
		}
	}
}

// line is one definition, and the run of versions that have it.
type line struct {
	first, last semver.Version
	json        string
}

func parseLine(text string) line {
	fields := strings.SplitN(text, "\t", 4)
	first, _ := semver.Parse(fields[1])
	last, _ := semver.Parse(fields[2])
	return line{first, last, fields[3]}
}

func (l line) covers(version semver.Version) bool {
	return !version.Before(l.first) && !l.last.Before(version)
}

func (l line) class() *classdef.Class {
	class := &classdef.Class{}
	if err := json.Unmarshal([]byte(l.json), class); err != nil {
		panic(err) // a test decodes them all
	}
	return class
}

// These three spare a listing the decoding of each line. A test compares them with the decoded class.

func (l line) isAnnotation() bool { return strings.Contains(l.json, `"annotation":true`) }

func (l line) isAttribute() bool { return strings.Contains(l.json, `"attribute":true`) }

func (l line) name() string {
	name, _, _ := strings.Cut(strings.TrimPrefix(l.json, `{"name":"`), `"`)
	return strings.ReplaceAll(name, `\\`, `\`)
}
