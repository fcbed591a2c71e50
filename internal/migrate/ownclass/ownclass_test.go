package ownclass_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/annolint/annolint/internal/migrate/job"
	"github.com/annolint/annolint/internal/migrate/ownclass"
	"github.com/annolint/annolint/internal/phptest"
	"github.com/annolint/annolint/internal/printer"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/php"
)

var (
	forth = job.Options{To: php.Attribute, OwnClasses: true}
	back  = job.Options{To: php.Docblock, OwnClasses: true}
)

// run covers A.php, and not B.php.
type run struct {
	*ownclass.Plan
	job  *job.Job
	file *php.File
}

func start(t *testing.T, options job.Options, blocked ownclass.Blocked, a, b string) run {
	t.Helper()
	scope := phptest.Project(map[string]string{"A.php": "<?php\n" + a, "B.php": "<?php\n" + b})
	scope.Paths = scope.Paths[:1]
	options.Display = filepath.Base
	j, errs := job.Load(scope, options)
	if len(errs) > 0 {
		t.Fatal(errs)
	}
	return run{ownclass.Make(j, blocked), j, j.Files[0]}
}

func (r run) changing() (names []string) {
	for _, class := range r.In(r.file) {
		names = append(names, class.Name)
	}
	return names
}

// lines returns the changed A.php after its open tag, without indentation and empty lines.
func (r run) lines(retired ownclass.Retired) (lines []string) {
	var changes printer.Changes
	edits := r.Change(r.file, retired, &changes).Edits
	fix := printer.NewFile(r.After, r.file, changes.RemovedSpans()).Fix(&changes)
	fix.Edits = append(fix.Edits, edits...)
	for line := range strings.Lines(textedit.Apply(r.job.Symbols(), r.file, fix)) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines[1:]
}

// retire lets the annotations of B.php go or stay.
func (r run) retire(usesGo bool) (ownclass.Retired, []ownclass.Fault) {
	goes := map[*php.Annotation]bool{}
	for _, decl := range r.job.Files[1].Decls {
		for _, a := range decl.Annotations {
			goes[a] = usesGo
		}
	}
	return r.Retire(ownclass.Fate{Goes: goes})
}

const tag = `/** @Annotation */ class Tag { public $name; }`

func fault(class *php.Decl, reason string) []ownclass.Fault {
	return []ownclass.Fault{{Class: class, Obstacle: ownclass.Obstacle{Reason: reason, Help: "mend it"}}}
}

func blockedTag(t *testing.T) ownclass.Blocked {
	r := start(t, forth, nil, tag, "")
	return r.Blocked.With(r.job.Symbols(), fault(r.file.Classes[0], "no"))
}

func TestOnlyClassesThatTheRunMayChangeArePicked(t *testing.T) {
	const all = tag + ` class Plain {} #[Attribute] class Mark {}
		/** @Annotation */ class Rule extends Symfony\Component\Validator\Constraint {}`
	picked := func(options job.Options, blocked ownclass.Blocked) []string {
		return start(t, options, blocked, all, `/** @Annotation */ class Outside {}`).changing()
	}
	expect(t, picked(forth, nil), "Tag", "Rule")
	expect(t, picked(back, nil), "Mark")
	expect(t, picked(job.Options{To: php.Attribute}, nil), "Rule")
	expect(t, picked(forth, blockedTag(t)), "Rule")
	expect(t, picked(job.Options{To: php.Attribute, OwnClasses: true, Only: []string{"orm"}}, nil))
	expect(t, picked(job.Options{To: php.Attribute, OwnClasses: true, PHP: semver.Version{7, 4}}, nil))
}

