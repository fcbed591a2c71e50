package project_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/annolint/annolint/config"
	"github.com/annolint/annolint/internal/classdef"
	"github.com/annolint/annolint/internal/composer"
	"github.com/annolint/annolint/internal/project"
	"github.com/annolint/annolint/internal/sources"
	"github.com/annolint/annolint/php"
)

// open returns a project on disk, where files can be skimmed, of a class A without metadata and an annotation B.
func open(t *testing.T) project.Scope {
	t.Helper()
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "A.php"), filepath.Join(dir, "B.php")}
	for i, text := range []string{"<?php class A {}", "<?php /** @Annotation @Target(\"ALL\") */ class B {}"} {
		if err := os.WriteFile(paths[i], []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	records := &composer.Project{Root: dir, Vendor: filepath.Join(dir, "vendor")}
	opened := project.Open(sources.Options{Config: &config.Config{Dir: dir}, Composer: records, Given: paths})
	return project.Scope{Project: opened, Paths: paths}
}

// describe says what a view makes of the two files.
func describe(p *project.Project, paths []string) string {
	files := make([]*php.File, len(paths))
	project.Scope{Project: p, Paths: paths}.ForEachFile(func(place int, file *php.File) { files[place] = file })
	return fmt.Sprintf("outline=%v annotation=%v %v",
		files[0].Outline, p.Symbols().Class("B").Annotation, files[1].Classes[0].Annotations)
}

func TestAViewDoesNotChangeTheProjectItCameFrom(t *testing.T) {
	const original = "outline=true annotation=true [@Target]"
	for want, derive := range map[string]func(project.Scope) *project.Project{
		"outline=false annotation=true [@Target]": func(s project.Scope) *project.Project {
			return s.For(sources.Interest{All: true}).Project
		},
		"outline=true annotation=false [@Target]": func(s project.Scope) *project.Project {
			return s.WithClasses([]*classdef.Class{{Name: "b"}})
		},
		"outline=true annotation=false [#[Attribute]]": func(s project.Scope) *project.Project {
			return s.WithTexts(map[string]string{s.Paths[1]: "<?php #[Attribute] class B {}"})
		},
	} {
		// Both remember what they have read, so the order of asking could matter.
		for _, originalFirst := range []bool{false, true} {
			scope := open(t)
			if originalFirst {
				describe(scope.Project, scope.Paths)
			}
			if got := describe(derive(scope), scope.Paths); got != want {
				t.Errorf("the view: got %s, want %s", got, want)
			}
			if got := describe(scope.Project, scope.Paths); got != original {
				t.Errorf("after the view with %s: got %s", want, got)
			}
		}
	}
}

func TestAFileThatFailsDoesNotStopTheOthers(t *testing.T) {
	scope := open(t)
	absent := filepath.Join(scope.Config.Dir, "C.php")
	scope.Paths = append(scope.Paths, absent)
	var steps atomic.Int32
	scope.Progress = func() { steps.Add(1) }
	visited := make([]bool, 3)
	errs := scope.ForEachFile(func(place int, _ *php.File) {
		if place == 0 {
			panic("broken")
		}
		visited[place] = true
	})
	if got := fmt.Sprint(visited, steps.Load(), len(errs)); got != "[false true false] 3 2" {
		t.Fatalf("got %s: %v", got, errs)
	}
	if errs[0].Error() != scope.Paths[0]+": internal error: broken" || !errors.Is(errs[1], os.ErrNotExist) {
		t.Errorf("got %v", errs)
	}
}
