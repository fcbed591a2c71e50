package apitest

import (
	"slices"
	"strings"
)

// hiddenStart begins the spelling of a type that has no public name: its kind, and then its members.
const hiddenStart = "hidden{"

// keeps reports whether a fact still says all that it did. Like a public type, a hidden one may gain members.
func keeps(now, was string) bool {
	wasBefore, wasRest, wasHidden := strings.Cut(was, hiddenStart)
	nowBefore, nowRest, isHidden := strings.Cut(now, hiddenStart)
	if !wasHidden || !isHidden || nowBefore != wasBefore {
		return now == was
	}
	wasParts, wasAfter := partsOfHidden(wasRest)
	nowParts, nowAfter := partsOfHidden(nowRest)
	isGone := func(member string) bool {
		return !slices.ContainsFunc(nowParts[1:], func(other string) bool { return keeps(other, member) })
	}
	return keeps(nowParts[0], wasParts[0]) && !slices.ContainsFunc(wasParts[1:], isGone) && keeps(nowAfter, wasAfter)
}

// partsOfHidden splits the text up to the brace that closes a hidden type, and returns what follows it too.
func partsOfHidden(text string) (parts []string, after string) {
	depth, start := 0, 0
	for i, character := range text {
		switch {
		case character == '{':
			depth++
		case character == '}' && depth > 0:
			depth--
		case character == '}':
			return append(parts, strings.TrimSpace(text[start:i])), text[i+1:]
		case character == ';' && depth == 0:
			parts = append(parts, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	return append(parts, text[start:]), ""
}
