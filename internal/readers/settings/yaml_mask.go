package settings

import (
	"regexp"
	"strings"
)

// Symfony's parser takes some characters for plain text that mean more in strict YAML: "%" and "@" at the start of
// a value, "?" between braces, and Unicode's line breaks. The strict parser gets a noncharacter in place of each.
// One character stands for one, so lines and columns stay as they are.
var (
	masker = strings.NewReplacer(
		"%", "\uFDD0", "@", "\uFDD1", "?", "\uFDD2", "`", "\uFDD3",
		"\u0085", "\uFDD4", "\u2028", "\uFDD5", "\u2029", "\uFDD6", byteOrderMark, "\uFDD7")
	unmasker = strings.NewReplacer(
		"\uFDD0", "%", "\uFDD1", "@", "\uFDD2", "?", "\uFDD3", "`",
		"\uFDD4", "\u0085", "\uFDD5", "\u2028", "\uFDD6", "\u2029", "\uFDD7", byteOrderMark,
		"\uFDD8", "[", "\uFDD9", "]", "\uFDDA", "-")
	flowMasker = strings.NewReplacer("[", "\uFDD8", "]", "\uFDD9", " -", " \uFDDA")

	// flowValue finds the unquoted values in { key: value }, which Symfony ends only at a comma or a brace.
	flowValue = regexp.MustCompile(`[{,]\s*[\w.-]+:[ \t]+[^\s'"\[{&*!#,}][^,}\r\n]*`)

	// Before Symfony 3.4 a tag's value followed a colon, as in !php/const:App\Mode::ON.
	oldTag = regexp.MustCompile(`(?m)((?:^|[:,\[{-])[ \t]*!php/(?:const|object)):`)
)

// maskYAML returns text that a strict parser reads as Symfony reads the original.
func maskYAML(text string) string {
	if strings.HasPrefix(text, "%YAML") {
		text = "#" + text[1:]
	}
	if strings.Contains(text, "!php/") {
		text = oldTag.ReplaceAllString(text, "$1 ")
	}
	return masker.Replace(text)
}

// maskFlowValues also hides the brackets and the dash in { path: ^/users/[^/]+, slug: - }. It may mistake other text
// for such a value, so it is only for a file that does not parse without it.
func maskFlowValues(text string) string {
	return flowValue.ReplaceAllStringFunc(text, func(entry string) string {
		if strings.Count(entry, "[") != strings.Count(entry, "]") {
			return entry
		}
		return flowMasker.Replace(entry)
	})
}