func TestAfterDefinesTheClassAsItWillBeAndTheJobAsItIs(t *testing.T) {
	r := start(t, forth, nil, tag, "")
	before, after := r.job.Symbols().Signature("Tag"), r.After.Symbols().Signature("Tag")
	constructed := r.Change(r.file, nil, &printer.Changes{}).Constructed
	got := []string{
		fmt.Sprint(before.Attribute, len(before.Parameters)),
		fmt.Sprint(after.Attribute, len(after.Parameters)),
		constructed[0].Name,
	}
	expect(t, got, "false 0", "true 1", "Tag")
}

const filled = `/**
 * @Annotation
 * @Target({"METHOD"})
 */
class Tag
{
    /** @var int */
    public $size = 1;
    /**
     * @Required
     * @var string
     */
    public $name;
    private $hidden;
}`

func TestAClassGainsAConstructorAndKeepsItsTagsWhileItIsUsed(t *testing.T) {
	r := start(t, forth, nil, filled, `class B { /** @Tag(name="a") */ function b() {} }`)
	retired, _ := r.retire(false)
	expect(t, r.lines(retired),
		"/**",
		"* @Annotation",
		`* @Target({"METHOD"})`,
		"* @NamedArgumentConstructor",
		`* @Attributes({@Attribute("name", type="string", required=true)})`,
		"*/",
		"#[Attribute(Attribute::TARGET_METHOD)]",
		"class Tag",
		"{",
		"/** @var int */",
		"public $size = 1;",
		"/**",
		"* @Required",
		"* @var string",
		"*/",
		"public $name;",
		"private $hidden;",
		"public function __construct(string $name, int $size = 1)",
		"{",
		"$this->name = $name;",
		"$this->size = $size;",
		"}",
		"}")
}

func TestARetiredClassLosesItsTagsAndRepeatsIfAUseDoes(t *testing.T) {
	r := start(t, forth, nil, filled, `class B { /** @Tag(name="a") @Tag(name="b") */ function b() {} }`)
	retired, _ := r.retire(true)
	expect(t, r.lines(retired),
		"#[Attribute(Attribute::TARGET_METHOD | Attribute::IS_REPEATABLE)]",
		"class Tag",
		"{",
		"/** @var int */",
		"public $size = 1;",
		"/**",
		"* @var string",
		"*/",
		"public $name;",
		"private $hidden;",
		"public function __construct(string $name, int $size = 1)",
		"{",
		"$this->name = $name;",
		"$this->size = $size;",
		"}",
		"}")
}

func TestAnAttributeClassGainsTheTagsThatDoctrineNeeds(t *testing.T) {
	const named = "#[Attribute(Attribute::TARGET_CLASS)]\nclass Tag { function __construct($name) {} }"
	expect(t, start(t, back, nil, named, "").lines(nil),
		"/**",
		"* @Annotation",
		"* @NamedArgumentConstructor",
		`* @Target({"CLASS"})`,
		"*/",
		"#[Attribute(Attribute::TARGET_CLASS)]",
		"class Tag { function __construct($name) {} }")
	const byArray = "#[Attribute]\nclass Tag { function __construct(array $values) {} }"
	expect(t, start(t, back, nil, byArray, `#[Tag(['a' => 1])] class B {}`).lines(nil),
		"/**",
		"* @Annotation",
		"*/",
		"#[Attribute]",
		"class Tag { function __construct(array $values) {} }")
}

func TestAClassIsRetiredOnlyIfNothingNeedsItAsAnAnnotation(t *testing.T) {
	const use = `/** @Tag */ class B {}`
	keep := job.Options{To: php.Attribute, OwnClasses: true, Keep: true}
	tests := []struct {
		name         string
		options      job.Options
		class        string
		usesGo, want bool
	}{
		{"all uses go", forth, tag, true, true},
		{"a use stays", forth, tag, false, false},
		{"the run keeps the old spelling", keep, tag, true, false},
		{"its docblock has an example", forth, "/** Write @Tag here.\n * @Annotation */ class Tag {}", true, false},
		{
			"a subclass stays an annotation", forth,
			tag + "/** Write @Sub here.\n * @Annotation */ class Sub extends Tag {}", true, false,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			r := start(t, test.options, nil, test.class, use)
			retired, faults := r.retire(test.usesGo)
			if got := retired[r.file.Classes[0]]; got != test.want || len(faults) > 0 {
				t.Errorf("got %t and the faults %v, want %t", got, faults, test.want)
			}
		})
	}
}

