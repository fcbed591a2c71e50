package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/php"
)

// repository is a git clone and the directories in it that hold one package.
type repository struct {
	path string
	dirs []string
}

type release struct {
	version config.Version
	tag     string
}

func (r repository) git(input string, args ...string) (string, error) {
	command := exec.Command("git", append([]string{"-C", r.path}, args...)...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("git %s: %w: %s", args[0], err, stderr.String())
	}
	return string(output), nil
}

// releases returns the stable releases, oldest first.
func (r repository) releases(from config.Version) ([]release, error) {
	tags, err := r.git("", "tag")
	if err != nil {
		return nil, err
	}
	stable := regexp.MustCompile(`^v?\d+\.\d+\.\d+$`)
	var found []release
	for _, tag := range strings.Fields(tags) {
		version, _ := semver.Parse(tag)
		if stable.MatchString(tag) && !version.Before(from) {
			found = append(found, release{version, tag})
		}
	}
	slices.SortFunc(found, func(a, b release) int { return slices.Compare(a.version[:], b.version[:]) })
	return found, nil
}

// blobs returns the ids of the PHP files of one tag, apart from tests.
func (r repository) blobs(tag string) (ids []string, err error) {
	tree, err := r.git("", append([]string{"ls-tree", "-r", tag, "--"}, r.dirs...)...)
	if err != nil {
		return nil, err
	}
	for entry := range strings.SplitSeq(tree, "\n") {
		head, path, _ := strings.Cut(entry, "\t")
		if strings.HasSuffix(path, ".php") && !strings.Contains(strings.ToLower(path), "/tests/") {
			ids = append(ids, strings.Fields(head)[2])
		}
	}
	return ids, nil
}

// parse returns a file for each id.
func (r repository) parse(ids []string) (files []*php.File, err error) {
	if len(ids) == 0 {
		return nil, nil
	}
	blobs, err := r.git(strings.Join(ids, "\n")+"\n", "cat-file", "--batch=%(objectsize)")
	if err != nil {
		return nil, err
	}
	// Each blob is its size on one line, its content, and a line break.
	for _, id := range ids {
		header, rest, _ := strings.Cut(blobs, "\n")
		size, err := strconv.Atoi(header)
		if err != nil {
			return nil, fmt.Errorf("git cat-file: %s", header)
		}
		files = append(files, php.Parse(id, rest[:size]))
		blobs = rest[size+1:]
	}
	return files, nil
}
