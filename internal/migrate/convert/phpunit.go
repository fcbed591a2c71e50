package convert

import (
	"slices"

	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/semver"
	"github.com/annolint/annolint/internal/testcase"
	"github.com/annolint/annolint/php"
)

// PHPUnit 12 warns about attributes whose tags were fine, and a warning fails the run. This file deals with those
// that depend on more than the tag's text; the profile has the others.

const requirementKey = "versionRequirement"

// fitToPHPUnit changes the fresh nodes so that no later PHPUnit warns about them, or says why it cannot.
func (r tagReview) fitToPHPUnit() *refusal.Reason {
	if r.input.Profile.Name != testcase.Profile {
		return nil
	}
	for _, n := range r.fresh {
		if why, advice := testcase.WhyDataWarns(r.table, n.origin); why != "" {
			return refusal.Of(n.origin, ": %s", why).Advise(advice)
		}
		if why := r.completeVersion(n); why != nil {
			return why
		}
		if why := r.declareTarget(n); why != nil {
			return why
		}
	}
	r.dropRepeatedTargets()
	return nil
}

func (r tagReview) completeVersion(n *node) *refusal.Reason {
	requirement := n.get(requirementKey)
	if requirement == nil || !testcase.IsIncomplete(requirement.Text) {
		return nil
	}
	var completed string
	switch n.class {
	case testcase.RequiresPHP:
		completed = testcase.Completed(requirement.Text, r.PHP)
	case testcase.RequiresPHPUnit:
		oldest := semver.Later(r.table.Versions.Of(testcase.Package), r.input.Profile.AttributesSince)
		completed = testcase.Completed(requirement.Text, oldest)
	}
	if completed == "" {
		const format = ": PHPUnit 12.5 warns about %q, because its version does not have three numbers"
		return refusal.Of(n.origin, format, requirement.Text).
			Advise(`write it like ">= 8.1.0"; mind that 8.1 is not equal to 8.1.0 in this comparison`)
	}
	if testcase.CoversPreReleases(completed) {
		const format = `@requires: %q becomes %q, because PHPUnit 12.5 warns without three numbers; ` +
			`with "-dev" the pre-releases of that version count as they did`
		r.say(refusal.Coerced, n.origin.Span, format, requirement.Text, completed)
	}
	n.fields[n.place(requirementKey)].value = stringTerm(completed)
	return nil
}

// comparable returns a field's value in a form that is equal before and after completeVersion.
func (n *node) comparable(f field) *term {
	isCompleted := n.class == testcase.RequiresPHP || n.class == testcase.RequiresPHPUnit
	if !isCompleted || f.value.Kind != php.String {
		return f.value
	}
	value := *f.value.Value
	value.Text = testcase.ForReleases(value.Text)
	return &term{Value: &value}
}

// declareTarget names an inherited method by the class that declares it.
func (r tagReview) declareTarget(n *node) *refusal.Reason {
	target, isTarget := testcase.TargetOf(r.table, n.origin)
	if !isTarget {
		return nil
	}
	if why := target.WhyInvalid(r.table, r.input.Decl.File); why != "" {
		return refusal.Of(n.origin, ": %s, so PHPUnit 12 warns when it measures coverage", why).
			Advise("correct the tag or remove it; --unsafe makes it a @see")
	}
	if declared := target.Declared(r.table); declared != target {
		const format = "@%s: %s becomes %s, because PHPUnit 12 finds a method only where it is declared"
		r.say(refusal.Coerced, n.origin.Span, format, n.origin.Name, target, declared)
		n.fields[n.place("className")].value = &term{Value: &php.Value{Kind: php.ClassName, Class: declared.Class}}
	}
	return nil
}

// dropRepeatedTargets keeps one attribute for each target: the first that covers it, or else the first that uses it.
func (r tagReview) dropRepeatedTargets() {
	targets := map[*node]testcase.Target{}
	kept := map[string]*node{}
	for _, n := range slices.Concat(r.existing, r.fresh) {
		target, isTarget := testcase.TargetOf(r.table, n.origin)
		if !isTarget {
			continue
		}
		target = target.Declared(r.table)
		targets[n] = target
		if earlier := kept[target.Code()]; earlier == nil || !targets[earlier].Includes(target) {
			kept[target.Code()] = n
		}
	}
	r.fresh = slices.DeleteFunc(r.fresh, func(n *node) bool {
		target, isTarget := targets[n]
		other := kept[target.Code()]
		if !isTarget || other == n {
			return false
		}
		format := "dropped %s, because PHPUnit 12 warns about it beside the %s of the same code"
		if targets[other].IsCovered != target.IsCovered {
			format += "; coverage stays the same, and phpunit --uses no longer selects this class by it"
		}
		r.say(refusal.Dropped, n.origin.Span, format, quoted(r.input.Decl.File, n.origin.Span), other.origin)
		return true
	})
}
