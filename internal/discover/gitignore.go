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
}

type ignorePattern struct {
	glob                       string
	negated, dirOnly, anchored bool
}

// localExcludes returns the path of info/exclude for the top of a repository.
// In a submodule or a further work tree, .git is a file that says where git's directory is.
func localExcludes(top string) string {
	dir := filepath.Join(top, ".git")
	if text, err := textfile.ReadSettings(dir); err == nil {
		dir = pathIn(top, strings.TrimPrefix(text, "gitdir:"))
		common, _ := textfile.ReadSettings(filepath.Join(dir, "commondir"))
		dir = pathIn(dir, common)
	}
	return filepath.Join(dir, "info", "exclude")
}

// pathIn resolves a path that a file in the directory gives.
func pathIn(dir, written string) string {
	written = strings.TrimSpace(written)
	if filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	return filepath.Join(dir, written)
}

// with adds the rules of a file whose patterns are relative to dir.
func (r *ignoreRules) with(dir, file string) *ignoreRules {
	text, err := textfile.ReadSettings(file)
	if err != nil {
		return r
	}
	rules := &ignoreRules{outer: r, dir: dir}
	// Braces are plain characters to git.
	literalBraces := strings.NewReplacer("{", `\{`, "}", `\}`)
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, " \n")
		if line == "" || line[0] == '#' {
			continue
		}
		var pattern ignorePattern
		line, pattern.negated = strings.CutPrefix(line, "!")
		line, pattern.dirOnly = strings.CutSuffix(line, "/")
		pattern.anchored = strings.Contains(line, "/")
		pattern.glob = literalBraces.Replace(strings.TrimPrefix(line, "/"))
		if strings.HasSuffix(pattern.glob, "/**") {
			pattern.glob += "/*" // to git it matches what is inside, not the directory itself
		}
		if doublestar.ValidatePattern(pattern.glob) {
			rules.patterns = append(rules.patterns, pattern)
		}
	}
	return rules
}

// ignores applies git's order: the innermost file first, and in it the last matching line.
func (r *ignoreRules) ignores(path string, isDir bool) bool {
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
