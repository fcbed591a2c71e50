package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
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
	source := &library{pkg: pkg, profile: profile, repo: repo, byBlob: map[string][]*classdef.Class{}}
	editions, err := source.editions(from, partial)
	if err != nil {
		return "", err
	}
	var versions []string
	var lines []*line
	latest := map[string]*line{}
	previous := ""
	for _, edition := range editions {
		version := edition.since.String()
		for name, text := range edition.definitions() {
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

// edition is a run of releases within one minor version whose metadata classes are the same.
type edition struct {
	since config.Version
	// full and outlines hold JSON by lower-case name. The outlines let lint tell that a class does not exist.
	full, outlines map[string]string
}

func (e *edition) definitions() map[string]string {
	all := maps.Clone(e.outlines)
	maps.Copy(all, e.full)
	return all
}

func (l *library) editions(from config.Version, partial bool) (editions []*edition, err error) {
	releases, err := l.repo.releases(from)
	if err != nil {
		return nil, err
	}
	current := &edition{}
	for _, release := range releases {
		all, err := l.classesAt(release.tag)
		if err != nil {
			return nil, err
		}
		full := map[string]string{}
		for name, class := range inFull(all, l.profile) {
			full[name] = encode(class)
		}
		opensMinor := current.since.Minor() != release.version.Minor()
		if opensMinor || !maps.Equal(full, current.full) {
			current = &edition{since: release.version, full: full, outlines: map[string]string{}}
			editions = append(editions, current)
		}
		if opensMinor {
			current.since = release.version.Minor()
		}
		for name, class := range all {
			if !partial && full[name] == "" {
				current.outlines[name] = encode(&classdef.Class{Name: class.Name, Outline: true})
			}
		}
	}
	return editions, nil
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
func encode(class *classdef.Class) string {
	encoded, _ := json.Marshal(class) // a Class holds nothing that JSON rejects
	return strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(string(encoded))
}

// format writes a header such as "all 2.0 2.0.3 2.1", and then the lines by name.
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
