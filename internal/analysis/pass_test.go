package analysis_test

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

var rule = &analysis.Rule{ID: "test", Severity: analysis.Error}

const source = `<?php #[M(new N)] class A { public $plain; /** @\O */ function f($a) {} }`

func open(t *testing.T) *analysis.Sheet {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": source, "B.php": `<?php /** @\P */ class B {}`})
	file, err := scope.File(scope.Paths[0])
	if err != nil {
		t.Fatal(err)
	}
	return analysis.Sheets(scope.Project)(scope.Docblocks().Scan(file))
}

func TestAPassSeesAllMetadataBoundOnce(t *testing.T) {
	sheet := open(t)
	pass := sheet.Pass(rule)
	got := fmt.Sprint(pass.Instances(), pass.On(pass.Index.Decl("B")))
	for decl, instances := range pass.Declarations() {
		got += fmt.Sprintf(" %s=%v", decl, instances)
	}
	if want := `[#[M] new N @\O] [@\P] A=[#[M]] A::f()=[@\O]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if first := pass.Instances()[0]; sheet.Pass(&analysis.Rule{}).Bind(first.Annotation) != first {
		t.Error("another rule bound it again")
	}
}

func TestAFindingHasItsRuleAndLiesInTheFile(t *testing.T) {
	sheet := open(t)
	for given, at := range map[php.Span]php.Span{
		{Start: 1, End: 3}:    {Start: 1, End: 3},
		{Start: -1, End: 999}: {End: len(source)},
		{Start: 5, End: 2}:    {Start: 5, End: 5},
	} {
		got := sheet.Pass(rule).Report(given, "%d left", 2)
		want := analysis.Diagnostic{
			Rule: "test", Severity: analysis.Error, Message: "2 left", File: sheet.File, Span: at,
		}
		if *got != want || !slices.Contains(sheet.Diagnostics, got) {
			t.Errorf("%v: got %+v", given, got)
		}
	}
}

func TestTheFirstFailureIsKept(t *testing.T) {
	sheet := open(t)
	sheet.Pass(rule).Fail(errors.New("first"))
	sheet.Pass(rule).Fail(errors.New("second"))
	if got := fmt.Sprint(sheet.Failure); got != "first" {
		t.Errorf("got %s", got)
	}
}

func TestAnOffsetBelongsToTheInnermostDeclaration(t *testing.T) {
	file := open(t).File
	for text, want := range map[string]string{"<?php": "<nil>", "new": "A", "@": "A::f()", "$a": "A::f($a)"} {
		if got := fmt.Sprint(analysis.DeclarationAt(file, strings.Index(source, text))); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestJoinedResultsAreSortedByPathPlaceAndRule(t *testing.T) {
	finding := func(path string, start int, id string) *analysis.Diagnostic {
		return &analysis.Diagnostic{File: &php.File{Path: path}, Span: php.Span{Start: start}, Rule: id}
	}
	a, b, c, d := finding("a", 1, "y"), finding("a", 1, "z"), finding("a", 2, "x"), finding("b", 0, "x")
	got := analysis.Result{Diagnostics: []*analysis.Diagnostic{d, b}, Changes: []textedit.Change{{Path: "b"}}}
	errs := []error{errors.New("unread")}
	got.Add(analysis.Result{
		Diagnostics: []*analysis.Diagnostic{c, a}, Changes: []textedit.Change{{Path: "a"}}, Errors: errs,
		Reasons: map[string][]string{"a": {"y"}},
	})
	want := analysis.Result{
		Diagnostics: []*analysis.Diagnostic{a, b, c, d},
		Changes:     []textedit.Change{{Path: "a"}, {Path: "b"}},
		Reasons:     map[string][]string{"a": {"y"}},
		Errors:      errs,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
