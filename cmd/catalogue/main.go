// Command catalogue regenerates the embedded catalogue of one package from the
// tags of its git repository. It writes one file in schema/catalogue.
//
//	go run ./cmd/catalogue -from 2.5 doctrine/orm ~/src/orm lib src
//
// The arguments are the Composer package, a clone, and the directories that hold its source.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

func main() {
	log.SetFlags(0)
	var from config.Version
	flag.Func("from", "the oldest `version` to include", func(text string) error { return from.UnmarshalText([]byte(text)) })
	partial := flag.Bool("partial", false, "leave out the names of classes that are no metadata")
	out := flag.String("out", filepath.Join("schema", "catalogue"), "the `directory` to write to")
	flag.Parse()
	if flag.NArg() < 3 {
		log.Fatal("usage: catalogue [-from VERSION] [-partial] [-out DIR] PACKAGE CLONE DIRECTORY...")
	}
	text, err := build(flag.Arg(0), repository{flag.Arg(1), flag.Args()[2:]}, from, *partial)
	if err == nil {
		err = os.WriteFile(filepath.Join(*out, schema.CatalogueFile(flag.Arg(0))), []byte(text), 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// line is one definition and the run of versions that have it.
type line struct{ name, first, last, json string }

func build(pkg string, repo repository, from config.Version, partial bool) (string, error) {
	profiles := schema.BuiltinProfiles()
	found := slices.IndexFunc(profiles, func(p *schema.Profile) bool { return p.Packages[pkg] != nil && !p.OptIn })
	if found < 0 {
		return "", fmt.Errorf("no profile lists the package %s", pkg)
	}
	releases, err := repo.releases(from)
	if err != nil {
		return "", err
	}
	header := []string{map[bool]string{false: "all", true: "some"}[partial]}
	var lines []*line
	latest := map[string]*line{}
	for _, release := range releases {
		files, err := repo.files(release.tag)
		if err != nil {
			return "", err
		}
		previous, version := header[len(header)-1], release.version.Minor().String()
		header = append(header, version)
		for name, class := range definitions(files, profiles[found], pkg, partial) {
			encoded, err := json.Marshal(class)
			if err != nil {
				return "", err
			}
			text := strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(string(encoded))
			if l := latest[name]; l == nil || l.last != previous || l.json != text {
				latest[name] = &line{name: name, first: version, json: text}
				lines = append(lines, latest[name])
			}
			latest[name].last = version
		}
	}
	if len(lines) == 0 {
		return "", errors.New("no release has a class of the profile's namespaces in those directories")
	}
	slices.SortStableFunc(lines, func(a, b *line) int { return strings.Compare(a.name+"\t", b.name+"\t") })
	var out strings.Builder
	fmt.Fprintln(&out, strings.Join(header, " "))
	for _, l := range lines {
		fmt.Fprintf(&out, "%s\t%s\t%s\t%s\n", l.name, l.first, l.last, l.json)
	}
	return out.String(), nil
}

// definitions keeps metadata classes, the classes that the profile names, and what those build on.
func definitions(files []*php.File, profile *schema.Profile, pkg string, partial bool) map[string]*schema.Class {
	all := map[string]*schema.Class{}
	for _, file := range files {
		for _, decl := range file.Decls {
			if key := strings.ToLower(decl.Name); decl.IsClassLike() && all[key] == nil && profile.PackageOf(decl.Name) == pkg && !strings.Contains(decl.Name, `\Tests\`) {
				all[key] = schema.Extract(decl)
			}
		}
	}
	kept := map[string]*schema.Class{}
	var keep func(name string)
	keep = func(name string) {
		key := strings.ToLower(name)
		if class := all[key]; class != nil && kept[key] == nil {
			kept[key] = trimmed(class, profile)
			for _, base := range slices.Concat([]string{class.Parent}, class.Traits, class.Interfaces) {
				keep(base)
			}
		}
	}
	for _, class := range all {
		if class.Annotation || class.Attribute {
			keep(class.Name)
		}
	}
	for _, name := range profile.NamedClasses() {
		keep(name)
	}
	for key, class := range all {
		if kept[key] == nil && !partial {
			kept[key] = &schema.Class{Name: class.Name, Outline: true}
		}
	}
	return kept
}

// trimmed drops what nothing asks about, so that fewer versions differ.
func trimmed(class *schema.Class, profile *schema.Profile) *schema.Class {
	asked := profile.AskedFacts()
	maps.DeleteFunc(class.Facts, func(name, _ string) bool { return !slices.Contains(asked, name) })
	maps.DeleteFunc(class.Constants, func(name, _ string) bool { return strings.HasSuffix(name, "_ERROR") || name == "ERROR_NAMES" })
	if len(class.Parameters) > 0 {
		for i := range class.Properties {
			class.Properties[i].DocType, class.Properties[i].Enum, class.Properties[i].Required = "", "", false
		}
	}
	return class
}
