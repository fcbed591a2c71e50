package rules

import (
	"strings"

	"github.com/annolint/annolint/internal/analysis"
	"github.com/annolint/annolint/internal/bind"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/symbols"
	"github.com/annolint/annolint/internal/textedit"
	"github.com/annolint/annolint/lint"
	"github.com/annolint/annolint/php"
	"github.com/annolint/annolint/schema"
)

var outdated = &lint.Rule{
	ID:      "outdated",
	Summary: "an attribute is in a form that the next major version drops",
	Doc: `Symfony 8 has no classes in the "Annotation" namespaces of Routing and the Serializer, and its constraints take no array of options.

    use Symfony\Component\Routing\Annotation\Route;

    #[Assert\Length(['max' => 20])]

The fix writes the form that lasts, and "--fix" does so as soon as every version that the project allows has it. Without "--fix", the rule reports only from the version that deprecates the old form, or when you select or enable it.`,
	Run: func(pass *lint.Pass) {
		// The fix must work on the oldest version that the file runs on.
		oldest := analysis.ProjectOf(pass).Oldest(pass.File.Path).Symbols()
		reported := map[php.Span]bool{}
		for _, in := range pass.Instances() {
			if in.Spelling != php.Attribute || in.Signature == nil || in.Signature.Profile == nil || in.Throws() != nil {
				continue
			}
			if at := namespacePlace(in); !reported[at] {
				reported[at] = reportOldName(pass, oldest, in)
			}
			reportOptions(pass, oldest, in)
		}
	},
}

func reportOldName(pass *lint.Pass, oldest *symbols.Table, in *schema.Instance) bool {
	var rules profiles.ClassRules
	profiles.Apply(in.Signature.Profile, in.Class, &rules)
	s := oldest.Signature(in.Class)
	if !rules.RemovedSince.Known() || s == nil || in.Signature.Profile.PackageOf(in.Class) == "" {
		return false
	}
	successor := s.AttributeClass(in.Class)
	if strings.EqualFold(successor, in.Class) {
		return false
	}
	const format = "%s %s has no class %s"
	finding := pass.Report(in.NameSpan, format, s.Release.Package, rules.RemovedSince, in.Class)
	offerSuccessor(pass, finding, in, successor)
	finding.OnlyFixes = !isDeprecated(in, rules.DeprecatedSince)
	// Under an alias, the class is the same. Otherwise code that names the old one would get another.
	if rules.AliasOf == "" && hasOtherUses(pass, in) {
		finding.Fix = nil
	}
	// getAttributes() compares the name as it is written.
	if finding.Fix != nil && analysis.ReadersOf(pass).AsksForAttribute(in.Class) {
		finding.Fix.Unsafe = true
	}
	return true
}

func isDeprecated(in *schema.Instance, since semver.Version) bool {
	return !in.Signature.Release.Assumed && in.Signature.Release.Passed(since)
}

// hasOtherUses reports whether the attribute's import serves anything but attributes.
func hasOtherUses(pass *lint.Pass, in *schema.Instance) bool {
	var attributes []php.Span
	for _, other := range pass.Instances() {
		if other.Spelling == php.Attribute {
			attributes = append(attributes, other.NameSpan)
		}
	}
	alias, _ := php.SplitAlias(in.Name)
	return textedit.FindAliasUses(pass.File).Outside(alias, in.Decl.Scope, attributes)
}

// reportOptions says nothing where the constructor has no parameters to use instead, until that is deprecated.
func reportOptions(pass *lint.Pass, oldest *symbols.Table, in *schema.Instance) {
	s := oldest.Signature(in.Class)
	if s == nil || !s.Rules.OptionsUntil.Known() || s.Release.Assumed {
		return
	}
	for _, options := range bind.Options(oldest, in.Annotation) {
		fix := namedArguments(oldest, s, in, options)
		isDue := isDeprecated(in, s.Rules.DeprecatedSince)
		if fix == nil && !isDue {
			continue
		}
		const format = "%s: from version %s, %s takes only named arguments"
		finding := pass.Report(options.Span, format, in.Annotation, s.Rules.OptionsUntil, s.Release.Package)
		finding.Help = helpWithOptions(s, options)
		finding.Fix = fix
		finding.OnlyFixes = !isDue
	}
}
