//go:build unix

// Command bench times an annolint binary against grep and "php -l". It writes only in temporary directories,
// or in the one that -generate names.
//
//	bench [-runs N] BINARY TREE...   lint and migrate on each tree
//	bench [-runs N] BINARY           the same on a generated tree, then the hook and the growth
//	bench -generate DIR [-files N]   only writes such a tree
package main

import (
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
	files := flag.Int("files", 3000, "the number of files in a generated tree")
	target := flag.String("generate", "", "write a tree to this `directory`, and measure nothing")
	flag.Parse()
	var err error
	switch {
	case *target != "":
		err = write(*target, application(*files))
	case flag.NArg() == 0 || *runs < 1:
		log.Fatal("usage: bench [-runs N] [-files N] BINARY [TREE...], or bench -generate DIR [-files N]")
	default:
		err = measure(flag.Arg(0), flag.Args()[1:], *runs, *files)
	}
	if err != nil {
		log.Fatal(err)
	}
}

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
	} else if b.scratch, err = os.MkdirTemp("", "annolint-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	if tree, err := b.generate(application(files)); err != nil {
		return err
	} else if err := b.againstGrep("generated", tree); err != nil {
		return err
	} else if err := b.hook(); err != nil {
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

func (b bench) againstGrep(name, dir string) error {
	grep := command{"grep", dir, []string{"grep", "-rcF", "--include=*.php", "@", "."}}
	return compare(b.runs, grep, command{"lint, " + name, dir, []string{b.binary, "lint", "."}}, command{"migrate, " + name, dir, []string{b.binary, "migrate", "."}})
}

func (b bench) hook() error {
	if _, err := exec.LookPath("php"); err != nil {
		log.Print("PHP is not installed, so there is nothing to compare one file with")
		return nil
	}
	dir, err := b.generate(withVendor(application(300), 10_000))
	if err != nil {
		return err
	}
	const entity = "src/Entity/Part0.php"
	return compare(b.runs, command{"php -l", dir, []string{"php", "-l", entity}}, command{"lint, one entity", dir, []string{b.binary, "lint", entity}})
}

// growth uses sizes at which the work, and not the start-up, takes the time.
func (b bench) growth(files int) error {
	for _, shape := range []struct {
		name  string
		size  int
		build func(int) tree
	}{{"the files", files, application}, {"one file", 2000, longFile}, {"one docblock", 2000, longDocblock}} {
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
			if err := compare(max(b.runs/4, 1), command{"once", small, args}, command{verb + ", ten times " + shape.name, large, args}); err != nil {
				return err
			}
		}
	}
	return nil
}
