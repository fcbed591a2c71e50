package readers

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/memo"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/readers/calls"
	"github.com/annolint/annolint/php"
)

// AnnotationStem is in each name of Doctrine's reader and drivers, whichever the case of its first letter.
// A file that came as an outline does not have it.
const AnnotationStem = "nnotation"

// Words returns texts of which a file must hold one to call Doctrine's Reader, or to name a class that shows a reader.
// A view with an interest in them gives all such files whole.
func Words(set profiles.Set) []string {
	words := []string{AnnotationStem}
	for _, class := range set.TellingClasses() {
		if short := php.ShortName(class); !strings.Contains(short, AnnotationStem) && !slices.Contains(words, short) {
			words = append(words, short)
		}
	}
	return words
}

// ownCode is what the project's own PHP shows about its readers.
type ownCode struct {
	files []*php.File
	// bothReaders holds the project's Readers that also return attributes.
	bothReaders []string
	mentions    memo.Map[string, Place]
}

// searchOwnCode passes over a file that cannot be read. The migration reports that itself.
func searchOwnCode(p *project.Project) *ownCode {
	code := &ownCode{}
	for _, path := range p.ProjectPaths() {
		file, err := p.Skim(path)
		if err != nil || file.Outline || !p.IsProjectFile(path) {
			continue
		}
		code.files = append(code.files, file)
		for _, class := range file.Classes {
			if calls.IsBothReader(class) {
				code.bothReaders = append(code.bothReaders, class.Name)
			}
		}
	}
	return code
}

// canGetBothReader reports whether a file's calls can be given one of the project's readers for both spellings.
// Code that makes or demands Doctrine's own AnnotationReader, and does not wrap it, cannot.
func (c *ownCode) canGetBothReader(file *php.File) bool {
	mentions := func(class string) bool {
		_, found := calls.Mention(file, class)
		return found
	}
	if len(c.bothReaders) == 0 {
		return false
	}
	return !mentions(`Doctrine\Common\Annotations\AnnotationReader`) || slices.ContainsFunc(c.bothReaders, mentions)
}

// mention returns the first place where the code names a class. Its path is empty if there is none.
func (c *ownCode) mention(class string) Place {
	return c.mentions.Get(class, func() Place {
		for _, file := range c.files {
			if !strings.Contains(file.Source, php.ShortName(class)) {
				continue
			}
			if at, found := calls.Mention(file, class); found {
				return Place{file.Path, file.Line(at.Start)}
			}
		}
		return Place{}
	})
}

// CallsIn returns the calls of Doctrine's Reader in one of the project's files.
func (m *Model) CallsIn(file *php.File) []calls.Call {
	if file.Outline {
		return nil
	}
	return calls.InFile(m.project.Symbols(), file)
}

// OwnFiles returns the project's files that may name Doctrine's reader or one of its drivers.
func (m *Model) OwnFiles() []*php.File { return m.ownCode().files }

// HasBothReader reports whether the project has a Reader that also returns attributes.
func (m *Model) HasBothReader() bool { return len(m.ownCode().bothReaders) > 0 }

// FilesThatCall returns the project's files with a call of Doctrine's Reader.
func (m *Model) FilesThatCall() []*php.File {
	return slices.DeleteFunc(slices.Clone(m.OwnFiles()), func(file *php.File) bool { return len(m.CallsIn(file)) == 0 })
}
