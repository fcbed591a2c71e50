package report

import (
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/annolint/annolint/internal/textfile"
)

// GitHub follows an alert across commits by a hash of the text from the start of its line.
// Its upload action works that out too, and warns about a value that differs from its own.
const (
	hashedUnits = 100
	hashBase    = 37
	endOfText   = 0xFFFF
)

// lineHashes returns GitHub's primaryLocationLineHash for each line of a source.
func lineHashes(source string) (hashes []string) {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", " ", "", "\t", "").Replace(textfile.Decode(source))
	units := append(utf16.Encode([]rune(text)), endOfText)
	seen := map[uint64]int{}
	for start := range units {
		if start > 0 && units[start-1] != '\n' {
			continue
		}
		var hash uint64
		for at := start; at < start+hashedUnits; at++ {
			hash *= hashBase
			if at < len(units) {
				hash += uint64(units[at])
			}
		}
		seen[hash]++
		hashes = append(hashes, fmt.Sprintf("%x:%d", hash, seen[hash]))
	}
	return hashes
}
