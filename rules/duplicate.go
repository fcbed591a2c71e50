package rules

import (
	"cmp"

	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/rewrite"
	"github.com/annolint/annolint/schema"
)

var duplicate = &lint.Rule{
	ID:      "duplicate",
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
			reportProblems(pass, in, "duplicate")
		}
		for _, instances := range pass.Declarations() {
			if repeats := repeatsAmong(instances); len(repeats) > 0 {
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
		s := in.Signature
		if s == nil || in.Spelling == php.Attribute && (s.Repeatable || !s.Attribute || s.Approximate) || in.Spelling == php.Docblock && s.ReadsWhich(in.Decl) == "all" {
			continue
		} else if key := (use{s.Name, in.Spelling}); first[key] == nil {
			first[key] = in
		} else if repeats == nil {
			repeats = map[*schema.Instance]*schema.Instance{in: first[key]}
		} else {
			repeats[in] = first[key]
		}
	}
	return repeats
}

// reportRepeats gives the findings of one declaration one fix, since they all edit the same docblock.
func reportRepeats(pass *lint.Pass, instances []*schema.Instance, repeats map[*schema.Instance]*schema.Instance) {
	text := func(in *schema.Instance) string {
		return (&php.Value{Kind: php.Object, Object: in.Annotation}).String()
	}
	var fixable []*lint.Diagnostic
	editor, latestCopy := rewrite.NewEditor(pass), map[*schema.Instance]*schema.Instance{}
	for _, second := range instances {
		first := repeats[second]
		if first == nil {
			continue
		}
		finding := pass.Report(second.NameSpan, "%s is already used on line %d", second.Annotation, pass.File.Line(first.Span.Start))
		which := second.Signature.ReadsWhich(second.Decl)
		if second.Spelling == php.Attribute {
			finding.Severity, finding.Help = lint.Error, "the attribute is not repeatable"
		} else if which != "one" {
			finding.Help = "only the " + which + " is read"
		}
		if text(first) != text(second) || first.Err != nil || second.Err != nil {
			continue
		}
		// Removing the one that is read would hand over to a third that may differ.
		surplus := second
		if second.Spelling == php.Docblock && which == "last" {
			surplus, latestCopy[first] = cmp.Or(latestCopy[first], first), second
		}
		editor.Remove(surplus)
		fixable = append(fixable, finding)
	}
	fix, _ := editor.Fix()
	for _, finding := range fixable {
		finding.Fix = fix
	}
}
