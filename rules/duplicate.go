package rules

import (
	"cmp"

	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

var duplicate = &lint.Rule{
	ID:      bind.Duplicate.RuleID(),
	Summary: "metadata that may stand once is used twice, or a key is given twice",
	Doc: `Repeating an attribute that is not repeatable throws, and is an error. Repeating an annotation is silent: the ORM reads the last one on a class and the first on a property, and drops the others.

    /**
     * @ORM\Column(length=5)
     * @ORM\Column(length=6)
     */

An annotation is reported only if its profile, or "repeatable = false" in a [[class]], says that one is read. Two "@Groups" add up, and are fine.

The fix removes a duplicate that is identical.`,
	Run: func(pass *lint.Pass) {
		for _, in := range pass.Instances() {
			reportProblems(pass, in, bind.Duplicate)
		}
		for _, instances := range pass.Declarations() {
			repeats := repeatsAmong(instances)
			if len(repeats) > 0 {
				reportRepeats(pass, instances, repeats)
			}
		}
	},
}

// repeatsAmong maps each instance that must not repeat an earlier one to the first of them.
func repeatsAmong(instances []*schema.Instance) (repeats map[*schema.Instance]*schema.Instance) {
	type use struct {
		class    string
		spelling php.Spelling
	}
	first := map[use]*schema.Instance{}
	for _, in := range instances {
		if mayRepeat(in) {
			continue
		}
		key := use{in.Signature.Name, in.Spelling}
		if first[key] == nil {
			first[key] = in
			continue
		}
		if repeats == nil {
			repeats = map[*schema.Instance]*schema.Instance{}
		}
		repeats[in] = first[key]
	}
	return repeats
}

// mayRepeat is false only for metadata that is known to stand once.
func mayRepeat(in *schema.Instance) bool {
	s := in.Signature
	switch {
	case s == nil:
		return true // nothing is known about the class
	case in.Spelling == php.Docblock:
		return s.ReadsWhich(in.Decl) == "all"
	case !s.Attribute:
		return true // "not-metadata" reports it
	case s.Approximate:
		return true // the installed version may differ from the catalogued one
	}
	return s.Repeatable
}

// reportRepeats gives the findings of one declaration one fix, since they all edit the same docblock.
func reportRepeats(pass *lint.Pass, instances []*schema.Instance, repeats map[*schema.Instance]*schema.Instance) {
	var fixable []*lint.Diagnostic
	editor := rewrite.NewEditor(pass)
	latestCopy := map[*schema.Instance]*schema.Instance{}
	for _, second := range instances {
		first := repeats[second]
		if first == nil {
			continue
		}
		line := pass.File.Line(first.Span.Start)
		finding := pass.Report(second.NameSpan, "%s is already used on line %d", second.Annotation, line)
		which := second.Signature.ReadsWhich(second.Decl)
		if second.Spelling == php.Attribute {
			finding.Severity = lint.Error
			finding.Help = "the attribute is not repeatable"
		} else if which != "one" {
			finding.Help = "only the " + which + " is read"
		}
		if !areIdentical(first, second) {
			continue
		}
		// Where the last one is read, the earlier copy goes. Of A, B, A, removing the last A would make B count.
		surplus := second
		if second.Spelling == php.Docblock && which == "last" {
			surplus = cmp.Or(latestCopy[first], first)
			latestCopy[first] = second
		}
		editor.Remove(surplus)
		fixable = append(fixable, finding)
	}
	fix, _ := editor.Fix()
	for _, finding := range fixable {
		finding.Fix = fix
	}
}

// areIdentical compares the printed forms, so that white space does not count.
func areIdentical(a, b *schema.Instance) bool {
	printed := func(in *schema.Instance) string {
		value := php.Value{Kind: php.Object, Object: in.Annotation}
		return value.String()
	}
	return a.Err == nil && b.Err == nil && printed(a) == printed(b)
}
