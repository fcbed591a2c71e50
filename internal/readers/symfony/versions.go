package symfony

import (
	"regexp"

	"github.com/annolint/annolint/internal/semver"
)

// Versions holds those of symfony/doctrine-bridge, doctrine/doctrine-bundle and PHP. One that is zero is unknown,
// and is taken for the newest that reads annotations.
type Versions struct{ Bridge, DoctrineBundle, PHP semver.Version }

// newestBridge stands for the last release before 7.0, which dropped annotations.
var newestBridge = semver.Version{6, 4, 99}

// bridgeRules is how one version of the bridge finds and guesses mappings.
type bridgeRules struct {
	// object is "Entity" or "Document", and fileSuffix is the "orm" of User.orm.xml.
	object, fileSuffix string
	// plain and bundle guess for the two kinds of mapping. With needsType, a plain one has no guess.
	plain, bundle guesser
	needsType     bool

	usesBundlePath, retriesInClassDir, scansWholeBundle, knowsConfigDir bool
}

// since reports whether a version has a change, given the first release with it in each branch, oldest first.
// A branch between those that are listed does not have it, and any after the last does.
func since(version semver.Version, firsts ...semver.Version) bool {
	for _, first := range firsts {
		if version.Minor() == first.Minor() {
			return !version.Before(first)
		}
	}
	return !version.Before(firsts[len(firsts)-1])
}

func rulesFor(extension string, v Versions) bridgeRules {
	type release = semver.Version
	bridge := v.Bridge
	if !bridge.Known() {
		bridge = newestBridge
	}
	rules := bridgeRules{object: "Entity", fileSuffix: "orm"}
	isORM := extension != "doctrine_mongodb"
	if !isORM {
		rules.object, rules.fileSuffix = "Document", "mongodb"
	}
	from54 := since(bridge, release{5, 4, 0})
	rules.needsType = !since(bridge, release{4, 4, 27}, release{5, 2, 12}, release{5, 3, 4})
	rules.usesBundlePath = from54
	rules.retriesInClassDir = since(bridge, release{5, 4, 3}, release{6, 0, 3})
	rules.scansWholeBundle = !since(bridge, release{5, 4, 16}, release{6, 0, 16}, release{6, 1, 8})
	isOldBundle := isORM && v.DoctrineBundle.Known() && v.DoctrineBundle.Before(release{2, 5, 0})
	rules.knowsConfigDir = from54 && !isOldBundle

	rules.plain = bridgeGuesser(bridge, rules.object)
	switch {
	case v.PHP.Known() && v.PHP.Before(release{8, 0, 0}) && bridge.Before(release{6, 0, 0}):
		rules.plain = guesser{fixed: "annotation"}
	case isORM && since(v.DoctrineBundle, release{2, 17, 0}):
		rules.plain = bundleGuesser(v.DoctrineBundle)
	case isORM && !v.DoctrineBundle.Known() && !v.Bridge.Known():
		rules.plain = bundleGuesser(release{2, 99, 0})
	}
	rules.bundle = rules.plain
	if !from54 {
		rules.bundle = guesser{fixed: "annotation"}
	}
	return rules
}

// What comes before the class's name in the patterns for annotations.
const (
	onOwnLine      = `^ \* @.*`
	alsoOnOneLine  = `^(?: \*|/\*\*) @.*`
	asTheTagItself = `^(?: \*|/\*\*) @\\?(?:[a-zA-Z_[:^ascii:]][\w[:^ascii:]]*\\)*`
)

func bridgeGuesser(bridge semver.Version, object string) guesser {
	type release = semver.Version
	switch {
	case since(bridge, release{7, 0, 0}):
		return guesser{fixed: "attribute"}
	case since(bridge, release{5, 4, 19}, release{6, 0, 19}, release{6, 1, 11}, release{6, 2, 5}):
		return newGuesser(alsoOnOneLine, object+"|Embeddable")
	case since(bridge, release{5, 4, 14}, release{6, 0, 14}, release{6, 1, 6}):
		return newGuesser(onOwnLine, object+"|Embeddable")
	case since(bridge, release{5, 4, 0}):
		return newGuesser(onOwnLine, object)
	}
	// Older versions look for "Entity" among documents too.
	return newGuesser(onOwnLine, "Entity")
}

// bundleGuesser is for DoctrineBundle from 2.17, which has its own copy of the bridge's code.
// The releases after 2.17.0 are inferred from the order of the changes, and not confirmed by their tags.
func bundleGuesser(bundle semver.Version) guesser {
	type release = semver.Version
	switch {
	case bundle == release{2, 17, 0} || since(bundle, release{3, 0, 0}):
		return guesser{fixed: "attribute"}
	case since(bundle, release{2, 18, 2}):
		return newGuesser(asTheTagItself, "Entity|Embeddable|MappedSuperclass")
	case since(bundle, release{2, 18, 1}):
		return newGuesser(asTheTagItself, "Entity|Embeddable")
	}
	return newGuesser(alsoOnOneLine, "Entity|Embeddable")
}

func newGuesser(beforeName, names string) guesser {
	return guesser{
		attribute:  regexp.MustCompile(`(?m)^#\[.*(?:` + names + `)\b`),
		annotation: regexp.MustCompile(`(?m)` + beforeName + `(?:` + names + `)\b`),
	}
}
