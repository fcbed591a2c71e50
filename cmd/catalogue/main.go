// Command catalogue regenerates the embedded catalogue of one package from the
// tags of its git repository. It writes one file in internal/catalogue/data.
//
//	go run ./cmd/catalogue -from 2.5 doctrine/orm ~/src/orm lib src
//
// The arguments are the Composer package, a clone, and the directories that hold its source.
package main

import (
	"flag"
	"log"
	"os"
	"path/filepath"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/catalogue"
)

func main() {
	log.SetFlags(0)
	var from config.Version
	flag.Func("from", "the oldest `version` to include", func(text string) error {
		return from.UnmarshalText([]byte(text))
	})
	partial := flag.Bool("partial", false, "leave out the names of classes that are no metadata")
	out := flag.String("out", filepath.Join("internal", "catalogue", "data"), "the `directory` to write to")
	flag.Parse()
	if flag.NArg() < 3 {
		log.Fatal("usage: catalogue [-from VERSION] [-partial] [-out DIR] PACKAGE CLONE DIRECTORY...")
	}
	pkg := flag.Arg(0)
	repo := repository{path: flag.Arg(1), dirs: flag.Args()[2:]}
	text, err := build(pkg, repo, from, *partial)
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(*out, catalogue.FileName(pkg)), []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}
