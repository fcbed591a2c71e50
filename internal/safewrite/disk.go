package safewrite

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/annolint/annolint/internal/textfile"
)

const temporaryPrefix = ".annolint-"

// A rename would replace a read-only file without complaint.
var errReadOnly = errors.New("the file is read-only")

// content is what a path holds at one moment.
type content struct {
	exists     bool
	text       string
	isReadOnly bool
	// err says why something that exists has no text.
	err error
}

// look follows no link.
func look(path string) content {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return content{}
	case err != nil:
		return content{exists: true, err: err}
	case !info.Mode().IsRegular():
		return content{exists: true, err: errors.New("it is no plain file")}
	}
	text, err := textfile.Read(path)
	return content{exists: true, text: text, isReadOnly: isReadOnly(info), err: err}
}

// hash is "" for a file that does not exist.
func (c content) hash() string {
	if !c.exists {
		return ""
	}
	return hashOf(c.text)
}

func hashOf(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

func isReadOnly(info fs.FileInfo) bool { return info.Mode().Perm()&0o222 == 0 }

// resolvedNew follows the links in the part of a path that exists.
func resolvedNew(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil || path == filepath.Dir(path) {
		return real
	}
	return filepath.Join(resolvedNew(filepath.Dir(path)), filepath.Base(path))
}

// resolved follows the links in a given path, except a last one that names a file.
func resolved(root string) string {
	dir := root
	name := ""
	if info, err := os.Stat(root); err == nil && !info.IsDir() {
		dir, name = filepath.Split(root)
	}
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		dir = real
	}
	return filepath.Join(dir, name)
}

func temporaryBeside(target string) string {
	return filepath.Join(filepath.Dir(target), temporaryPrefix+strings.ToLower(rand.Text()[:12]))
}

// writeLike makes a file with the mode and owner of another, if that exists.
func writeLike(path, text, other string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if like, err := os.Stat(other); err == nil {
		mode = like.Mode()
		copyOwner(file, like)
	}
	_, writeErr := file.WriteString(text)
	modeErr := file.Chmod(mode)
	flushErr := flush(file)
	return errors.Join(writeErr, modeErr, flushErr, file.Close())
}

// flush waits until a file is on the disk, where the file system can tell.
func flush(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// flushDir passes over errors, since Windows and some file systems cannot flush a directory.
func flushDir(path string) {
	if dir, err := os.Open(path); err == nil {
		_ = dir.Sync()
		dir.Close()
	}
}
