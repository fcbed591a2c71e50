package sources

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"sort"
	"strings"

	"github.com/annolint/annolint/internal/composer"
)

// classmapPath searches Composer's class map, which can list every class there is in some megabytes.
// Composer sorts it, so a few blocks are enough.
func classmapPath(project *composer.Project, class string) (path string) {
	const blockSize = 32 << 10
	name := filepath.Join(project.Vendor, "composer", "autoload_classmap.php")
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(name)
	if err != nil {
		return ""
	}
	defer file.Close()
	key := strings.ReplaceAll(class, `\`, `\\`)
	// The entry starts in the last block whose first entry is not after it, or is the first of the next.
	block := sort.Search(int(info.Size()/blockSize), func(i int) bool {
		first := firstKey(io.NewSectionReader(file, int64(i+1)*blockSize, blockSize))
		return first == "" || first > key
	})
	text, _ := io.ReadAll(io.NewSectionReader(file, int64(block)*blockSize, 2*blockSize))
	_, rest, isListed := strings.Cut(string(text), "'"+key+"' =>")
	if !isListed {
		return ""
	}
	line, _, _ := strings.Cut(rest, "\n")
	for _, found := range autoloadMap(project, "<?php '' =>"+line) {
		path = found
	}
	return path
}

// firstKey returns the class of the first whole line, or "".
func firstKey(block io.Reader) string {
	lines := bufio.NewReaderSize(block, 1024)
	_, _ = lines.ReadString('\n')
	line, _ := lines.ReadString('\n')
	_, quoted, _ := strings.Cut(line, "'")
	key, _, _ := strings.Cut(quoted, "'")
	return key
}
