package discover

import (
	"strings"
	"testing"
)

func FuzzADamagedIndexGivesOnlyPaths(f *testing.F) {
	entry := strings.Repeat("\x00", 61) + "\x05a.php\x00\x00\x00\x00\x00"
	f.Add([]byte("DIRC\x00\x00\x00\x02\x00\x00\x00\x02" + entry + entry))
	f.Add([]byte("DIRC\x00\x00\x00\x04\xff\xff\xff\xff" + entry))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, path := range pathsInIndex(data, 20) {
			if strings.Contains(path, "\x00") || len(path) > len(data) {
				t.Errorf("%q is no path", path)
			}
		}
	})
}
