package discover

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// gitIndex knows the files that a repository tracks. Git never ignores those, whatever .gitignore says.
// The file is read here, as starting git would take longer than a hook's whole run.
type gitIndex struct {
	top string
	// paths gives them sorted, with slashes. It is called only for what a pattern matches.
	paths func() []string
}

func indexOf(top string) *gitIndex {
	return &gitIndex{top: top, paths: sync.OnceValue(func() []string {
		own, common := gitDirs(top)
		data, _ := os.ReadFile(filepath.Join(own, "index"))
		settings, _ := os.ReadFile(filepath.Join(common, "config"))
		hashSize := 20
		if bytes.Contains(settings, []byte("objectformat = sha256")) {
			hashSize = 32
		}
		return pathsInIndex(data, hashSize)
	})}
}

// tracks reports whether the file, or any below the directory, is in the index.
func (g *gitIndex) tracks(path string, isDir bool) bool {
	if g == nil || !Within(path, g.top) {
		return false
	}
	relative := filepath.ToSlash(strings.TrimLeft(path[len(g.top):], `/\`))
	if isDir {
		relative += "/"
	}
	place, found := slices.BinarySearch(g.paths(), relative)
	return found || isDir && place < len(g.paths()) && strings.HasPrefix(g.paths()[place], relative)
}

// pathsInIndex reads versions 2 to 4 of the format. Of a damaged file it returns what comes before the damage.
func pathsInIndex(data []byte, hashSize int) (paths []string) {
	const headerSize, statSize, extendedFlag = 12, 40, 0x40
	if len(data) < headerSize || string(data[:4]) != "DIRC" {
		return nil
	}
	version := binary.BigEndian.Uint32(data[4:])
	count := binary.BigEndian.Uint32(data[8:])
	data = data[headerSize:]
	previous := ""
	for range count {
		start := statSize + hashSize + 2
		if len(data) > start && data[start-2]&extendedFlag != 0 {
			start += 2
		}
		if len(data) <= start {
			break
		}
		kept := ""
		if version == 4 {
			// A path is then the one before it, less some bytes at its end, and more.
			dropped, length := offsetNumber(data[start:])
			kept = previous[:max(len(previous)-dropped, 0)]
			start += length
		}
		length := bytes.IndexByte(data[start:], 0)
		if length < 0 {
			break
		}
		previous = kept + string(data[start:start+length])
		paths = append(paths, previous)
		end := start + length + 1
		if version < 4 {
			end = (end + 7) &^ 7
		}
		data = data[min(end, len(data)):]
	}
	return paths
}

// offsetNumber reads git's numbers of variable length, up to three bytes.
func offsetNumber(data []byte) (number, length int) {
	number = -1
	for i, b := range data[:min(len(data), 3)] {
		number = (number+1)<<7 | int(b&0x7f)
		length = i + 1
		if b&0x80 == 0 {
			break
		}
	}
	return number, length
}
