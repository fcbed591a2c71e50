package symfony

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// realPath resolves links, if the path exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

const globCharacters = "*?{["

// glob returns what matches a pattern below a directory, in Symfony's order. The directory's name is no pattern.
func glob(dir, pattern string) (paths []string) {
	base, rest := doublestar.SplitPattern(filepath.ToSlash(filepath.Clean(pattern)))
	dir = filepath.Join(dir, base)
	matches, _ := doublestar.Glob(os.DirFS(dir), rest, doublestar.WithNoFollow())
	for _, match := range matches {
		isHidden := strings.HasPrefix(match, ".") || strings.Contains(match, "/.")
		if !isHidden {
			paths = append(paths, filepath.Join(dir, match))
		}
	}
	slices.SortFunc(paths, compareNaturally)
	return slices.Compact(paths)
}

// filesBelow lists a directory's files at any depth, as GlobResource does: through links, and without dot-names.
func filesBelow(dir string) []string {
	var paths []string
	seen := map[string]bool{}
	var walk func(dir string)
	walk = func(dir string) {
		resolved := realPath(dir)
		if seen[resolved] {
			return
		}
		seen[resolved] = true
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			path := filepath.Join(dir, entry.Name())
			switch {
			case strings.HasPrefix(entry.Name(), "."):
			case !entry.Type().IsRegular() && isDir(path):
				walk(path)
			default:
				paths = append(paths, path)
			}
		}
	}
	walk(dir)
	slices.SortFunc(paths, compareNaturally)
	return paths
}

// compareNaturally is PHP's strnatcmp for absolute paths: A2 comes before A10, and spaces do not count.
func compareNaturally(a, b string) int {
	for a != "" && b != "" {
		a = strings.TrimLeft(a, " \t")
		b = strings.TrimLeft(b, " \t")
		numberA, numberB := leadingDigits(a), leadingDigits(b)
		if numberA != "" && numberB != "" {
			if order := compareNumbers(numberA, numberB); order != 0 {
				return order
			}
			a, b = a[len(numberA):], b[len(numberB):]
			continue
		}
		if a == "" || b == "" || a[0] != b[0] {
			break
		}
		a, b = a[1:], b[1:]
	}
	return strings.Compare(a, b)
}

func leadingDigits(text string) string {
	return text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
}

// compareNumbers takes digits with a leading zero for a fraction, as PHP does.
func compareNumbers(a, b string) int {
	if a[0] == '0' || b[0] == '0' {
		return strings.Compare(a, b)
	}
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}
