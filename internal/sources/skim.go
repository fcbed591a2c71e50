package sources

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/docblock"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// Interest says which files a run needs whole, beyond those that may hold annotations or attributes.
type Interest struct {
	// All needs every file.
	All bool
	// Words needs the files that hold any of them, and Tags those with such a tag, in any case.
	Words, Tags []string
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Skim returns the file at an absolute path, or just its outline if nothing in it is of interest.
// Most files are like that, and an outline keeps neither their text nor their members.
func (f *Files) Skim(path string) (*php.File, error) {
	_, replaced := f.texts[path]
	if replaced || f.Interest.All || f.anyTagMayCount() {
		return f.File(path)
	}
	result := f.skimmed.Get(path, func() parsed {
		buffer := buffers.Get().(*[]byte)
		defer buffers.Put(buffer)
		text, err := textfile.ReadInto(path, buffer)
		if err == nil && !f.hasWordOfInterest(text) {
			if outline := php.Skim(path, text, f.commentMatters); outline != nil {
				return parsed{file: outline}
			}
		}
		return f.whole.Get(path, func() parsed { return parse(path, strings.Clone(text), err) })
	})
	return result.file, result.err
}

// anyTagMayCount reports whether the configuration makes metadata of what is documentation to Doctrine.
func (f *Files) anyTagMayCount() bool {
	hasDialect := func(override config.Override) bool { return override.Dialect != "" }
	return len(f.Config.Annotations.DefaultNamespaces) > 0 || slices.ContainsFunc(f.Config.Overrides, hasDialect)
}

func (f *Files) hasWordOfInterest(text string) bool {
	return slices.ContainsFunc(f.Interest.Words, func(word string) bool { return strings.Contains(text, word) })
}

// commentMatters reports whether a comment has a suppression, or a tag that may be more than documentation.
func (f *Files) commentMatters(comment string, scope *php.Scope) bool {
	if strings.Contains(comment, "* #[") {
		return true // an attribute may have ended up inside a docblock
	}
	rest := comment
	for {
		at := strings.IndexByte(rest, '@')
		if at < 0 {
			return strings.Contains(comment, "annolint:")
		}
		end := at + 1
		for end < len(rest) && isNameByte(rest[end]) {
			end++
		}
		name := rest[at+1 : end]
		rest = rest[end:]
		// Doctrine passes over a name with a hyphen, such as @psalm-return.
		isHyphenated := len(name) > 1 && strings.HasPrefix(rest, "-")
		if name != "" && !isHyphenated && f.tagMatters(name, scope) {
			return true
		}
	}
}

func isNameByte(c byte) bool {
	lower := c | 0x20
	return 'a' <= lower && lower <= 'z' || '0' <= c && c <= '9' || c == '_' || c == '\\' || c >= 0x80
}

func (f *Files) tagMatters(name string, scope *php.Scope) bool {
	switch {
	case name[0] < 'a' && name != "TODO", strings.Contains(name, `\`):
		return true // it looks like a class
	case !docblock.IsIgnored(name) && FrameworkOf(f, scope) == nil:
		return true // Doctrine's reader would throw at it
	case name != "return" && name != "var" && scope.Import(php.ImportClass, name, math.MaxInt) != nil:
		return true // an import may make a class of it
	}
	return slices.ContainsFunc(f.Interest.Tags, func(tag string) bool { return strings.EqualFold(tag, name) })
}
