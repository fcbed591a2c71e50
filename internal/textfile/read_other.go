//go:build !unix

package textfile

import "os"

func readFile(path string, _ []byte) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > MaxSize {
		return nil, ErrTooLarge
	}
	return os.ReadFile(path)
}
