package verify

import (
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

// jmsFlags are those of a property that JMS only tests for truth. It compares readOnly with ===.
var jmsFlags = []string{"xmlElementCData", "xmlCollectionInline", "xmlCollectionSkipWhenEmpty"}

// quotedNumber is a string that PHP would print in the same way as a number. "03" is not.
var quotedNumber = lazyRegexp(`^'((0|-?[1-9]\d*)(\.\d*[1-9])?)'$`)

// meaningOf returns the value of a key, in one form for all that mean the same to the library.
func meaningOf(section string, item Item, key string) string {
	value := item[key]
	dot := strings.LastIndex(key, ".")
	if dot < 0 || value == "" {
		return value
	}
	holder, option := key[:dot], key[dot+1:]
	var isNumber, isFlag bool
	switch section {
	case "validation":
		// The value of a constraint's own key is its class.
		constraint, isSymfonys := strings.CutPrefix(item[holder], `Symfony\Component\Validator\Constraints\`)
		// Length and Count word their message by min == max, and null equals 0 but not "0".
		hasMin := item[holder+".min"] != ""
		isZeroAsMax := option == "max" && value == "'0'" && constraint != "Choice" && !hasMin
		isNumber = isSymfonys && slices.Contains(numberOptions[constraint], option) && !isZeroAsMax
		isFlag = isSymfonys && slices.Contains(flagOptions[constraint], option)
	case "JMS serialization":
		isOfProperty := strings.HasPrefix(holder, "propertyMetadata.") && strings.Count(holder, ".") == 1
		// JMS looks for a depth of 0 with ===.
		isNumber = isOfProperty && option == "maxDepth" && value != "'0'"
		isFlag = isOfProperty && slices.Contains(jmsFlags, option)
	}
	switch {
	case isNumber:
		return quotedNumber().ReplaceAllString(value, "$1")
	case isFlag:
		// To PHP the string "false" is true.
		isFalse := slices.Contains([]string{"false", "0", "0.0", "-0.0", "''", "'0'"}, value)
		return strconv.FormatBool(!isFalse)
	}
	return value
}
