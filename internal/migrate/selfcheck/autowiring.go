package selfcheck

import (
	"slices"

	"github.com/annolint/annolint/internal/autowiring"
	"github.com/annolint/annolint/internal/migrate/refusal"
	"github.com/annolint/annolint/internal/profiles"
	"github.com/annolint/annolint/php"
)

// whyWiredDifferently finds an override that inherits Symfony's @required only before, or only after,
// the metadata of any library has made its docblock come or go.
func (p declPair) whyWiredDifferently() *refusal.Reason {
	isRequired := func(profile *profiles.Profile) bool { return profile.Name == autowiring.Profile }
	if len(p.outputs) == 0 || !slices.ContainsFunc(p.job.TagProfiles, isRequired) {
		return nil
	}
	marked := autowiring.InheritanceChanges(p.job.Symbols(), p.before, p.after)
	if marked == nil {
		return nil
	}
	subject := p.outputs[0].Subject
	if p.job.To == php.Attribute {
		const format = ": without this docblock, Symfony would call the method, because %s is marked as required"
		return refusal.Of(subject, format, marked).Advise("add a line of text to the docblock, so that it stays")
	}
	const format = ": with a docblock, the method would no longer be required as %s is"
	return refusal.Of(subject, format, marked).Advise("give the method a docblock with {@inheritdoc}")
}
