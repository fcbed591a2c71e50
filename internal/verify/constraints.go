package verify

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An annotation stores its values in a constraint as they are written. An attribute passes them through typed
// parameters, so "3" becomes 3. These are the options for which Symfony's validators then give the same verdict and
// the same message. Others are not: UniqueEntity takes a string in ignoreNull for the name of a field, and Count
// prints a string in divisibleBy with quotes. Nothing is known of a project's own constraints.
var (
	numberOptions = map[string][]string{
		"Choice":                 {"min", "max"},
		"Cidr":                   {"netmaskMin", "netmaskMax"},
		"Count":                  {"min", "max"},
		"File":                   {"filenameMaxLength"},
		"Length":                 {"min", "max"},
		"NotCompromisedPassword": {"threshold"},
		"PasswordStrength":       {"minScore"},
		"Image": {
			"filenameMaxLength", "minWidth", "maxWidth", "minHeight", "maxHeight", "minPixels", "maxPixels",
			"minRatio", "maxRatio",
		},
	}
	flagOptions = map[string][]string{
		"AtLeastOneOf":           {"includeInternalMessages"},
		"Choice":                 {"multiple", "match"},
		"Collection":             {"allowExtraFields", "allowMissingFields"},
		"Country":                {"alpha3"},
		"Expression":             {"negate"},
		"File":                   {"binaryFormat"},
		"Hostname":               {"requireTld"},
		"Image":                  {"binaryFormat", "allowSquare", "allowLandscape", "allowPortrait", "detectCorrupted"},
		"Issn":                   {"caseSensitive", "requireHyphen"},
		"Language":               {"alpha3"},
		"Locale":                 {"canonicalize"},
		"NotBlank":               {"allowNull"},
		"NotCompromisedPassword": {"skipOnError"},
		"Regex":                  {"match"},
		"Time":                   {"withSeconds"},
		"Timezone":               {"intlCompatible"},
		"Url":                    {"relativeProtocol"},
		"Uuid":                   {"strict"},
	}
)

// quotedNumber is a string that PHP would print in the same way as a number. "03" is not.
var quotedNumber = regexp.MustCompile(`^'((0|-?[1-9]\d*)(\.\d*[1-9])?)'$`)

// meaningOf returns the value of a key in the section "validation", in one form for all that mean the same.
// The key is that of a constraint, whose value is its class, and then a dot and an option.
func meaningOf(item Item, key string) string {
	value := item[key]
	dot := strings.LastIndex(key, ".")
	if dot < 0 || value == "" {
		return value
	}
	constraint, isSymfonys := strings.CutPrefix(item[key[:dot]], `Symfony\Component\Validator\Constraints\`)
	option := key[dot+1:]
	switch {
	case isSymfonys && slices.Contains(numberOptions[constraint], option):
		return quotedNumber.ReplaceAllString(value, "$1")
	case isSymfonys && slices.Contains(flagOptions[constraint], option):
		// To PHP the string "false" is true.
		isFalse := slices.Contains([]string{"false", "0", "0.0", "-0.0", "''", "'0'"}, value)
		return strconv.FormatBool(!isFalse)
	}
	return value
}
