package phptest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// localPaths replaces this machine's directories in an answer, such as those in an exception's message.
type localPaths struct {
	known     *strings.Replacer
	temporary *regexp.Regexp
}

func localPathsOf(runtime Runtime) localPaths {
	var pairs []string
	add := func(dir, name string) {
		if filepath.IsAbs(dir) {
			pairs = append(pairs, filepath.Clean(dir), "{"+name+"}")
		}
	}
	for _, release := range runtime.Releases {
		add(release.Dir, release.Package)
	}
	add(os.Getenv(SourcesVariable), "sources")
	workDir, _ := os.Getwd()
	add(workDir, "test")
	for _, dir := range filepath.SplitList(includePath()) {
		add(dir, "include_path")
	}
	// A temporary directory has a random name, and those of t.TempDir are numbered below it.
	temporary := regexp.QuoteMeta(filepath.Clean(os.TempDir())) + `/[^/\s"'\\]+(/\d{3}\b)?`
	return localPaths{known: strings.NewReplacer(pairs...), temporary: regexp.MustCompile(temporary)}
}

func (p localPaths) hide(answer string) string {
	return p.temporary.ReplaceAllLiteralString(p.known.Replace(answer), "{tmp}")
}

// WithoutLocalPaths returns a text as a recording would hold it. Use it before Digest.
func (r Runtime) WithoutLocalPaths(text string) string {
	return localPathsOf(r).hide(text)
}
