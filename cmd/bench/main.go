//go:build unix

// Command bench times an annolint binary against grep and "php -l". It writes only in temporary directories,
// or in the one that -generate names.
//
//	bench [-runs N] BINARY TREE...   lint and migrate on each tree
//	bench [-runs N] BINARY           the same on a generated tree, then the hook, the editor and the growth
//	bench -generate DIR              only writes such a tree
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 21, "how often each command runs")
	files := flag.Int("files", 3000, "the number of files from which growth is measured")
	target := flag.String("generate", "", "write a tree to this `directory`, and measure nothing")
	flag.Parse()
	var err error
	switch {
	case *target != "":
		err = write(*target, dense())
	case flag.NArg() == 0 || *runs < 1:
		log.Fatal("usage: bench [-runs N] [-files N] BINARY [TREE...], or bench -generate DIR")
	default:
		err = measure(flag.Arg(0), flag.Args()[1:], *runs, *files)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// measure prints a Markdown table, with rows for the given trees or else for generated ones.
func measure(binary string, trees []string, runs, files int) error {
	binary, err := filepath.Abs(binary)
	if err != nil {
		return err
	}
	b := bench{binary: binary, runs: runs}
	fmt.Println("| Work | Time | Compared with | Ratio | Peak memory |\n|---|---|---|---|---|")
	for _, tree := range trees {
		if err := b.againstGrep(filepath.Base(tree), tree); err != nil {
			return err
		}
	}
	if len(trees) > 0 {
		return nil
	}
	b.scratch, err = os.MkdirTemp("", "annolint-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	generated, err := b.generate(dense())
	if err != nil {
		return err
	}
	if err := errors.Join(b.againstGrep("generated", generated), b.hook(generated), b.editor(generated)); err != nil {
		return err
	}
	return b.growth(files)
}

type bench struct {
	binary, scratch string
	runs            int
}

func (b bench) generate(files tree) (string, error) {
	dir, err := os.MkdirTemp(b.scratch, "")
	if err != nil {
		return "", err
	}
	return dir, write(dir, files)
}

// againstGrep compares with the least that any tool must do, which is to read every file once.
func (b bench) againstGrep(name, dir string) error {
	grep := command{"grep", dir, []string{"grep", "-rcF", "--include=*.php", "--exclude-dir=vendor", "@", "."}}
	lint := command{"lint, " + name, dir, []string{b.binary, "lint", "."}}
	migrate := command{"migrate, " + name, dir, []string{b.binary, "migrate", "."}}
	return compare(b.runs, grep, lint, migrate)
}

// hook times what a pre-commit hook does, for the file that makes lint read the most others.
func (b bench) hook(dir string) error {
	if _, err := exec.LookPath("php"); err != nil {
		log.Print("PHP is not installed, so there is nothing to compare one file with")
		return nil
	}
	syntaxCheck := command{"php -l", dir, []string{"php", "-l", hubPath}}
	hub := command{"lint, the most connected entity", dir, []string{b.binary, "lint", hubPath}}
	other := command{"lint, a controller", dir, []string{b.binary, "lint", "src/Controller/Part200.php"}}
	return compare(b.runs, syntaxCheck, hub, other)
}

// growth uses sizes at which the work, and not the start-up, takes the time.
func (b bench) growth(files int) error {
	shapes := []struct {
		name  string
		size  int
		build func(int) tree
	}{
		{"the files", files, application},
		{"one file", 2000, longFile},
		{"one docblock", 2000, longDocblock},
	}
	runs := max(b.runs/4, 1) // each run takes long
	for _, shape := range shapes {
		small, err := b.generate(shape.build(shape.size))
		if err != nil {
			return err
		}
		large, err := b.generate(shape.build(10 * shape.size))
		if err != nil {
			return err
		}
		for _, verb := range []string{"lint", "migrate"} {
			args := []string{b.binary, verb, "."}
			once := command{"once", small, args}
			tenTimes := command{verb + ", ten times " + shape.name, large, args}
			if err := compare(runs, once, tenTimes); err != nil {
				return err
			}
		}
	}
	return nil
}
