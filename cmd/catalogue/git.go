package main

import (
	"bytes"
	"fmt"
	"maps"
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

// releases returns the last patch release of each minor version, oldest first.
func (r repository) releases(from config.Version) ([]release, error) {
	tags, err := r.git("", "tag")
	if err != nil {
		return nil, err
	}
	stable := regexp.MustCompile(`^v?\d+\.\d+\.\d+$`)
	byMinor := map[config.Version]release{}
	for _, tag := range strings.Fields(tags) {
		version, _ := semver.Parse(tag)
		if !stable.MatchString(tag) || version.Before(from) {
			continue
		}
		latest := byMinor[version.Minor()]
		if !version.Before(latest.version) {
			byMinor[version.Minor()] = release{version, tag}
		}
	}
	byVersion := func(a, b release) int { return slices.Compare(a.version[:], b.version[:]) }
	return slices.SortedFunc(maps.Values(byMinor), byVersion), nil
}

// files parses the PHP files of one tag.
func (r repository) files(tag string) ([]*php.File, error) {
	tree, err := r.git("", append([]string{"ls-tree", "-r", "--name-only", tag, "--"}, r.dirs...)...)
	if err != nil {
		return nil, err
	}
	var paths []string
	var request strings.Builder
	for path := range strings.SplitSeq(tree, "\n") {
		if strings.HasSuffix(path, ".php") && !strings.Contains(strings.ToLower(path), "/tests/") {
			paths = append(paths, path)
			fmt.Fprintf(&request, "%s:%s\n", tag, path)
		}
	}
	blobs, err := r.git(request.String(), "cat-file", "--batch=%(objectsize)")
	if err != nil {
		return nil, err
	}
	// Each blob is its size on one line, its content, and a line break.
	var files []*php.File
	for _, path := range paths {
		header, rest, _ := strings.Cut(blobs, "\n")
		size, err := strconv.Atoi(header)
		if err != nil {
			return nil, fmt.Errorf("%s at %s: %s", path, tag, header)
		}
		files = append(files, php.Parse(path, rest[:size]))
		blobs = rest[size+1:]
	}
	return files, nil
}
