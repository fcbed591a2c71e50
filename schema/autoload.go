package schema

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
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

func (l autoloader) with(base string, data config.Autoload) autoloader {
	for prefix, dirs := range data.PSR4 {
		for _, dir := range dirs {
			l = append(l, prefixRule{prefix, filepath.Join(base, dir), false})
		}
	}
	for prefix, dirs := range data.PSR0 {
		for _, dir := range dirs {
			l = append(l, prefixRule{prefix, filepath.Join(base, dir), true})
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

func (r prefixRule) path(class string) string {
	if r.psr0 {
		class = php.NamespaceOf(class) + `\` + strings.ReplaceAll(php.ShortName(class), "_", `\`)
	} else {
		class = class[len(r.prefix):]
	}
	return filepath.Join(r.dir, strings.ReplaceAll(class, `\`, "/")+".php")
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// vendorAutoloader reads the prefixes that Composer generated, or else those of the lock file.
func vendorAutoloader(composer *config.Composer) (loader autoloader) {
	for _, name := range []string{"autoload_psr4.php", "autoload_namespaces.php"} {
		text, _ := textfile.Read(filepath.Join(composer.Vendor, "composer", name))
		readAutoloadMap(composer, text, func(prefix, dir string) {
			loader = append(loader, prefixRule{prefix, dir, name != "autoload_psr4.php"})
		})
	}
	if len(loader) == 0 {
		for _, locked := range composer.Packages {
			loader = loader.with(filepath.Join(composer.Vendor, locked.Name), locked.Autoload())
		}
	}
	return loader
}

// readAutoloadMap reads entries of the form 'Key' => $vendorDir . '/path', alone or in a list.
func readAutoloadMap(composer *config.Composer, text string, entry func(key, path string)) {
	var key, base string
	var previous php.Token
	literal := func(t php.Token) string { return strings.ReplaceAll(text[t.Start+1:t.End-1], `\\`, `\`) }
	for lexer := php.NewLexer(text); ; {
		token := lexer.Next()
		switch word := text[token.Start:token.End]; {
		case token.Kind == php.TokenEOF:
			return
		case word == "=>" && previous.Kind == php.TokenString:
			key = literal(previous)
		case word == "$vendorDir":
			base = composer.Vendor
		case word == "$baseDir":
			base = composer.Root
		case token.Kind == php.TokenString && previous.Char == '.':
			entry(key, filepath.Join(base, literal(token)))
		}
		previous = token
	}
}

// classmapPath searches Composer's class map without parsing it all: it can list every class there is.
func classmapPath(composer *config.Composer, classmap, class string) (path string) {
	if start := strings.Index(classmap, "'"+strings.ReplaceAll(class, `\`, `\\`)+"' =>"); start >= 0 {
		line, _, _ := strings.Cut(classmap[start:], "\n")
		readAutoloadMap(composer, "<?php "+line, func(_, found string) { path = found })
	}
	return path
}
