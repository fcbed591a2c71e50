package matrix

import (
	"regexp"
	"slices"
	"strings"
)

// nonsense holds the samples that a constructor accepts, and that no application can work with.
// What becomes of them is counted, and is no fault.
var nonsense = map[string][]*regexp.Regexp{
	"symfony/validator": {
		// The validator throws for what cannot be called. On a method, the loader sets the callback in any case.
		regexp.MustCompile(`^Callback\((|.*(null|bogus|options|"k"|@L).*)\)$`),
		regexp.MustCompile(`^Choice\(.*callback"?=\{`),
		regexp.MustCompile(`^Callback\((callback=)?\{\}\)$`),
		// A constraint is no group, format, expression or callback, and a list is no expression.
		regexp.MustCompile(`(groups|callback)"?=@L|^(CssColor|Expression|Traverse)\(.*@L|^When\(.*expression=\{`),
		// These have nothing to check against.
		regexp.MustCompile(`\(\{"value"=null\}\)$|^Collection\(\{?"?(fields|bogus)"?=\{\}\}?\)$`),
		// Composite constraints take a list, not a map.
		regexp.MustCompile(`^(All|AtLeastOneOf|Sequentially)\(constraints=\{"a"=`),
		regexp.MustCompile(`^(CardScheme|Type)\(\)$`),
		regexp.MustCompile(`^Choice\(((\w+=|\{"\w+"=)?(null|\{\})\}?)?\)$`),
		// It has no constructor. PHP 8.5 drops the value, where 8.2 throws.
		regexp.MustCompile(`^GroupSequenceProvider\(` + valueWithoutKey),
		// There is no such format or mode.
		regexp.MustCompile(`^CssColor\((formats=|value=|\{"\w+"=)?("|\{"a")`),
		regexp.MustCompile(`^Email\(mode=["\d]`),
		// Options are a map. A list in their place only makes properties named "0" and "1".
		regexp.MustCompile(`options=\{("a", |@L)`),
		regexp.MustCompile(`^(Positive|Negative)(OrZero)?\(\{("a", |@L)`),
	},
	"symfony/serializer":      {regexp.MustCompile(`^Ignore\(` + valueWithoutKey)},
	"symfony/doctrine-bridge": {regexp.MustCompile(`^UniqueEntity\(\)$`)},
	// A misspelt key deserves lint's error, even where the library passes over it.
	"symfony/routing": {regexp.MustCompile(`(bogus|data)"?=null`)},
	"gedmo/doctrine-extensions": {
		regexp.MustCompile(`\((.*data=)?\{"k"="v"\}`),
		// There is no such action.
		regexp.MustCompile(`^ReferenceIntegrity\((data=)?(\d|true|false)`),
	},
	"jms/serializer": {
		// Groups takes any array for a list of groups, so that a misspelt key makes a group of its value.
		regexp.MustCompile(`^Groups\(.*(bogus|values"?=|"value"=)`),
		regexp.MustCompile(`^Groups\(.*(\d|"k"=)`),
		// Version 3.14.0 alone takes this key for a group of groups, which it cannot use.
		regexp.MustCompile(`^Groups\(\{?"?groups"?=\{`),
		regexp.MustCompile(`^Groups\(.*(true|false)`),
		// JMS cannot use one group without its list.
		regexp.MustCompile(`\(\{"groups"="`),
		// The attribute holds each option twice, and the driver sets the same thing both times.
		regexp.MustCompile(`^VirtualProperty\((options|\{"options")=`),
		// A misspelt key deserves lint's error, even where the library passes over it.
		regexp.MustCompile(`^ExclusionPolicy\((bogus|values)=`),
		// There is no such depth or type.
		regexp.MustCompile(`^MaxDepth\((values=)?(null|1\.5)`),
		regexp.MustCompile(`^Type\((\w+=)?(\d|true|false|\{|@L)`),
	},
	// False names no template, parameter or permission.
	"friendsofsymfony/rest-bundle": {
		regexp.MustCompile(`^View\((data=)?false`),
		// A misspelt key deserves lint's error, even where the library passes over it.
		regexp.MustCompile(`\((bogus|data)=`),
	},
	sensio: {
		regexp.MustCompile(`^\w+\((data=)?false`),
		regexp.MustCompile(`^Route\(.*(bogus|data)=`),
		regexp.MustCompile(`^Cache\((\{?"?(bogus|values?)"?=)?null`),
	},
	// A list is no array of options.
	"typo3/cms-extbase":  {regexp.MustCompile(`\((values=)?\{"a", "b"\}`)},
	"hyperf/http-server": {regexp.MustCompile(`^Middleware\(.*null`)},
	// The expression is given twice.
	"thecodingmachine/graphqlite": {regexp.MustCompile(`^Security\(\{"expression"=.*, expression=`)},
	// This one attribute takes no list by position, and no driver reads it.
	"doctrine/mongodb-odm": {regexp.MustCompile(`^Indexes\((data=)?\{@L`)},
	// One driver rejects an empty name here, and the other passes over it.
	"doctrine/orm": {
		regexp.MustCompile(`(generated|enumType)=(false|""|0)`),
		// These have no constructor. PHP 8.5 drops the value, where 8.2 throws.
		regexp.MustCompile(`^(Embeddable|HasLifecycleCallbacks|Id|Version|P(re|ost)[A-Z]\w+)\(`),
	},
}

func isNonsense(pkg string, s sample) bool {
	text := strings.TrimPrefix(s.String(), `@L\`)
	return slices.ContainsFunc(nonsense[pkg], func(pattern *regexp.Regexp) bool { return pattern.MatchString(text) })
}

// valueWithoutKey matches the start of an argument that is given by its position.
const valueWithoutKey = `(["\d{@]|true|false|null)`
