package script_test

import (
	"testing"

	"github.com/annolint/annolint/internal/textedit"
)

// withMetadata returns a file whose one class has the metadata.
func withMetadata(metadata string) string {
	if metadata != "" {
		metadata += "\n"
	}
	return "<?php\nnamespace App;\n\n" + metadata + "class Part {}\n"
}

func TestOperations(t *testing.T) {
	const (
		annotation = `/** @\Old(a=1, b="x") */`
		attribute  = `#[\Old(a: 1, b: "x")]`
		// Of the classes in the file's own namespace, only one in a docblock gets an import.
		use = "use App\\Fresh;\n\n"
	)
	tests := []struct{ fix, before, after string }{
		{`rename(old, r"App\Fresh")`, annotation, use + `/** @Fresh(a=1, b="x") */`},
		{`rename(old, r"App\Fresh")`, attribute, `#[Fresh(a: 1, b: "x")]`},
		{`set_argument(old, "a", 2)`, annotation, `/** @\Old(a=2, b="x") */`},
		{`set_argument(old, "c", "y")`, attribute, `#[\Old(a: 1, b: "x", c: 'y')]`},
		{
			`set_argument(old, "a", [None, True, 1.5, {"k": "v"}])`, annotation,
			`/** @\Old(a={null, true, 1.5, {"k"="v"}}, b="x") */`,
		},
		{
			`set_argument(old, "a", [None, True, 1.5, {"k": "v"}])`, attribute,
			`#[\Old(a: [null, true, 1.5, ['k' => 'v']], b: "x")]`,
		},
		{
			`set_argument(old, "a", constant(r"App\Role::ADMIN"))`, attribute,
			`#[\Old(a: Role::ADMIN, b: "x")]`,
		},
		{`rename_argument(old, "a", "c")`, annotation, `/** @\Old(c=1, b="x") */`},
		{`rename_argument(old, "a", "c")`, attribute, `#[\Old(c: 1, b: "x")]`},
		{`remove_argument(old, "a")`, annotation, `/** @\Old(b="x") */`},
		{`remove_argument(old, "missing")`, attribute, attribute},
		{`[remove_argument(old, "a"), remove_argument(old, "b")]`, attribute, `#[\Old]`},
		{`remove_annotation(old)`, annotation, ""},
		{`remove_annotation(old)`, attribute, ""},
		{`add_annotation(cls, r"App\Fresh")`, attribute, attribute + "\n#[Fresh]"},
		{`add_annotation(cls, r"App\Fresh", [1, 2])`, attribute, attribute + "\n#[Fresh(1, 2)]"},
		{
			`add_annotation(cls, r"App\Fresh", {"n": 1})`, annotation,
			use + "/**\n * @\\Old(a=1, b=\"x\")\n * @Fresh(n=1)\n */",
		},
		{
			`add_annotation(cls, r"App\Fresh", spelling = "attribute")`, annotation,
			annotation + "\n#[Fresh]",
		},
		{
			`add_annotation(cls, r"App\Fresh", spelling = "annotation")`, attribute,
			use + "/**\n * @Fresh\n */\n" + attribute,
		},
	}
	for _, test := range tests {
		t.Run(test.fix, func(t *testing.T) {
			body := "old = file.annotations()[0]\ncls = old.declaration\n" +
				"file.report(old, 'm', fix = " + test.fix + ")"
			d, scope := onlyFinding(t, body, withMetadata(test.before))
			got := textedit.Apply(scope.Symbols(), d.File, d.Fix)
			want := withMetadata(test.after)
			if got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}

func TestFixIsSafeUnlessTheScriptSaysOtherwise(t *testing.T) {
	for arguments, want := range map[string]bool{"": false, ", unsafe = True": true} {
		d, _ := onlyFinding(t, names+"file.report(route, 'm', fix = remove_annotation(route)"+arguments+")", part)
		if d.Fix.Unsafe != want {
			t.Errorf("with %q, Unsafe is %t", arguments, d.Fix.Unsafe)
		}
	}
}
