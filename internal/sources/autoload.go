package sources

import (
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/textfile"
	"github.com/annolint/annolint/php"
)

// autoloader finds the file of a class as Composer's does.
type autoloader []prefixRule

type prefixRule struct {
	prefix, dir string
	// psr0 keeps the prefix in the path.
	psr0 bool
}

func (l autoloader) with(base string, data composer.Autoload) autoloader {
	for prefix, dirs := range data.PSR4 {
		for _, dir := range dirs {
			l = append(l, prefixRule{prefix: prefix, dir: filepath.Join(base, dir)})
		}
	}
	for prefix, dirs := range data.PSR0 {
		for _, dir := range dirs {
			l = append(l, prefixRule{prefix: prefix, dir: filepath.Join(base, dir), psr0: true})
		}
	}
	return l
}

// matching returns the rules for a class, the longest prefix first.
func (l autoloader) matching(class string) (rules autoloader) {
	for _, rule := range l {
		if strings.HasPrefix(class, rule.prefix) {
			rules = append(rules, rule)
		}
	}
	slices.SortStableFunc(rules, func(a, b prefixRule) int { return len(b.prefix) - len(a.prefix) })
	return rules
}

// claims reports whether a rule names the class's namespace. A fallback directory does not.
func (l autoloader) claims(class string) bool {
	return slices.ContainsFunc(l, func(rule prefixRule) bool {
		return rule.prefix != "" && strings.HasPrefix(class, rule.prefix)
	})
}

func (r prefixRule) path(class string) string {
	relative := class[len(r.prefix):]
	if r.psr0 {
		relative = php.NamespaceOf(class) + `\` + strings.ReplaceAll(php.ShortName(class), "_", `\`)
	}
	return filepath.Join(r.dir, strings.ReplaceAll(relative, `\`, "/")+".php")
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// vendorAutoloader reads the prefixes that Composer generated, or else those of the lock file.
func vendorAutoloader(project *composer.Project) (loader autoloader) {
	for key, dir := range autoloadMap(project, readGenerated(project, "autoload_psr4.php")) {
		loader = append(loader, prefixRule{prefix: key, dir: dir})
	}
	for key, dir := range autoloadMap(project, readGenerated(project, "autoload_namespaces.php")) {
		loader = append(loader, prefixRule{prefix: key, dir: dir, psr0: true})
	}
	if len(loader) > 0 {
		return loader
	}
	for _, locked := range project.Packages {
		loader = loader.with(project.DirOf(locked.Name), locked.Autoload())
	}
	return loader
}

// readGenerated returns one of the files that Composer writes, or "".
func readGenerated(project *composer.Project, name string) string {
	text, _ := textfile.Read(filepath.Join(project.Vendor, "composer", name))
	return text
}

// autoloadMap yields the entries of the form 'Key' => $vendorDir . '/path', alone or in a list.
func autoloadMap(project *composer.Project, text string) iter.Seq2[string, string] {
	literal := func(t php.Token) string { return strings.ReplaceAll(text[t.Start+1:t.End-1], `\\`, `\`) }
	return func(yield func(key, path string) bool) {
		var key, base string
		var previous php.Token
		lexer := php.NewLexer(text)
		for token := lexer.Next(); token.Kind != php.TokenEOF; token = lexer.Next() {
			word := text[token.Start:token.End]
			switch {
			case word == "=>" && previous.Kind == php.TokenString:
				key = literal(previous)
			case word == "$vendorDir":
				base = project.Vendor
			case word == "$baseDir":
				base = project.Root
			case token.Kind == php.TokenString && previous.Char == '.':
				if !yield(key, project.SourceOf(filepath.Join(base, literal(token)))) {
					return
				}
			}
			previous = token
		}
	}
}
