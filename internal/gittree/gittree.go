// Package gittree writes the sources and settings of a git revision into a directory. It runs git, and leaves
// the repository, its index and its work tree as they are.
package gittree

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Revision is one tree of a repository.
type Revision struct {
	// Root is the top of the work tree, and Prefix the way from there to the directory that Find was given.
	Root, Prefix string
	id           string
}

// Find looks a revision up in the repository that holds a directory.
func Find(dir, name string) (*Revision, error) {
	places, err := git(dir, "rev-parse", "--show-toplevel", "--show-prefix")
	if err != nil {
		return nil, err
	}
	id, err := git(dir, "rev-parse", "--verify", "--quiet", "--end-of-options", name+"^{tree}")
	if err != nil {
		return nil, errors.New("git knows no such revision; a shallow clone may have to fetch it first")
	}
	root, prefix, _ := strings.Cut(places, "\n")
	return &Revision{
		Root:   filepath.FromSlash(root),
		Prefix: filepath.FromSlash(strings.TrimSuffix(prefix, "\n")),
		id:     strings.TrimSpace(id),
	}, nil
}

func git(dir string, args ...string) (string, error) {
	command := exec.Command("git", args...)
	command.Dir = dir
	out, err := command.Output()
	var exit *exec.ExitError
	if errors.As(err, &exit) && len(exit.Stderr) > 0 {
		message, _, _ := strings.Cut(string(exit.Stderr), "\n")
		return "", errors.New("git says: " + strings.TrimPrefix(message, "fatal: "))
	}
	return string(out), err
}

// The modes of a tree's entries that are no plain files.
const (
	linkMode      = "120000"
	submoduleMode = "160000"
)

type entry struct{ mode, id, path string }

// Export is what was written. Its paths are from the top of the tree.
type Export struct {
	Files []string
	// Submodules holds the directories whose files another repository has.
	Submodules []string
}

// Export writes the wanted files, and the links that stay inside the tree, below an empty directory.
func (r *Revision) Export(dir string, isWanted func(path string) bool) (Export, error) {
	var export Export
	listing, err := git(r.Root, "ls-tree", "-r", "-z", "--full-tree", r.id)
	if err != nil {
		return export, err
	}
	var files, links []entry
	for line := range strings.SplitSeq(strings.TrimSuffix(listing, "\x00"), "\x00") {
		head, path, _ := strings.Cut(line, "\t")
		fields := strings.Fields(head)
		if len(fields) != 3 || !filepath.IsLocal(path) {
			continue
		}
		e := entry{mode: fields[0], id: fields[2], path: filepath.FromSlash(path)}
		switch {
		case e.mode == submoduleMode:
			export.Submodules = append(export.Submodules, e.path)
		case e.mode == linkMode:
			links = append(links, e)
		case isWanted(e.path):
			files = append(files, e)
			export.Files = append(export.Files, e.path)
		}
	}
	// Links come last, so that no file is written through one.
	return export, r.copy(append(files, links...), dir)
}

func (r *Revision) copy(entries []entry, dir string) error {
	var ids, complaints bytes.Buffer
	for _, e := range entries {
		ids.WriteString(e.id + "\n")
	}
	command := exec.Command("git", "cat-file", "--batch")
	command.Dir = r.Root
	command.Stdin = &ids
	command.Stderr = &complaints
	out, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	writeErr := writeAll(bufio.NewReaderSize(out, 1<<16), entries, dir)
	// Closing ends git if writing stopped early.
	out.Close()
	if err := command.Wait(); err != nil && writeErr == nil {
		return fmt.Errorf("git cat-file: %w: %s", err, strings.TrimSpace(complaints.String()))
	}
	return writeErr
}

func writeAll(batch *bufio.Reader, entries []entry, dir string) error {
	made := map[string]bool{}
	for _, e := range entries {
		content, err := readObject(batch)
		if err != nil {
			return fmt.Errorf("%s: %w", filepath.ToSlash(e.path), err)
		}
		path := filepath.Join(dir, e.path)
		if parent := filepath.Dir(path); !made[parent] {
			made[parent] = true
			if err := os.MkdirAll(parent, 0o700); err != nil {
				return err
			}
		}
		if e.mode == linkMode {
			linkWithin(dir, e.path, string(content))
		} else if err := os.WriteFile(path, content, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// linkWithin passes over a failure: without the right to make links, git does not make them either.
func linkWithin(dir, path, target string) {
	if !filepath.IsAbs(target) && filepath.IsLocal(filepath.Join(filepath.Dir(path), target)) {
		_ = os.Symlink(target, filepath.Join(dir, path))
	}
}

// readObject reads one answer of "git cat-file --batch": "ID TYPE SIZE", the content, and a line end.
func readObject(batch *bufio.Reader) ([]byte, error) {
	head, err := batch.ReadString('\n')
	if err != nil {
		return nil, err
	}
	fields := strings.Fields(head)
	if len(fields) != 3 {
		return nil, errors.New("the repository does not have this file's content")
	}
	size, err := strconv.Atoi(fields[2])
	if err != nil {
		return nil, err
	}
	content := make([]byte, size+1)
	_, err = io.ReadFull(batch, content)
	return content[:size], err
}
