package calls

import (
	"regexp"
	"strings"

	"github.com/annolint/annolint/php"
)

// check is a place where code compares something with what may be a class.
type check struct {
	subject, against run
	kind             checkKind
}

type checkKind uint8

const (
	// byValue compares with a string, or with each of a list.
	byValue checkKind = iota
	// byInstanceof may have a bare class name on its right.
	byInstanceof
	byKey
	byPrefix
	byPattern
)

// checkingFunctions holds PHP's functions that compare their first two arguments.
var checkingFunctions = map[string]checkKind{
	"is_a": byValue, "is_subclass_of": byValue, "in_array": byValue, "array_search": byValue,
	"strcmp": byValue, "strcasecmp": byValue, "array_intersect": byValue,
	"array_key_exists": byKey, "key_exists": byKey, "array_intersect_key": byKey,
	"strpos": byPrefix, "stripos": byPrefix, "mb_strpos": byPrefix, "strstr": byPrefix, "strncmp": byPrefix,
	"strncasecmp": byPrefix, "substr_compare": byPrefix, "str_starts_with": byPrefix, "str_contains": byPrefix,
	"preg_match": byPattern,
}

func (c *code) allChecks() []check {
	if c.checks == nil {
		c.checks = []check{}
		for at := range c.tokens {
			c.checks = append(c.checks, c.checksAt(at)...)
		}
	}
	return c.checks
}

func (c *code) checksAt(at int) []check {
	word := c.word(at)
	switch word {
	case "instanceof":
		return []check{{c.operandBefore(at), c.operandAt(at + 1), byInstanceof}}
	case "==", "===", "!=", "!==":
		return c.comparison(at)
	case "[":
		array := c.operandBefore(at)
		if array.isEmpty() || c.inside(at).isEmpty() {
			return nil
		}
		return []check{{array, c.inside(at), byValue}, {c.inside(at), array, byKey}}
	}
	switch {
	case c.kind(at) != php.TokenName || c.text(at+1) != "(":
		return nil
	case c.isAccess(at - 1):
		return c.foreignFilter(at)
	case word == "switch" || word == "match":
		return c.cases(at + 1)
	}
	kind, isChecking := checkingFunctions[word]
	arguments := c.arguments(at + 1)
	if !isChecking || len(arguments) < 2 {
		return nil
	}
	_, first := c.nameOf(arguments[0])
	_, second := c.nameOf(arguments[1])
	if kind == byKey {
		// The results may be the array, as in array_key_exists(Id::class, $results).
		return []check{{first, second, byKey}, {second, first, byValue}}
	}
	return []check{{first, second, kind}, {second, first, kind}}
}

func (c *code) comparison(at int) []check {
	left := c.operandBefore(at)
	for c.text(left.from-1) == "." {
		left.from = c.operandBefore(left.from - 1).from
	}
	right := c.operandAt(at + 1)
	for c.text(right.to) == "." {
		right.to = c.operandAt(right.to + 1).to
	}
	kind := byValue
	for part := left.from; part < right.to; part++ {
		if c.word(part) == "substr" || c.word(part) == "getnamespacename" {
			kind = byPrefix
		}
	}
	return []check{{left, right, kind}, {right, left, kind}}
}

// foreignFilter takes a call such as Lists::only($results, Id::class) for a check, since its code is not followed.
func (c *code) foreignFilter(name int) []check {
	arguments := c.arguments(name + 1)
	if len(arguments) != 2 || isReaderMethod(c.word(name)) {
		return nil
	}
	isWhole := arguments[0].to-arguments[0].from == 1 || isReaderMethod(c.word(c.partner(arguments[0].to-1)-1))
	if !isWhole || c.word(arguments[1].to-1) != "class" {
		return nil
	}
	return []check{{arguments[0], arguments[1], byValue}}
}

// cases reads a switch or a match from the bracket before its subject.
func (c *code) cases(open int) (checks []check) {
	subject := c.inside(open)
	body := c.after(open)
	if c.text(body) != "{" {
		return nil
	}
	if c.word(open-1) == "match" {
		for _, arm := range c.arguments(body) {
			checks = append(checks, check{subject, c.split(arm, "=>")[0], byValue})
		}
		return checks
	}
	for _, clause := range c.split(c.inside(body), "case")[1:] {
		checks = append(checks, check{subject, c.split(clause, ":", ";")[0], byValue})
	}
	return checks
}

// qualifiedName matches a name with at least one backslash.
var qualifiedName = regexp.MustCompile(`\w+(?:\\\w+)*\\\w*`)

// targetsOf returns the classes and namespaces that a check compares with.
func (c *code) targetsOf(k check) targets {
	found, isKnown := c.compared[k]
	if !isKnown {
		found = c.evaluateCheck(k)
		c.compared[k] = found
	}
	return found
}

func (c *code) evaluateCheck(k check) (found targets) {
	isName := k.against.to-k.against.from == 1 && c.kind(k.against.from) == php.TokenName
	if k.kind == byInstanceof && isName {
		found.add(value{text: c.className(k.against.from), isClass: true})
		return found
	}
	values := c.valuesOf(k.against)
	if k.kind == byKey {
		values = keys(values)
	}
	for _, v := range elements(values) {
		switch {
		case k.kind == byPattern:
			unescaped := strings.ReplaceAll(v.text, `\\`, "\x00")
			unescaped = strings.NewReplacer(`\`, " ", "\x00", `\`).Replace(unescaped)
			for _, name := range qualifiedName.FindAllString(unescaped, -1) {
				found.addNamespace(name)
			}
		case k.kind == byPrefix && !v.isClass && !v.isOpen:
			c.addPrefix(&found, v.text)
		default:
			found.add(v)
		}
	}
	return found
}

// addPrefix adds the text that a class's name must start with, which may be a whole class.
func (c *code) addPrefix(found *targets, prefix string) {
	if !strings.Contains(prefix, `\`) {
		return
	}
	if name := strings.TrimPrefix(prefix, `\`); php.IsClassName(name) && c.table.Class(name) != nil {
		found.add(value{text: name})
	}
	found.addNamespace(prefix)
}
