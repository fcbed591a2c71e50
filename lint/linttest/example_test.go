package linttest_test

import (
	"fmt"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/lint/linttest"
)

// printer stands in for the *testing.T that a real test passes.
type printer struct{}

func (printer) Helper()           {}
func (printer) Error(args ...any) { fmt.Println(args...) }

// The fixture testdata/Routes.php has two mistakes, to show how each kind fails:
//
//	#[Route('/a')] // want: route-needs-name has no name
//	#[Route('/b')]
//	#[Route('/c', name: 'c')] // want: route-needs-name
func ExampleRun() {
	rule := &lint.Rule{
		ID:      "route-needs-name",
		Summary: "a route has no name",
		Run: func(pass *lint.Pass) {
			for _, in := range pass.Instances() {
				isRoute := pass.Index.Stands(in, `Symfony\Component\Routing\Annotation\Route`)
				if isRoute && in.Value("name") == nil {
					pass.Report(in.NameSpan, "%s has no name", in.Annotation)
				}
			}
		},
	}

	linttest.Run(printer{}, "testdata", rule)
	// Output:
	// Routes.php:13: missing: route-needs-name
	// Routes.php:10: unexpected: route-needs-name #[Route] has no name
}
