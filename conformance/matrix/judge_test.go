package matrix

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// faultKind is one way in which annolint and a library disagree.
type faultKind string

const (
	falseError  faultKind = "false error"
	missedError faultKind = "missed error"
	selfCheck   faultKind = "self-check"
)

// journey is a migration, with the kinds of fault that it can have.
type journey struct{ throws, changesMapping, changesObject faultKind }

var (
	conversion = journey{"conversion throws", "conversion changes the mapping", "conversion changes the object"}
	roundTrip  = journey{"round trip throws", "round trip changes the mapping", "round trip changes the object"}
)

var faultKinds = []faultKind{
	falseError, missedError, selfCheck,
	conversion.throws, conversion.changesMapping, conversion.changesObject,
	roundTrip.throws, roundTrip.changesMapping, roundTrip.changesObject,
}

// bindingErrors are those that follow from a signature. Lint does not model what a constructor's body checks.
var bindingErrors = regexp.MustCompile(`Unknown named parameter|Too few arguments|not passed|overwrites previous|` +
	`does not have a property named|is not allowed to be declared|cannot target|is not annotated with|` +
	`Attempting to use non-attribute|do not exist in constraint|Unknown property|Unknown key`)

func (c *cell) checkVerdict(s sample, reported, thrown string) {
	switch {
	case thrown == "" && strings.Contains(reported, "takes no options here"):
		c.counts["options that are lost in silence"]++
	case reported != "" && thrown == "":
		c.fault(s, falseError, "works, and lint says: %s", reported)
	case reported == "" && bindingErrors.MatchString(thrown) && !s.mayPassForOptions() && !s.class.Approximate:
		c.fault(s, missedError, "throws: %.200s", thrown)
	case reported == "" && thrown != "":
		c.counts["throws in a body"]++
	}
}

// mayPassForOptions reports whether a constructor's body may look for keys in one of the values, which lint does not.
func (s sample) mayPassForOptions() bool {
	return slices.ContainsFunc(s.args, func(arg argument) bool {
		return arg.key != "bogus" && (arg.value == "null" || arg.value == `{"k"="v"}` || arg.value == `{"a", "b"}`)
	})
}

func (c *cell) checkReason(s sample, reason string) {
	if strings.Contains(reason, "fault in annolint") {
		c.fault(s, selfCheck, "is left: %s", reason)
	}
}

// compare lets values differ where a finding has said so.
func (c *cell) compare(s sample, way journey, text string, before, after observation, isAnnounced bool) {
	_, text, _ = strings.Cut(text, "namespace Cases;")
	text = strings.Join(strings.Fields(text), " ")
	switch {
	case after.Throws != "":
		c.fault(s, way.throws, "became %s: %.200s", text, after.Throws)
	case isAnnounced:
		c.counts["announced"]++
	case before.Mapping != nil && before.Mapping != "throws":
		c.counts["mappings"]++
		if at := difference(before.Mapping, after.Mapping); at != "" {
			c.fault(s, way.changesMapping, "became %s: %.300s", text, at)
		}
	case before.Mapping == "throws" || (way == conversion && s.changesShape()):
		c.counts["only instantiated"]++
	default:
		if at := difference(before.Objects, after.Objects); at != "" {
			c.fault(s, way.changesObject, "became %s: %.300s", text, at)
		}
	}
}

// changesShape reports whether the profile turns the class into other objects, which only a round trip can compare.
func (s sample) changesShape() bool {
	rules := s.class.Rules
	return len(rules.Flatten) > 0 || rules.Pairs != nil || rules.Fold != nil || rules.Library != ""
}

// difference returns where two decoded values differ, or "".
func difference(before, after any) string {
	beforeMap, isMap := before.(map[string]any)
	if afterMap, ok := after.(map[string]any); ok && isMap {
		all := maps.Clone(beforeMap)
		maps.Copy(all, afterMap)
		for _, key := range slices.Sorted(maps.Keys(all)) {
			if at := difference(beforeMap[key], afterMap[key]); at != "" {
				return "." + key + at
			}
		}
		return ""
	}
	if !isMap && (before == after || isSameScalar(before, after) || isSameScalar(after, before)) {
		return ""
	}
	return fmt.Sprintf(" was %#v and is %#v", before, after)
}

// isSameScalar accepts what a typed parameter does to a value that the library only tests or compares:
// "3" for 3, and 1 for true.
func isSameScalar(written, typed any) bool {
	switch typed := typed.(type) {
	case bool:
		isFalsy := written == "" || written == "0" || written == 0.0
		_, isText := written.(string)
		_, isNumber := written.(float64)
		return (isText || isNumber) && typed != isFalsy
	case float64:
		return written == strconv.FormatFloat(typed, 'f', -1, 64)
	}
	return false
}
