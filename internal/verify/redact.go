package verify

import (
	"maps"
	"slices"
	"strings"
)

const (
	ellipsis = "..."
	// A part of a credential is hidden from these lengths on. A snapshot has names that a short part could match by
	// chance, and would then hide a difference.
	partInSnapshot = 12
	partInMessage  = 8
	// partAtCut is for a part beside an ellipsis, where PHP has cut an argument or a parser its context.
	partAtCut = 3
	// An excerpt has this many bytes of a text's start, and of its end.
	excerptHead, excerptTail = 900, 300
)

// redactor replaces secrets, and the paths of this machine, by what stands in for them.
type redactor struct {
	secrets []compiledSecret
	places  map[string]string
	// standIns holds all that may be put in. They are left alone, so that a stored snapshot can be redacted again.
	standIns []string
}

type compiledSecret struct {
	secret
	pattern pattern
}

// newRedactor names a value that several variables have after the first of them.
func newRedactor(variables []variable, places map[string]string) *redactor {
	r := &redactor{places: places}
	var values, parts []secret
	for _, v := range variables {
		values = append(values, v.valueAsSecret()...)
		parts = append(parts, v.secretsInside()...)
	}
	indexes := map[string]int{}
	for _, s := range append(values, parts...) {
		r.standIns = append(r.standIns, s.standIn)
		if i, isKnown := indexes[s.text]; isKnown {
			r.secrets[i].isCredential = r.secrets[i].isCredential || s.isCredential
		} else if p := patternOf(s.text); len(p) > 0 {
			indexes[s.text] = len(r.secrets)
			r.secrets = append(r.secrets, compiledSecret{s, p})
		}
	}
	slices.Sort(r.standIns)
	r.standIns = slices.Compact(r.standIns)
	return r
}

// hit is a range of a text, and what replaces it.
type hit struct {
	start, end int
	standIn    string
}

// value redacts a name or a value of a snapshot.
func (r *redactor) value(text string) string {
	return r.redact(text, compiledSecret.hitsInValue)
}

// message redacts what PHP or the application says.
func (r *redactor) message(text string) string {
	return r.redact(text, compiledSecret.hitsInMessage)
}

// paths redacts the script's own words. They hold no secret, and a password such as "kernel" must not spoil them.
func (r *redactor) paths(text string) string {
	return replace(text, r.placesIn(text))
}

// excerpt returns a message that fits a terminal. It is cut last, so that no secret is cut in two.
func (r *redactor) excerpt(text string) string {
	if len(text) > 2*keptPrinted+len(ellipsis) {
		text = text[:keptPrinted] + ellipsis + text[len(text)-keptPrinted:]
	}
	text = r.message(strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n")))
	if len(text) > excerptHead+excerptTail {
		text = text[:cutAt(text, excerptHead)] + " " + ellipsis + " " + text[cutAt(text, len(text)-excerptTail):]
	}
	return text
}

// passwordInURL finds a password that no variable holds.
var passwordInURL = lazyRegexp(`[a-z0-9]:\\*/\\*/[\w.%+~\\-]*:([^\s/@]+)@[\w\[%]`)

func (r *redactor) redact(text string, find func(compiledSecret, string) []hit) string {
	var hits []hit
	if strings.Contains(text, "%") {
		for _, standIn := range r.standIns {
			hits = append(hits, occurrences(text, standIn, standIn)...)
		}
	}
	for _, s := range r.secrets {
		hits = append(hits, find(s, text)...)
	}
	if strings.Contains(text, "@") {
		for _, found := range passwordInURL().FindAllStringSubmatchIndex(text, -1) {
			hits = append(hits, hit{found[2], found[3], "%password%"})
		}
	}
	return replace(text, append(hits, r.placesIn(text)...))
}

func (r *redactor) placesIn(text string) (hits []hit) {
	for _, place := range slices.Sorted(maps.Keys(r.places)) {
		hits = append(hits, occurrences(text, place, r.places[place])...)
	}
	return hits
}

func occurrences(text, wanted, standIn string) (hits []hit) {
	for offset := 0; wanted != ""; {
		found := strings.Index(text[offset:], wanted)
		if found < 0 {
			break
		}
		offset += found + len(wanted)
		hits = append(hits, hit{offset - len(wanted), offset, standIn})
	}
	return hits
}

// replace drops a hit inside another. Of two that overlap, nothing is left.
func replace(text string, hits []hit) string {
	slices.SortStableFunc(hits, func(a, b hit) int {
		if a.start != b.start {
			return a.start - b.start
		}
		return b.end - a.end
	})
	var result strings.Builder
	done := 0
	for _, h := range hits {
		if h.end > done {
			result.WriteString(text[done:max(done, h.start)])
			result.WriteString(h.standIn)
			done = h.end
		}
	}
	return result.String() + text[done:]
}

// hitsInValue finds the whole secret, and the start of a credential.
func (s compiledSecret) hitsInValue(text string) []hit {
	return s.hits(text, 0, func(characters int, before, after string) bool {
		if characters < len(s.pattern) {
			return s.isCredential && characters >= partInSnapshot
		}
		if len(s.text) < shortestPrivate && plainWords().MatchString(s.text) {
			// "root" and "guest" are common passwords in development, and common parts of a path.
			return strings.HasSuffix(before, "'") && strings.HasPrefix(after, "'")
		}
		return s.standsAlone(before, after)
	})
}

// hitsInMessage finds the whole secret, any long part of a credential, and a start or an end that was cut off.
func (s compiledSecret) hitsInMessage(text string) (hits []hit) {
	for skipped := range s.pattern {
		hits = append(hits, s.hits(text, skipped, func(characters int, before, after string) bool {
			isStart := skipped == 0
			isEnd := skipped+characters == len(s.pattern)
			switch {
			case isStart && isEnd:
				return s.standsAlone(before, after)
			case s.isCredential && characters >= partInMessage:
				return true
			}
			isCutAfter := isStart && strings.HasPrefix(after, ellipsis)
			isCutBefore := isEnd && strings.HasSuffix(before, ellipsis)
			return (isCutAfter || isCutBefore) && characters >= partAtCut
		})...)
	}
	return hits
}

// standsAlone keeps a short secret from being found inside a longer word.
func (s compiledSecret) standsAlone(before, after string) bool {
	if len(s.text) >= shortestPrivate {
		return true
	}
	// The digit before it may be the end of an escape such as %3A.
	isAfterEscape := len(before) >= 3 && before[len(before)-3] == '%'
	continuesWord := before != "" && isLetterOrDigit(rune(before[len(before)-1])) && !isAfterEscape
	return !continuesWord && (after == "" || !isLetterOrDigit(rune(after[0])))
}

// isEnough judges a match by how many of the secret's characters it has, and by the text around it.
type isEnough func(characters int, before, after string) bool

// hits returns the places where the secret, without its first characters, matches well enough.
func (s compiledSecret) hits(text string, skipped int, counts isEnough) (hits []hit) {
	p := s.pattern[skipped:]
	starts := p.firstCharacters()
	for start := 0; start < len(text); start++ {
		found := strings.IndexAny(text[start:], starts)
		if found < 0 {
			break
		}
		start += found
		characters, size := p.match(text[start:])
		if characters > 0 && counts(characters, text[:start], text[start+size:]) {
			hits = append(hits, hit{start, start + size, s.standIn})
			start += size - 1
		}
	}
	return hits
}
