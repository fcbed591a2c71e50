package schema

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// Interest says which files a run needs whole, beyond those that may hold annotations or attributes.
// Set it before anything is read.
type Interest struct {
	// All needs every file.
	All bool
	// Words needs the files that hold any of them, and Tags those with such a tag, in any case.
	Words, Tags []string
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Skim returns the file at an absolute path, or just its outline if nothing in it is of interest.
// Most files are like that, and an outline keeps neither their text nor their members.
func (s *Sources) Skim(path string) (*php.File, error) {
	if _, overlaid := s.overlay[path]; s.Interest.All || overlaid || s.readsOtherwise {
		return s.File(path)
	}
	result := s.skimmed.Get(path, func() parsed {
		buffer := buffers.Get().(*[]byte)
		defer buffers.Put(buffer)
		text, err := textfile.ReadInto(path, buffer)
		if err == nil && !slices.ContainsFunc(s.Interest.Words, func(word string) bool { return strings.Contains(text, word) }) {
			if outline := php.Skim(path, text, s.matters); outline != nil {
				return parsed{file: outline}
			}
		}
		return s.files.Get(path, func() parsed { return parse(path, strings.Clone(text), err) })
	})
	return result.file, result.err
}

// matters reports whether a comment has a tag that anything may take for more than documentation.
func (x *Index) matters(comment string, scope *php.Scope) bool {
	for rest := comment; ; {
		at := strings.IndexByte(rest, '@')
		if at < 0 {
			return strings.Contains(comment, "annolint:")
		}
		end := at + 1
		for end < len(rest) && (rest[end] >= 0x80 || rest[end] == '\\' || rest[end] == '_' || '0' <= rest[end] && rest[end] <= '9' || 'a' <= rest[end]|0x20 && rest[end]|0x20 <= 'z') {
			end++
		}
		name := rest[at+1 : end]
		if rest = rest[end:]; name == "" || strings.HasPrefix(rest, "-") && len(name) > 1 {
			continue
		}
		if name[0] < 'a' && name != "TODO" || !IgnoredByDoctrine(name) && x.implicitIn(scope) == nil || strings.Contains(name, `\`) ||
			name != "return" && name != "var" && scope.Import(php.ImportClass, name, math.MaxInt) != nil ||
			slices.ContainsFunc(x.Interest.Tags, func(tag string) bool { return strings.EqualFold(tag, name) }) {
			return true
		}
	}
}
