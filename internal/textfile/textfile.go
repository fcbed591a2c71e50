// Package textfile reads files as people save them.
package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// MaxSize is the largest file that is read. The largest generated PHP files in
// the wild, containers and class maps, are under a third of it.
const MaxSize = 32 << 20

// ErrTooLarge is the error for a file past MaxSize.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxSize>>20)

// Read returns a regular file's bytes unchanged.
func Read(path string) (string, error) { return ReadInto(path, new([]byte)) }

// ReadInto is Read with a buffer, which it grows if need be. The text lasts until the buffer is used again.
func ReadInto(path string, buffer *[]byte) (string, error) {
	content, err := readFile(path, *buffer)
	if cap(content) > cap(*buffer) {
		*buffer = content
	}
	return unsafe.String(unsafe.SliceData(content), len(content)), err
}

// ReadSettings returns a configuration file as UTF-8 with "\n" line ends and no byte order mark.
func ReadSettings(path string) (string, error) {
	text, err := Read(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, Cause(err))
	}
	if isUTF16(text) {
		return "", fmt.Errorf("%s:1: the file is UTF-16; save it as UTF-8", path)
	}
	return Normalized(text), nil
}

// Normalized returns a text as UTF-8 with "\n" line ends and no byte order mark.
func Normalized(text string) string {
	text = strings.TrimPrefix(text, "\xef\xbb\xbf")
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	return Decode(text)
}

// isUTF16 looks for a byte order mark, or for the zero byte that goes with an ASCII character.
func isUTF16(text string) bool {
	hasMark := strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff")
	return hasMark || strings.Contains(text[:min(len(text), 4)], "\x00")
}

// Decode makes text valid UTF-8 by taking each stray byte for Windows-1252.
func Decode(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	beyondLatin1 := []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = rune(text[0])
			if r < 0xa0 {
				r = beyondLatin1[r-0x80]
			}
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}

// Cause strips the operation and path from a file error, for messages that name the file themselves.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}
