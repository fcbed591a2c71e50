package apitest

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

type onlyPackage struct{ pkg *types.Package }

func (o onlyPackage) Import(string) (*types.Package, error) { return o.pkg, nil }

func compile(t *testing.T, path, source string, imported *types.Package) *types.Package {
	t.Helper()
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, 0)
	if err != nil {
		t.Fatal(err)
	}
	settings := types.Config{Importer: onlyPackage{imported}, IgnoreFuncBodies: true}
	pkg, err := settings.Check(path, positions, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

func TestBreaks(t *testing.T) {
	const internal = "package core; type Moved struct{ Next *Moved }; func (Moved) M(m []Moved) {}"
	for _, test := range []struct{ name, before, after, want string }{
		{"addition", "type T struct{ A int }", "type T struct{ A, B int }; func F() {}", ""},
		{"parameter name", "func F(a byte) (b error)", "func F(c uint8) error", ""},
		{"now comparable", "type T struct{ a []int }", "type T struct{}", ""},
		{
			"moved behind aliases",
			"type T struct{ Next *T }; func (T) M([]T); func F(T)",
			`import "m/internal/core"; type A = core.Moved; type T = core.Moved; func F(core.Moved)`,
			"",
		},
		{"hidden type renamed", "type a []a; var V a", "type b []b; var V b", ""},
		{
			"hidden type changed",
			"type a struct{ F int }; var V a",
			"type a struct{}; var V a",
			"p.V changed from var hidden{struct; .F: field int} to var hidden{struct}",
		},
		{
			"hidden types gain members",
			"type a struct{ F b }; type b struct{ H int }; func G(a, b)",
			"type a struct{ E int; F b }; type b struct{ H, I int }; func G(a, b)",
			"",
		},
		{
			"member of an inner hidden type changed",
			"type a struct{ F b }; type b struct{ H int }; var V a",
			"type a struct{ F b }; type b struct{ H bool }; var V a",
			"p.V changed from var hidden{struct; .F: field hidden{struct; .H: field int}} " +
				"to var hidden{struct; .F: field hidden{struct; .H: field bool}}",
		},
		{"kind of a hidden type", "type a int; var V a", "type a bool; var V a", "p.V changed from var hidden{int} to var hidden{bool}"},
		{
			"change behind a hidden type",
			"type a int; func F(a, int)",
			"type a int; func F(a, bool)",
			"p.F changed from func(hidden{int}, int) to func(hidden{int}, bool)",
		},
		{
			"change before a hidden type",
			"type a int; var V a",
			"type a int; var V *a",
			"p.V changed from var hidden{int} to var *hidden{int}",
		},
		{"removal", "func F(); func G()", "func G()", "p.F is gone; it was func()"},
		{"signature", "func F(...int)", "func F([]int)", "p.F changed from func(...int) to func([]int)"},
		{
			"constant",
			"const C = 1",
			"const C = 2",
			"p.C changed from const untyped int = 1 to const untyped int = 2",
		},
		{"kind", "type T uint8", "type T int", "p.T changed from type uint8 to type int"},
		{"comparable", "type T struct{}", "type T struct{ a []int }", "p.T == is gone; it was comparable"},
		{
			"field",
			"type T struct{ A int }",
			"type T struct{ e }; type e struct{ A int }",
			"p.T.A changed from field int to promoted field int",
		},
		{
			"promotion",
			"type T struct{ *e }; type e struct{ A int }; func (*e) M()",
			"type T struct{}",
			"(*p.T).M is gone; it was method func()\n" +
				"p.T.A is gone; it was promoted field int\n" +
				"p.T.M is gone; it was method func()",
		},
		{"receiver", "type T int; func (T) M()", "type T int; func (*T) M()", "p.T.M is gone; it was method func()"},
		{
			"interface",
			"type I interface{ A() }",
			"type I interface{ A(); B() }",
			"p.I changed from type interface{A()} to type interface{A(); B()}",
		},
		{"two types merged", "type A int; type B int", "type A int; type B = A",
			"p.B changed from type int to alias of p.A\np.B == is gone; it was comparable"},
	} {
		t.Run(test.name, func(t *testing.T) {
			core := compile(t, "m/internal/core", internal, nil)
			describe := func(source string, released Facts) Facts {
				return Describe("m", []*types.Package{compile(t, "m/p", "package p; "+source, core)}, released)
			}
			released := Parse(describe(test.before, nil).String())
			got := strings.Join(Breaks(released, describe(test.after, released)), "\n")
			if got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}
