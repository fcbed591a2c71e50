// Package tooltags knows the docblock tags that other tools read without Doctrine's reader, and so without an import.
package tooltags

import (
	"slices"
	"strings"

	"github.com/annolint/annolint/php"
)

// tool is a program or framework with tags of its own.
type tool struct {
	name string
	// runsTests is true for a tool whose classes the application's readers do not come to.
	runsTests bool
	// tags are its tags wherever they stand.
	tags []string
	// sharedTags have the names of well-known annotations, and are its tags only where isAtWork holds.
	sharedTags []string
	isAtWork   func(class *php.Decl) bool
}

var tools = []tool{
	{
		name:      "Behat",
		runsTests: true,
		tags: strings.Fields(`Given Then Transform BeforeSuite AfterSuite BeforeFeature AfterFeature
			BeforeScenario AfterScenario BeforeStep AfterStep`),
		sharedTags: []string{"When"},
		isAtWork:   func(class *php.Decl) bool { return mentions(class, "Behat", "Context", "@Given", "@Then") },
	},
	{
		name:      "PHPUnit",
		runsTests: true,
		tags: strings.Fields(`preCondition postCondition runClassInSeparateProcess usesDefaultClass
			backupStaticProperties excludeGlobalVariableFromBackup excludeStaticPropertyFromBackup
			outputBuffering errorHandler expectedDeprecation`),
	},
	{
		name:      "Codeception",
		runsTests: true,
		tags:      strings.Fields(`env skip incomplete prepare dataprovider`),
	},
	{
		name:      "PHPBench",
		runsTests: true,
		tags: strings.Fields(`Revs Iterations Warmup ParamProviders BeforeMethods AfterMethods
			BeforeClassMethods AfterClassMethods OutputTimeUnit OutputMode RetryThreshold`),
		sharedTags: strings.Fields(`Groups Assert Format Executor Timeout Sleep Skip Subject`),
		isAtWork:   isBenchmark,
	},
	{
		name: "Nextcloud",
		tags: strings.Fields(`NoAdminRequired NoCSRFRequired PublicPage CORS UseSession SubAdminRequired
			NoSubAdminRequired NoSameSiteCookieRequired StrictCookieRequired PasswordConfirmationRequired
			NoTwoFactorRequired TwoFactorSetUpDoneRequired BruteForceProtection AnonRateThrottle
			UserRateThrottle AuthorizedAdminSetting IgnoreOpenAPI`),
	},
	{
		name: "Phalcon",
		sharedTags: strings.Fields(`Route RoutePrefix Get Post Put Patch Delete Options Head
			Column Primary Identity Source Cache`),
		isAtWork: func(class *php.Decl) bool { return mentions(class, `Phalcon\`, "@RoutePrefix", "@Primary") },
	},
	{
		name: "a static analyser",
		tags: strings.Fields(`mixin impure sealed inheritors assert extensionScannerIgnoreFile
			extensionScannerIgnoreLine infection phpcs`),
	},
	{
		name: "phpDocumentor",
		tags: strings.Fields(`type note warning default id toc`),
	},
}

// Reader is the tool that reads a tag. Its name is empty if there is none.
type Reader struct {
	Name      string
	RunsTests bool
}

// ReaderOf returns the tool that reads such a tag in a class, which may be nil. Some take their tags in lower case too.
func ReaderOf(tag string, class *php.Decl) Reader {
	isTag := func(known string) bool { return known == tag || tag[0] >= 'a' && strings.EqualFold(known, tag) }
	for _, t := range tools {
		isShared := class != nil && slices.ContainsFunc(t.sharedTags, isTag)
		if slices.ContainsFunc(t.tags, isTag) || isShared && t.isAtWork(class) {
			return Reader{Name: t.name, RunsTests: t.runsTests}
		}
	}
	return Reader{}
}

func mentions(class *php.Decl, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(class.File.Source, word) })
}

func isBenchmark(class *php.Decl) bool {
	isSubject := func(member *php.Decl) bool {
		return member.Kind == php.Method && strings.HasPrefix(member.Name, "bench")
	}
	return strings.Contains(class.Name, "Bench") ||
		slices.ContainsFunc(class.Members, isSubject) ||
		mentions(class, "@Revs", "@Iterations", "@ParamProviders", "@BeforeMethods")
}
