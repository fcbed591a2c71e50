package rules

import (
	"slices"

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
			for i, second := range instances {
				if earlier := repeated(second, instances[:i]); earlier != nil {
					reportRepeat(pass, earlier, second)
				}
			}
		}
	},
}

// repeated returns the earlier instance that this one must not repeat, or nil.
func repeated(in *schema.Instance, earlier []*schema.Instance) *schema.Instance {
	s := in.Signature
	if s == nil || in.Spelling == php.Attribute && (s.Repeatable || !s.Attribute || s.Approximate) || in.Spelling == php.Docblock && s.ReadsWhich(in.Decl) == "all" {
		return nil
	}
	if i := slices.IndexFunc(earlier, func(other *schema.Instance) bool {
		return other.Spelling == in.Spelling && other.Signature != nil && other.Signature.Name == s.Name
	}); i >= 0 {
		return earlier[i]
	}
	return nil
}

func reportRepeat(pass *lint.Pass, earlier, second *schema.Instance) {
	finding := pass.Report(second.NameSpan, "%s is already used on line %d", second.Annotation, pass.File.Line(earlier.Span.Start))
	if which := second.Signature.ReadsWhich(second.Decl); second.Spelling == php.Attribute {
		finding.Severity, finding.Help = lint.Error, "the attribute is not repeatable"
	} else if which != "one" {
		finding.Help = "only the " + which + " is read"
	}
	text := func(in *schema.Instance) string {
		return (&php.Value{Kind: php.Object, Object: in.Annotation}).String()
	}
	if text(earlier) != text(second) || earlier.Err != nil || second.Err != nil {
		return
	}
	// Removing the one that is read would hand over to a third that may differ.
	surplus, editor := second, rewrite.NewEditor(pass)
	if second.Spelling == php.Docblock && second.Signature.ReadsWhich(second.Decl) == "last" {
		surplus = earlier
	}
	editor.Remove(surplus)
	finding.Fix, _ = editor.Fix()
}
