package annolint_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/apitest"
)

// This is apart from -update, so that refreshing the scripts cannot hide a break.
var recordAPI = flag.String("record-api", "", "record the API of the release that is checked out in `DIR`")

const (
	modulePath  = "github.com/annolint/annolint"
	releasedAPI = "testdata/api/released.txt"
)

// After a release, record it: go test . -run ReleasedAPI -record-api=.
func TestTheReleasedAPIStillExists(t *testing.T) {
	if *recordAPI != "" {
		facts := apitest.Describe(modulePath, publicPackages(t, *recordAPI), nil)
		if err := os.WriteFile(releasedAPI, []byte(facts.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	// The go command does not see what "go list" reads. Listing the files keeps it from reusing a stale result.
	sourceFiles(t)
	released := apitest.Parse(read(t, releasedAPI))
	if len(released) == 0 {
		t.Fatalf("%s is empty", releasedAPI)
	}
	current := apitest.Describe(modulePath, publicPackages(t, "."), released)
	for _, broken := range apitest.Breaks(released, current) {
		t.Error(broken)
	}
}

// publicPackages loads what another module can import, from the compiler's export data.
func publicPackages(t *testing.T, dir string) []*types.Package {
	const format = "{{.ImportPath}} {{.Name}} {{.Export}}"
	list := exec.Command("go", "list", "-C", dir, "-export", "-f", format, "-deps", "./...")
	list.Env = append(os.Environ(), "GOPROXY=off")
	list.Stderr = os.Stderr
	printed, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	exports := map[string]string{}
	var public []string
	for line := range strings.Lines(string(printed)) {
		fields := strings.SplitN(strings.TrimRight(line, "\r\n"), " ", 3)
		importPath, name, export := fields[0], fields[1], fields[2]
		exports[importPath] = export
		isOurs := strings.HasPrefix(importPath+"/", modulePath+"/")
		if isOurs && name != "main" && !strings.Contains(importPath+"/", "/internal/") {
			public = append(public, importPath)
		}
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(importPath string) (io.ReadCloser, error) {
		return os.Open(exports[importPath])
	})
	var packages []*types.Package
	for _, importPath := range public {
		loaded, err := loader.Import(importPath)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, loaded)
	}
	return packages
}

// sourceFiles returns the module's Go files, without the tests.
func sourceFiles(t *testing.T) (paths []string) {
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		isIgnored := entry.Name() == "testdata" || entry.Name() == "vendor" || entry.Name()[0] == '.'
		if entry.IsDir() && isIgnored {
			return fs.SkipDir
		}
		if path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			paths = append(paths, name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

func TestDeprecatedNamesAreMarkedAndKeptApart(t *testing.T) {
	for _, name := range sourceFiles(t) {
		for _, fault := range deprecationFaults(t, name, read(t, name)) {
			t.Error(fault)
		}
	}
}

func TestDeprecationFaultsAreFound(t *testing.T) {
	const source = `package p
import "io"
// Deprecated: use io.EOF.
var Marked = io.EOF
// Mentioned has the word
// Deprecated: but not at the start of a paragraph.
func Mentioned() {}
const (
	// Deprecated: use 1.
	One = 1
	Two = 2
)
// Deprecated: use int.
type (
	Grouped int
)`
	for name, want := range map[string][]string{
		"deprecated.go": {
			`deprecated.go:7: the declaration needs a "Deprecated:" paragraph`,
			`deprecated.go:11: the declaration needs a "Deprecated:" paragraph`,
		},
		"other.go": {
			"other.go:4: a deprecated declaration belongs in deprecated.go",
			"other.go:10: a deprecated declaration belongs in deprecated.go",
			"other.go:15: a deprecated declaration belongs in deprecated.go",
		},
	} {
		got := deprecationFaults(t, name, source)
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func deprecationFaults(t *testing.T, name, source string) (faults []string) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	wantsMark := path.Base(name) == "deprecated.go"
	check := func(at token.Pos, docs ...*ast.CommentGroup) {
		place := fmt.Sprintf("%s:%d", name, positions.Position(at).Line)
		isMarked := slices.ContainsFunc(docs, saysDeprecated)
		switch {
		case wantsMark && !isMarked:
			faults = append(faults, place+`: the declaration needs a "Deprecated:" paragraph`)
		case isMarked && !wantsMark:
			faults = append(faults, place+": a deprecated declaration belongs in deprecated.go")
		}
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			check(decl.Pos(), decl.Doc)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					check(spec.Pos(), decl.Doc, spec.Doc)
				case *ast.ValueSpec:
					check(spec.Pos(), decl.Doc, spec.Doc)
				}
			}
		}
	}
	return faults
}

func saysDeprecated(doc *ast.CommentGroup) bool {
	return strings.Contains("\n\n"+doc.Text(), "\n\nDeprecated: ")
}
