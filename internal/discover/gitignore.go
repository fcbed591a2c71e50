package discover

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/annolint/annolint/internal/textfile"
)

// ignoreRules are the patterns of one .gitignore, linked to those of the directories above.
type ignoreRules struct {
	outer    *ignoreRules
	dir      string
	patterns []ignorePattern
	// index is that of the innermost repository, or nil.
	index *gitIndex
}

type ignorePattern struct {
	glob                       string
	negated, dirOnly, anchored bool
}

// gitDirs returns git's directory for the top of a work tree, and the one that all work trees share.
// In a submodule or a further work tree, .git is a file that says where that is.
func gitDirs(top string) (own, common string) {
	own = filepath.Join(top, ".git")
	text, err := textfile.ReadSettings(own)
	if err != nil {
		return own, own
	}
	own = pathIn(top, strings.TrimPrefix(text, "gitdir:"))
	shared, _ := textfile.ReadSettings(filepath.Join(own, "commondir"))
	return own, pathIn(own, shared)
}

// inRepository adds the index and the local excludes of the repository at a directory.
func (r *ignoreRules) inRepository(top string) *ignoreRules {
	_, common := gitDirs(top)
	rules := &ignoreRules{outer: r, dir: top, index: indexOf(top)}
	return rules.with(top, filepath.Join(common, "info", "exclude"))
}

// entering returns the rules inside a directory. If that is entered only for its tracked files, they ignore the rest.
func (r *ignoreRules) entering(dir string) *ignoreRules {
	if !r.matches(dir, true) {
		return r
	}
	return &ignoreRules{outer: r, dir: dir, index: r.index, patterns: []ignorePattern{{glob: "*"}}}
}

// pathIn resolves a path that a file in the directory gives.
func pathIn(dir, written string) string {
	written = strings.TrimSpace(written)
	if filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	return filepath.Join(dir, written)
}

// fromGitsSyntax makes braces plain characters, and spells out the named classes.
var fromGitsSyntax = strings.NewReplacer(
	"{", `\{`, "}", `\}`,
	"[:alnum:]", "a-zA-Z0-9", "[:alpha:]", "a-zA-Z", "[:digit:]", "0-9", "[:xdigit:]", "0-9a-fA-F",
	"[:lower:]", "a-z", "[:upper:]", "A-Z", "[:blank:]", " \t", "[:space:]", " \t-\r", "[:cntrl:]", "\x01-\x1f\x7f",
	"[:graph:]", `\!-~`, "[:print:]", " -~", "[:punct:]", "\\!-/:-@\\[-`\\{-~",
)

// with adds the rules of a file whose patterns are relative to dir.
func (r *ignoreRules) with(dir, file string) *ignoreRules {
	text, err := textfile.ReadSettings(file)
	if err != nil {
		return r
	}
	rules := &ignoreRules{outer: r, dir: dir}
	if r != nil {
		rules.index = r.index
	}
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, " \n")
		if line == "" || line[0] == '#' {
			continue
		}
		var pattern ignorePattern
		line, pattern.negated = strings.CutPrefix(line, "!")
		line, pattern.dirOnly = strings.CutSuffix(line, "/")
		pattern.anchored = strings.Contains(line, "/")
		pattern.glob = fromGitsSyntax.Replace(strings.TrimPrefix(line, "/"))
		if strings.HasSuffix(pattern.glob, "/**") {
			pattern.glob += "/*" // to git it matches what is inside, not the directory itself
		}
		if doublestar.ValidatePattern(pattern.glob) {
			rules.patterns = append(rules.patterns, pattern)
		}
	}
	return rules
}

func (r *ignoreRules) ignores(path string, isDir bool) bool {
	return r.matches(path, isDir) && !r.index.tracks(path, isDir)
}

// matches applies git's order: the innermost file first, and in it the last matching line.
func (r *ignoreRules) matches(path string, isDir bool) bool {
	for ; r != nil; r = r.outer {
		relative := filepath.ToSlash(strings.TrimLeft(path[len(r.dir):], `/\`))
		name := relative[strings.LastIndexByte(relative, '/')+1:]
		for _, pattern := range slices.Backward(r.patterns) {
			if pattern.dirOnly && !isDir {
				continue
			}
			subject := name
			if pattern.anchored {
				subject = relative
			}
			if doublestar.MatchUnvalidated(pattern.glob, subject) {
				return !pattern.negated
			}
		}
	}
	return false
}