func TestAStayingUseThatAConstructorWouldBreakIsAFault(t *testing.T) {
	const class = `/** @Annotation */ class Tag { public $a; public $value; }`
	r := start(t, forth, nil, class, `/** @Tag(1, 2) */ class B {}`)
	_, faults := r.retire(false)
	why := ownclass.Obstacle{
		Reason: "its use at B.php:2 stays an annotation (it is outside the given paths), " +
			"and would not mean the same with a constructor",
		Help: `write that use as @Tag(value={1, 2})`,
	}
	if want := []ownclass.Fault{{Class: r.file.Classes[0], Obstacle: why}}; !slices.Equal(faults, want) {
		t.Errorf("got %v, want %v", faults, want)
	}
	if _, faults := r.retire(true); len(faults) > 0 {
		t.Errorf("a use that goes gives %v", faults)
	}
}

func TestAClassThatCannotGetAConstructorIsBlocked(t *testing.T) {
	const opening = `/** @Annotation */ class Tag `
	tests := []struct{ a, b, want string }{
		{opening + `extends Gone { public $a; }`, "", "it builds on Gone, whose source is not here"},
		{
			tag, `/** @Annotation */ class Sub extends Tag {}`,
			"its subclass Sub would inherit the new constructor, and stays as it is: it is outside the given paths",
		},
		{
			opening + `{ public $a; function __construct() { return; } }`, "",
			"its constructor can return early, at A.php:2",
		},
		{
			opening + `{ use T; public $a; }`, `trait T { function __construct() {} }`,
			"its constructor comes from a trait, at B.php:2, and a new one would hide it",
		},
		{
			opening + `{ public $a = 1; function __construct() {} }`, `/** @Tag(a=null) */ class B {}`,
			"its use at B.php:2 sets null, which a constructor would take for no value",
		},
	}
	for _, test := range tests {
		r := start(t, forth, nil, test.a, test.b)
		expect(t, append(r.changing(), r.Blocked.Why("TAG").Reason), test.want)
	}
}

func TestBlockingAClassBlocksItsParentInACopyAndKeepsEarlierReasons(t *testing.T) {
	r := start(t, forth, nil, tag+`/** @Annotation */ class Sub extends Tag {}`, "")
	first := r.Blocked.With(r.job.Symbols(), fault(r.file.Classes[1], "first"))
	more := first.With(r.job.Symbols(), fault(r.file.Classes[1], "second"))
	expect(t, []string{more.Why("Sub").Reason, more.Message("Tag")},
		"first",
		"the class Tag stays as it is: its subclass Sub would inherit the new constructor, and stays as it is: first")
	if len(r.Blocked) > 0 {
		t.Errorf("the original has gained %v", r.Blocked)
	}
}

func TestWhyNotSaysWhatToDo(t *testing.T) {
	whyNot := func(r run) []string {
		message, help := r.WhyNot(r.job.Symbols().Signature("Tag"))
		return []string{message, help}
	}
	expect(t, whyNot(start(t, forth, blockedTag(t), tag, "")), "the class Tag stays as it is: no", "mend it")
	expect(t, whyNot(start(t, job.Options{To: php.Attribute}, nil, tag, "")),
		"Tag is the project's own class, and the code that reads it would not see an attribute",
		"pass --own-classes, and give that code the class that annolint reader prints")
	expect(t, whyNot(start(t, forth, nil, "", tag)),
		"the class Tag is no attribute yet, and is outside the given paths",
		"add B.php to the paths")
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\ngot  %q\nwant %q", got, want)
	}
}
