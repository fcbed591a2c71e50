package safewrite

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// File creates or replaces one file that the user has named, in a directory that exists.
// Like a shell's redirection, it writes through a link, and into a pipe or a device.
func File(path, text string) error {
	if err := writeFile(path, text); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func writeFile(path, text string) error {
	info, err := os.Stat(path)
	exists := err == nil
	if exists && (!info.Mode().IsRegular() || isDescriptor(path)) {
		return writeInto(path, text)
	}
	if exists && isReadOnly(info) {
		return errReadOnly
	}
	target, err := endOfLinks(path)
	if err != nil {
		return err
	}
	temporary := temporaryBeside(target)
	err = writeLike(temporary, text, target)
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		os.Remove(temporary)
	}
	return err
}

// isDescriptor reports whether a path names a stream of this process. A file behind it is open, and must stay the same.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/")
}

func writeInto(path, text string) error {
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = stream.WriteString(text)
	return errors.Join(err, stream.Close())
}

// mostLinks is the limit of Linux.
const mostLinks = 40

// endOfLinks returns the file that a path leads to, which need not exist yet.
func endOfLinks(path string) (string, error) {
	for range mostLinks {
		// Join would take ".." away before the link in front of it is followed.
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			next = dir + string(filepath.Separator) + next
		}
		path = next
	}
	return "", errors.New("its links go round in a circle")
}
