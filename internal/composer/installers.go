package composer

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"slices"
	"strings"
)

//go:embed installers.txt
var usualPlaces string

// usualPlace returns the template of the directory for a type of package, or "" for one that goes to vendor/.
func usualPlace(kind string) string {
	if rest, isOld := strings.CutPrefix(kind, "typo3-flow-"); isOld {
		kind = "neos-" + rest
	}
	for line := range strings.Lines(usualPlaces) {
		pattern, place, _ := strings.Cut(strings.TrimSpace(line), " ")
		if pattern == kind && pattern != "#" {
			return place
		}
		if prefix, isFamily := strings.CutSuffix(pattern, "*"); isFamily && strings.HasPrefix(kind, prefix) {
			return strings.ReplaceAll(place, "{$Rest}", capitalized(kind[len(prefix):], ""))
		}
	}
	return ""
}

// installers is what the "extra" of a project's composer.json tells Composer's plugins.
type installers struct {
	// Paths stays JSON, since the order of its keys counts.
	Paths json.RawMessage `json:"installer-paths"`
	// Types are those that oomphinc/composer-installers-extender adds.
	Types     []string        `json:"installer-types"`
	WordPress json.RawMessage `json:"wordpress-install-dir"`
	TYPO3     struct {
		WebDir  string `json:"web-dir"`
		RootDir string `json:"root-dir"`
	} `json:"typo3/cms"`
}

// names is what the "extra" of a package says about the name of its directory.
type names struct {
	Installer string `json:"installer-name"`
	TYPO3     struct {
		Key string `json:"extension-key"`
	} `json:"typo3/cms"`
	Neos struct {
		Key string `json:"package-key"`
	} `json:"neos"`
}

// placeOf returns the directory, from the project's root, in which a plugin would install the package, or "".
func (in *installers) placeOf(p Package) string {
	isPlain := slices.Contains([]string{"", "library", "metapackage", "composer-plugin", "symfony-bundle"}, p.kind)
	if isPlain && !slices.Contains(in.Types, cmp.Or(p.kind, "library")) {
		return ""
	}
	place := cmp.Or(in.wordPressPlace(p), in.chosenPlace(p), usualPlace(p.kind))
	if place == "" {
		return ""
	}
	var named names
	_ = json.Unmarshal([]byte(p.extra), &named) // what is of another type stays empty
	vendor, name, _ := strings.Cut(p.Name, "/")
	typo3Key := cmp.Or(named.TYPO3.Key, named.Installer, p.replacedExtension(), strings.ReplaceAll(name, "-", "_"))
	return strings.NewReplacer(
		"{$vendor}", vendor,
		"{$name}", cmp.Or(named.Installer, name),
		"{$type}", p.kind,
		"{$typo3Root}", cmp.Or(in.TYPO3.RootDir, in.TYPO3.WebDir, "public"),
		"{$typo3Key}", typo3Key,
		"{$flowKey}", cmp.Or(named.Installer, p.flowNamespace(), capitalized(cmp.Or(named.Neos.Key, p.Name), ".")),
	).Replace(place)
}

// chosenPlace returns the first of the "installer-paths" that selects the package.
func (in *installers) chosenPlace(p Package) (place string) {
	vendor, _, _ := strings.Cut(p.Name, "/")
	isMeant := func(selector string) bool {
		return selector == p.Name || selector == "type:"+cmp.Or(p.kind, "library") || selector == "vendor:"+vendor
	}
	for _, entry := range membersOf(string(in.Paths)) {
		var selectors paths
		if json.Unmarshal([]byte(entry.value), &selectors) == nil && slices.ContainsFunc(selectors, isMeant) {
			return entry.key
		}
	}
	return ""
}

// wordPressPlace reads a key that holds one directory, or one for each package.
func (in *installers) wordPressPlace(p Package) string {
	if p.kind != "wordpress-core" {
		return ""
	}
	return cmp.Or(unquoted(string(in.WordPress)), unquoted(memberOf(string(in.WordPress), p.Name)))
}

// replacedExtension returns the key that an old extension of TYPO3 names under "replace".
func (p Package) replacedExtension() string {
	for _, replaced := range membersOf(p.replace) {
		if !strings.Contains(replaced.key, "/") {
			return replaced.key
		}
	}
	return ""
}

// flowNamespace returns the package's first namespace as a key of Flow's, such as "Neos.Flow".
func (p Package) flowNamespace() string {
	prefixes := slices.Concat(membersOf(memberOf(p.autoload, "psr-0")), membersOf(memberOf(p.autoload, "psr-4")))
	if len(prefixes) == 0 {
		return ""
	}
	return strings.TrimRight(strings.ReplaceAll(prefixes[0].key, `\`, "."), ".")
}

// capitalized joins the words of a name such as "acme/my-shop", each with a capital first letter.
func capitalized(name, separator string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '-' })
	for i, word := range words {
		words[i] = strings.ToUpper(word[:1]) + word[1:]
	}
	return strings.Join(words, separator)
}
