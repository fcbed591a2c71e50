package acting

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/profiles"
)

func TestEachClaimOfAProfileHasATest(t *testing.T) {
	proven := provenProfiles(t)
	for _, profile := range profiles.AllBuiltin() {
		if profile.ConvertsAll() && profile.GeneralReader == "" {
			t.Errorf(`%s needs "tested" or "general-reader": without either, all of its classes convert`, profile.Name)
		}
		claims := len(profile.Tested) > 0 || profile.GeneralReader != ""
		if claims && !slices.Contains(proven, profile.Name) {
			t.Errorf("no test in conformance calls acting.Prove for %q", profile.Name)
		}
		if slices.ContainsFunc(profile.Tested, func(class string) bool { return strings.Contains(class, "*") }) {
			t.Errorf("%s must name each class that was tested", profile.Name)
		}
	}
}

// provenProfiles returns the names that the conformance tests give to acting.Prove.
func provenProfiles(t *testing.T) (names []string) {
	paths, _ := filepath.Glob("../*/*_test.go")
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if call, isCall := node.(*ast.CallExpr); isCall && isProve(call) {
				name, _ := strconv.Unquote(call.Args[1].(*ast.BasicLit).Value)
				names = append(names, name)
			}
		}
	}
	return names
}

func isProve(call *ast.CallExpr) bool {
	function, isSelector := call.Fun.(*ast.SelectorExpr)
	if !isSelector || function.Sel.Name != "Prove" || len(call.Args) != 3 {
		return false
	}
	_, isLiteral := call.Args[1].(*ast.BasicLit)
	return isLiteral
}
