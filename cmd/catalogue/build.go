package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/profiles"
)

// line is one definition and the run of versions that have it.
type line struct{ name, first, last, json string }

// build returns the text of a package's catalogue.
func build(pkg string, repo repository, from config.Version, partial bool) (string, error) {
	profile := profileOf(pkg)
	if profile == nil {
		return "", fmt.Errorf("no profile lists the package %s", pkg)
	}
	releases, err := repo.releases(from)
	if err != nil {
		return "", err
	}
	var versions []string
	var lines []*line
	latest := map[string]*line{}
	previous := ""
	for _, release := range releases {
		files, err := repo.files(release.tag)
		if err != nil {
			return "", err
		}
		version := release.version.Minor().String()
		for name, class := range definitions(files, profile, pkg, partial) {
			text, err := encode(class)
			if err != nil {
				return "", err
			}
			l := latest[name]
			isUnchanged := l != nil && l.last == previous && l.json == text
			if !isUnchanged {
				l = &line{name: name, first: version, json: text}
				latest[name] = l
				lines = append(lines, l)
			}
			l.last = version
		}
		versions = append(versions, version)
		previous = version
	}
	if len(lines) == 0 {
		return "", errors.New("no release has a class of the profile's namespaces in those directories")
	}
	return format(versions, lines, partial), nil
}

// profileOf returns the built-in profile that describes the package, or nil.
func profileOf(pkg string) *profiles.Profile {
	for _, profile := range profiles.AllBuiltin() {
		if profile.Packages[pkg] != nil && !profile.OptIn {
			return profile
		}
	}
	return nil
}

// encode keeps the angle brackets of a type such as array<int> readable.
func encode(class *classdef.Class) (string, error) {
	encoded, err := json.Marshal(class)
	if err != nil {
		return "", err
	}
	return strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(string(encoded)), nil
}

// format writes a header such as "all 2.0 2.1", and then the lines by name.
// The first word says whether every class of the package is listed.
func format(versions []string, lines []*line, partial bool) string {
	coverage := "all"
	if partial {
		coverage = "some"
	}
	slices.SortStableFunc(lines, func(a, b *line) int { return strings.Compare(a.name+"\t", b.name+"\t") })
	var out strings.Builder
	fmt.Fprintln(&out, coverage, strings.Join(versions, " "))
	for _, l := range lines {
		fmt.Fprintf(&out, "%s\t%s\t%s\t%s\n", l.name, l.first, l.last, l.json)
	}
	return out.String()
}
