package rewrite_test

import (
	"github.com/annolint/annolint/internal/exampletest"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
)

// An Editor writes each change in the spelling that it finds, and changes the imports to fit.
func ExampleEditor() {
	rule := &lint.Rule{
		ID:      "no-admin",
		Summary: "the old access check is used",
		Run: func(pass *lint.Pass) {
			for _, in := range pass.Instances() {
				if !pass.Index.Stands(in, `App\Security\Admin`) {
					continue
				}
				finding := pass.Report(in.NameSpan, "Admin is replaced by Guarded")
				editor := rewrite.NewEditor(pass)
				editor.Rename(in, `App\Security\Guarded`)
				editor.SetArgument(in, "role", php.NewString("ROLE_ADMIN"))
				if fix, err := editor.Fix(); err == nil {
					finding.Fix = fix
				}
			}
		},
	}

	exampletest.Fix(rule, `<?php
use App\Security\Admin;

class PartController
{
    /** @Admin */
    public function edit() {}

    #[Admin]
    public function delete() {}
}`)
	// Output:
	// <?php
	// use App\Security\Guarded;
	//
	// class PartController
	// {
	//     /** @Guarded(role="ROLE_ADMIN") */
	//     public function edit() {}
	//
	//     #[Guarded(role: 'ROLE_ADMIN')]
	//     public function delete() {}
	// }
}
