package textfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReadIntoKeepsEveryByteAndReusesTheBuffer(t *testing.T) {
	const longest = "\xef\xbb\xbfcaf\xe9\r\n\x00"
	var buffer []byte
	for _, want := range []string{longest, "short", ""} {
		got, err := ReadInto(fileWith(t, want), &buffer)
		if got != want || err != nil {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
	if string(buffer) != "short"+longest[len("short"):] {
		t.Errorf("the buffer holds %q", buffer)
	}
}

func TestReadStopsPastTheLimit(t *testing.T) {
	path := fileWith(t, "")
	for size, want := range map[int64]error{MaxSize: nil, MaxSize + 1: ErrTooLarge} {
		if err := os.Truncate(path, size); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); err != want {
			t.Errorf("%d bytes: got %v, want %v", size, err, want)
		}
	}
}

func TestReadSettingsNormalizes(t *testing.T) {
	got, err := ReadSettings(fileWith(t, "\xef\xbb\xbfa\r\nb\rcaf\xe9\n"))
	if got != "a\nb\ncafé\n" || err != nil {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestReadSettingsRefusesUTF16(t *testing.T) {
	for _, text := range []string{"\xff\xfe", "\xfe\xff", "a\x00b\x00", "\x00a\x00b"} {
		path := fileWith(t, text)
		_, err := ReadSettings(path)
		if err == nil || err.Error() != path+":1: the file is UTF-16; save it as UTF-8" {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestAMissingFileCanBeToldFromOtherErrors(t *testing.T) {
	_, err := ReadSettings(filepath.Join(t.TempDir(), "absent"))
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestDecode(t *testing.T) {
	for text, want := range map[string]string{
		"Größe":            "Größe",
		"é and \xe9":       "é and é",
		"\x80\x81\x9f\xa0": "€\ufffdŸ\u00a0",
		"\ufffd\xff":       "\ufffdÿ",
	} {
		got := Decode(text)
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCause(t *testing.T) {
	cause := errors.New("cause")
	for _, err := range []error{cause, &fs.PathError{Err: cause}, &os.LinkError{Err: cause}} {
		if Cause(err) != cause {
			t.Errorf("%T: got %v", err, Cause(err))
		}
	}
}
